import { expect, test } from "vitest";
import { migrate } from "../../src/index.ts";
import { verifyProject } from "../../src/verify/verify.ts";
import { commitAll } from "../support/project.ts";
import { javascriptProject, rescriptProject, type Sandbox } from "../toolchains/sandbox.ts";

const ignore = { ".gitignore": "node_modules\nlib\n*.bs.js\n" };

/** Migrates, and gives a function that verifies with one edit of the new file. */
async function migrated(sandbox: Sandbox, file: string, only?: string[]) {
  const cwd = sandbox.dir;
  commitAll(cwd);
  await migrate({ cwd, only });
  const sound = sandbox.read(file);
  return async (from = "", to = "") => {
    expect(sound).toContain(from);
    sandbox.write({ [file]: sound.replace(from, to) });
    const { findings } = await verifyProject({ cwd, runs: 400 });
    return findings.map(({ rule, message }) => `${rule}: ${message}`);
  };
}

test("the codec of a cast takes all of its type, and gives what JSON.parse gave", async () => {
  const source = `interface User { name: string; tags?: string[]; role: "admin" | "guest" }
export const load = (text: string) => JSON.parse(text) as User;
`;
  const sandbox = javascriptProject({ files: { ...ignore, "a.ts": source } });
  const verify = await migrated(sandbox, "a.ts", ["unchecked-casts"]);
  expect(await verify()).toEqual([expect.stringMatching(/^verified: The use of `JSON.parse`/)]);
  expect(await verify(', "guest")', ")")).toEqual([
    expect.stringMatching(/^difference.*"guest".*the new code rejects it/),
  ]);
  expect(
    await verify("name: C.string", "name: C.refine(C.string, (it) => it.length < 99)"),
  ).toEqual([expect.stringMatching(/^difference/)]);
  expect(await verify("C.keepUnknown", "")).toEqual([
    expect.stringMatching(/^difference.*unknownKey/),
  ]);
});

test("the codec of serializeExn reads and writes what the compiler's functions did", async () => {
  const source = `type rec tree<'a> = Leaf | Node(tree<'a>, 'a, tree<'a>)
type shape = Line | Circle(float) | Box(int, int)
type drawing = {title: option<string>, shapes: list<shape>, layers: tree<int>}

let save = (drawing: drawing) => Js.Json.serializeExn(drawing)
let load = (text): drawing => Js.Json.deserializeUnsafe(text)
`;
  const files = { ...ignore, "src/Store.res": source };
  const sandbox = rescriptProject({ toolchain: "rescript-10", files });
  const verify = await migrated(sandbox, "src/Store.res");
  expect((await verify()).map((it) => it.split(":")[0])).toEqual(Array(4).fill("verified"));
  expect(await verify("C.storedOption", "C.plainOption")).toContainEqual(
    expect.stringMatching(/^difference.*drawingStoredCodec/),
  );
});

test("a field that a handler reads on the library's error is compared", async () => {
  const source = `import { fieldsAuto, string } from "tiny-decoders";

const user = fieldsAuto({ name: string, town: string });

export function describe(json) {
  try {
    return user(json).name;
  } catch (error) {
    return "bad at " + error.path;
  }
}
`;
  const manifest = { type: "module", dependencies: { "tiny-decoders": "7.0.1" } };
  const sandbox = javascriptProject({
    toolchain: "throwing-libraries",
    files: { ...ignore, "package.json": JSON.stringify(manifest), "a.js": source },
  });
  const verify = await migrated(sandbox, "a.js");
  expect(await verify()).toEqual([expect.stringMatching(/^verified/)]);
  const [name, town] = ["name: C.string", "town: C.string"];
  expect(await verify(`${name},\n  ${town}`, `${town},\n  ${name}`)).toEqual([
    expect.stringMatching(
      /^difference.*a handler finds `{path: \["name"\]}` .* `{path: \["town"\]}`/,
    ),
  ]);
});

test("a decoder of many checked keys, inside arrays, is run in full", async () => {
  const keys = Array.from({ length: 24 }, (_, index) => `key${index}`);
  const source = `function text(value) {
  if (typeof value !== "string") throw new Error("no text");
  return value;
}
const bytes = (value) => atob(text(value));
export function parseBox(json) {
  if (typeof json !== "object" || json === null) throw new Error("no box");
  if (!Array.isArray(json.items)) throw new Error("no items");
  return json.items.map((item) => {
    if (item.state !== "open" && item.state !== "shut") throw new Error("no state");
    return { ${keys.map((key, at) => `${key}: ${at % 6 ? "text" : "bytes"}(item.${key})`).join(", ")} };
  });
}
`;
  const { dir: cwd } = javascriptProject({ files: { ...ignore, "a.mjs": source } });
  commitAll(cwd);
  await migrate({ cwd });
  const { findings } = await verifyProject({ cwd, runs: 2000 });
  expect(findings.find((it) => it.message.includes("`parseBox`"))?.rule).toBe("verified");
});
