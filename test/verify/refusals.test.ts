import { expect, test } from "vitest";
import { javascriptProject } from "../toolchains/sandbox.ts";
import { verifyRewrite } from "./project.ts";

const runtime = 'import * as C from "recodec/codec";\n';
const anyThrow = { rejectsByOneException: false };

test("a library's exception may become any error Result, and the user's own may not", async () => {
  const check = '(j) => { if (typeof j !== "string") throw new TypeError("no name"); return j; }';
  const sandbox = javascriptProject({
    libraries: ["recodec"],
    files: {
      "node_modules/checks/index.js": `exports.string = ${check};`,
      "a.mjs": `import { string as borrowed } from "checks";\nconst kept = ${check}, lost = kept;
const library = (j) => borrowed(j);`,
    },
  });
  const codecs = `const libraryCodec = C.string, lostCodec = C.string;
const keptCodec = C.withError(C.string, () => new TypeError("no name"));`;
  const { of } = await verifyRewrite(
    sandbox,
    { "a.mjs": runtime + codecs },
    ["library", "kept", "lost"].map((before) => ({ file: "a.mjs", before, ...anyThrow })),
  );
  expect([of("library"), of("kept"), of("lost")]).toEqual([
    expect.stringMatching(/^verified/),
    expect.stringMatching(/^verified/),
    expect.stringMatching(/^difference.*throws `TypeError\("no name"\)`, and the new code rejects/),
  ]);
});

test("a message that the user wrote must stay whole, as a thrown string or in a Result", async () => {
  const old = `const thrown = (j) => { if (typeof j !== "string") throw "no name"; return j; };
const held = (j) => typeof j === "string" ? { TAG: "Ok", _0: j } : { TAG: "Error", _0: { message: "no name" } };`;
  const news = { Kept: '"no name"', Longer: '"no name here"', Other: '"wrong"' };
  const cases = Object.entries(news).flatMap(([fate, message]) =>
    ["thrown", "held"].map((style) => ({ name: style + fate, style, message })),
  );
  const { lines } = await verifyRewrite(
    javascriptProject({
      libraries: ["recodec"],
      files: { "a.mjs": old + cases.map((it) => `const ${it.name} = ${it.style};`).join("\n") },
    }),
    {
      "a.mjs":
        runtime +
        cases
          .map((it) => `const ${it.name}Codec = C.withMessage(C.string, () => ${it.message});`)
          .join("\n"),
    },
    cases.map(({ name, style }) => ({
      file: "a.mjs",
      before: name,
      failure: style === "held" ? "result" : "throws",
      ...anyThrow,
    })),
  );
  expect(lines.map((line) => line.split(":")[0])).toEqual([
    ...Array(2).fill("verified"),
    ...Array(4).fill("difference"),
  ]);
});

test("a migration says which exceptions reject, and where a message must be kept", async () => {
  const cases = {
    oneException: { failure: "throws", rejectsByOneException: true },
    anyException: { failure: "throws", keepsMessagesIn: "nowhere", ...anyThrow },
    everywhere: { failure: "result" },
    nowhere: { failure: "result", keepsMessagesIn: "nowhere" },
    noWrapper: { failure: "result", keepsMessagesIn: "wrapper" },
    wrapper: { failure: "result", keepsMessagesIn: "wrapper" },
  } as const;
  const decoder = (name, failure, message) =>
    failure === "throws"
      ? `const ${name} = (j) => { if (typeof j !== "string") throw "${message}"; return j; };\n`
      : `const ${name} = (j) => typeof j === "string" ? { TAG: "Ok", _0: j } : { TAG: "Error", _0: "${message}" };\n`;
  const entries = Object.entries(cases);
  const old = entries.map(([name, { failure }]) => decoder(name, failure, "no name"));
  const codecs = entries.map(([name]) => `const ${name}Codec = C.string;\n`);
  const { of } = await verifyRewrite(
    javascriptProject({ libraries: ["recodec"], files: { "a.mjs": old.join("") } }),
    { "a.mjs": runtime + codecs.join("") + decoder("wrapper", "result", "wrong") },
    entries.map(([before, facts]) => ({ file: "a.mjs", before, ...facts })),
  );
  const verified = Object.keys(cases).filter((name) => of(name)?.startsWith("verified"));
  expect(verified).toEqual(["anyException", "nowhere", "noWrapper"]);
  expect(of("wrapper")).toContain("under its old name");
});

test("a library that prints what it refuses does not use up the inputs", async () => {
  const fields = ["a", "b", "c", "d", "e", "f"];
  const code = (from, shape) => `import * as D from "decoders";\n${from}const user${shape};`;
  const { lines } = await verifyRewrite(
    javascriptProject({
      toolchain: "throwing-libraries",
      files: {
        "a.mjs": code(
          "",
          ` = D.object({ ${fields.map((it) => `${it}: D.optional(D.email)`)}, name: D.string.refine((it) => it !== "", "Empty") })`,
        ),
      },
    }),
    {
      "a.mjs": code(
        runtime,
        `Codec = C.object({ ${fields.map((it) => `${it}: C.ifDefined(C.catching(D.email.verify))`)}, name: C.string })`,
      ),
    },
    [{ file: "a.mjs", before: "user", ...anyThrow }],
  );
  expect(lines).toEqual([expect.stringContaining('on `{"name":""}`')]);
});

test("a tag is found though the user's exception comes after every read", async () => {
  const rest = `if (kind === "header" || kind === "social") return [kind, id, url, index];
throw { RE_EXN_ID: "Links.Unknown/1", _1: kind };`;
  const reads = (read) =>
    `const kind = ${read("kind")}, id = ${read("id")}, url = ${read("url")}, index = ${read("index")};`;
  const { lines } = await verifyRewrite(
    javascriptProject({
      toolchain: "rescript-10",
      files: {
        "a.mjs": `import * as D from "@glennsl/bs-json/src/Json_decode.mjs";
const link = (j) => { ${reads((key) => `D.field("${key}", D.string, j)`)} ${rest} };`,
      },
    }),
    {
      "a.mjs": `${runtime}const linkCodec = C.reader((r) => { ${reads((key) => `r.field("${key}", C.string)`)} ${rest} });`,
    },
    [{ file: "a.mjs", before: "link" }],
  );
  expect(lines).toEqual([expect.stringMatching(/^verified/)]);
});
