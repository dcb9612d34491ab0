import { describe, expect, test } from "vitest";
import { codeFrame } from "../../src/report/frame.ts";
import { render } from "../../src/report/render.ts";
import { finding, hostile, shop, subject } from "./subjects.ts";

const text = (run, mode, color = false) => render(run, { mode, format: "text", color });

describe("text", () => {
  test("a dry run shows the diff, the findings and what to do next", () => {
    const report = text(shop, "dry-run");
    expect(report).toContain("-const user = (j) => D.int(j);\n");
    expect(report).toContain("--- /dev/null\n+++ b/vendor/codec.js\n@@ -0,0 +1,1 @@\n");
    expect(report).toContain("manual src/cart/cart.js:1:1: No reason.");
    expect(report).toContain(
      "Would migrate 1 definition, changing 2 files (2 read). 1 to migrate by hand",
    );
    expect(report).toContain("without `--dry-run`");
  });

  test("verify is advised only where it has something to compare", () => {
    expect(text({ ...shop, migrations: [{}] }, "migrate")).toContain("run `recodec verify`");
    expect(text({ ...shop, migrations: [] }, "migrate")).not.toContain("verify");
  });

  test("colours only when asked", () => {
    expect(text(shop, "dry-run")).not.toContain("\u001b");
    expect(text(shop, "dry-run", true)).toContain("\u001b[32m+const user = C.int;");
  });

  test("check frames what is fixable", () => {
    expect(text(shop, "check")).toContain(
      [
        "fixable src/api/user.js:2:1: `user` becomes a codec. [definition]",
        "    1 | import * as D from 'old';",
        "  > 2 | const user = (j) => D.int(j);",
        "      | ^",
      ].join("\n"),
    );
  });

  test("after writing, a finding points into the file as it is now", () => {
    expect(text(shop, "dry-run")).toContain("src/api/user.js:3:5");
    expect(text(shop, "migrate")).toContain("src/api/user.js:4:5");
  });

  test("after writing, a rewritten line leads to its successor, also from a message", () => {
    const run = subject({
      before: { "a.js": "const a = one();\nconst b = legacy(two);\nuse(b);\n" },
      after: { "a.js": "// new\nconst a = C.one;\nconst b = C.wrap(legacy(two));\nuse(b);\n" },
      findings: [finding("kept-wrapper", "a.js", 2, "`b` stays, because a.js:3 still uses it.")],
    });
    expect(text(run, "migrate")).toMatch(/a\.js:3:1[^]*because a\.js:4 still/);
  });

  test("repeated notices are grouped, except under verify", () => {
    const findings = Array.from({ length: 40 }, (_, i) =>
      finding("round-trip", "a.js", i + 1, "x"),
    );
    const run = subject({ findings });
    expect(text(run, "migrate")).toMatch(/round-trip \(40 times\)[^]*and 37 more/);
    expect(text(run, "migrate").match(/a\.js/g)).toHaveLength(3);
    expect(text(run, "verify").match(/a\.js/g)).toHaveLength(40);
  });

  test("a change with no legacy code behind it is only tidying", () => {
    const run = subject({ before: { "package.json": "old" }, after: { "package.json": "new" } });
    expect(text(run, "dry-run")).toContain(
      "Nothing to migrate in 1 file. Would change 1 file to tidy up.\nNothing was written.",
    );
  });

  test("a missing runtime is the first thing to do", () => {
    const findings = [...shop.findings, finding("install-runtime", "package.json", 1, "x")];
    expect(text({ ...shop, findings }, "migrate")).toMatch(
      /^Migrated 1 definition.*\nInstall the/m,
    );
  });

  test("definitions are counted apart from uses, and from other rewrites", () => {
    const rules = ["definition", "ladder", ...Array(1200).fill("use")];
    const run = subject({ findings: rules.map((rule) => finding(rule, "a.js", 1, "x")) });
    expect(text(run, "migrate")).toContain("Migrated 1 definition, 1,200 uses and 1 other place,");
  });

  test.each(["dry-run", "check", "migrate"])(
    "%s prints no control character of the user's",
    (mode) => {
      const report = text(hostile, mode);
      expect(report).not.toMatch(/[^\P{Cc}\n]|\u202e/u);
      expect(report).toContain("one\\n::error::two.js");
      expect(report).not.toMatch(/^::/m);
    },
  );
});

describe("a code frame", () => {
  test("keeps the caret under its column after a tab, with CRLF", () => {
    expect(codeFrame("a\r\n\tb(c)\r\n", { line: 2, column: 4 })).toEqual([
      "  1 | a",
      "> 2 | \tb(c)",
      "    | \t  ^",
    ]);
  });

  test("shows a part of a minified line", () => {
    const source = `${"a".repeat(50_000)}X${"a".repeat(50_000)}`;
    const [line, caret] = codeFrame(source, { line: 1, column: 50_001 });
    expect(line.length).toBeLessThan(200);
    expect(line.indexOf("X")).toBe(caret.indexOf("^"));
  });

  test("is empty for a file that could not be read", () => {
    expect(codeFrame(undefined, { line: 1, column: 1 })).toEqual([]);
  });
});
