import { createRequire } from "node:module";
import Ajv from "ajv-draft-04";
import addFormats from "ajv-formats";
import { describe, expect, test } from "vitest";
import { render } from "../../src/report/render.ts";
import { finding, hostile, shop, subject } from "./subjects.ts";

describe("json", () => {
  test("has the fixed shape, and no other field", () => {
    const findings = [{ ...shop.findings[0], offset: 7 }];
    const report = render({ ...shop, findings }, { mode: "check", format: "json" });
    expect(JSON.stringify(JSON.parse(report))).toBe(
      '{"version":1,"summary":{"files":2,"changed":2,"migrated":1,"manual":0,"notices":0,"errors":0},' +
        '"findings":[{"file":"src/api/user.js","line":2,"column":1,"transform":"bs-json",' +
        '"rule":"definition","status":"migrated","message":"`user` becomes a codec.","form":"codec"}]}',
    );
  });

  test("carries any name and message", () => {
    const report = JSON.parse(render(hostile, { mode: "check", format: "json" }));
    expect(report.findings).toEqual(hostile.findings);
  });
});

describe("sarif", () => {
  const schema = createRequire(import.meta.url)(
    "@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json",
  );
  // One of the schema's patterns is not valid under the `u` flag.
  const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(schema);
  const log = (run, mode = "check") => JSON.parse(render(run, { mode, format: "sarif" }));
  const results = (run, mode) => log(run, mode).runs[0].results;

  test("keeps within GitHub's limit, and says what it cut", () => {
    const notices = Array.from({ length: 25_001 }, () => finding("still-throws", "a.js", 1, "x"));
    const [run] = log(
      subject({ findings: [...notices, finding("unknown-use", "b.js", 1, "x")] }),
    ).runs;
    expect([run.results.length, run.results[0].ruleId]).toEqual([25_000, "unknown-use"]);
    expect(run.invocations[0].toolExecutionNotifications[0].message.text).toContain(
      "2 still-throws",
    );
  });

  test.each(["migrate", "dry-run", "check", "fix", "verify"])("of %s meets the schema", (mode) => {
    for (const run of [shop, hostile, subject({})]) {
      validate(log(run, mode));
      expect(validate.errors).toBeNull();
    }
  });

  test("the schema rejects a wrong log", () => {
    const wrong = log(shop);
    wrong.runs[0].results[0].locations[0].physicalLocation.artifactLocation.uri = "a b|c";
    expect(validate(wrong)).toBe(false);
  });

  test("a level is an error only where the command fails", () => {
    const levels = (mode) => results(shop, mode).map(({ ruleId, level }) => `${ruleId} ${level}`);
    expect(levels("check")).toEqual([
      "ignore-without-reason error",
      "definition error",
      "still-throws note",
    ]);
    expect(levels("migrate")).toEqual(["ignore-without-reason warning", "still-throws note"]);
  });

  test("a result leads back to its file and its rule", () => {
    const [run] = log(hostile).runs;
    const files = run.results.map(({ locations }) =>
      decodeURIComponent(locations[0].physicalLocation.artifactLocation.uri),
    );
    expect(new Set(files)).toEqual(new Set(hostile.findings.map(({ file }) => file)));
    for (const { ruleId, ruleIndex } of run.results) {
      expect(run.tool.driver.rules[ruleIndex].id).toBe(ruleId);
    }
  });

  test("a message holds no link and no placeholder", () => {
    const run = subject({ findings: [finding("use", "a.js", 1, "[a](b) {0}")] });
    expect(results(run)[0].message.text).toBe("\\[a\\](b) {{0}}");
  });

  test("fingerprints survive moved lines, and tell equal lines apart", () => {
    const prints = (text, lines) =>
      results(
        subject({
          before: { "a.js": text },
          findings: lines.map((line) => finding("use", "a.js", line, "x")),
        }),
      ).map(({ partialFingerprints }) => partialFingerprints["recodec/v1"]);
    expect(prints("\n\nold()\nold()\n", [3, 4])).toEqual(prints("old()\nold()\n", [1, 2]));
    expect(new Set(prints("old()\nold()\n", [1, 2])).size).toBe(2);
  });
});

describe("github", () => {
  const lines = (run) =>
    render(run, { mode: "check", format: "github" })
      .trimEnd()
      .split(/[\r\n]/);

  test("annotates the most urgent first", () => {
    expect(
      lines(shop)
        .slice(0, 3)
        .map((line) => line.split("::")[1]),
    ).toEqual([
      "error file=src/cart/cart.js,line=1,col=1,title=recodec recodec/ignore-without-reason",
      "error file=src/api/user.js,line=2,col=1,title=recodec bs-json/definition",
      "notice file=src/api/user.js,line=3,col=5,title=recodec bs-json/still-throws",
    ]);
  });

  test("a name or message starts no command and adds no property", () => {
    const commands = lines(hostile).filter((line) => line.trimStart().startsWith("::"));
    expect(commands).toHaveLength(hostile.findings.length);
    const files = commands.map((command) => {
      const properties = /^::\w+ (.*?)::/.exec(command)[1].split(",");
      expect(properties.map((pair) => pair.split("=")[0])).toEqual([
        "file",
        "line",
        "col",
        "title",
      ]);
      return decodeURIComponent(properties[0].slice("file=".length));
    });
    expect(files).toContain("one\n::error::two/one\n::error::two.js");
    expect(files).toContain("a::b,title=c%0A/a::b,title=c%0A.js");
  });
});
