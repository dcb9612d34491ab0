import { describe, expect, test } from "vitest";
import type { Edit } from "../../src/layout/edit.ts";
import { brokenJavaScriptLinks } from "../../src/links/javascript/check.ts";
import type { Pass } from "../../src/transform/transform.ts";
import { throwingDecoders } from "../../transforms/throwing-decoders/transform.ts";
import { transformOf } from "../pipeline/tiny-transform.ts";
import { migrateFiles } from "../support/project.ts";
import { wholeAndInBatches } from "./batches.ts";

const guard = (name: string) => `function ${name}(json) {
  if (typeof json.id !== "number") throw new Error("bad id");
  if (typeof json.name !== "string") throw new Error("bad name");
  return { id: json.id, name: json.name };
}
`;

/** `point.mjs` has nothing to do with any fault, so it must migrate all the same. */
const project = {
  "package.json": '{ "private": true }',
  "user.mjs": `export ${guard("parseUser")}`,
  "main.mjs": 'import { parseUser } from "./user.mjs";\n\nconsole.log(parseUser({}));\n',
  "point.mjs": `${guard("parsePoint")}parsePoint({});\n`,
};

type Fault = (edits: readonly Edit[], text: string) => readonly Edit[];

const rewording =
  (from: string | RegExp, to: string): Fault =>
  (edits) =>
    edits.map((it) => ({ ...it, text: it.text.replace(from, to) }));
const dropping =
  (pattern: RegExp): Fault =>
  (edits) =>
    edits.filter((it) => !pattern.test(it.text));
/** Whenever the plan edits the file, it also replaces this text of it. */
const also =
  (old: string, text: string): Fault =>
  (edits, source) => [
    ...edits,
    { start: source.indexOf(old), end: source.indexOf(old) + old.length, text },
  ];

/** The real transform, with a fault planted in what it plans for one file. */
function faulty(path: string, fault: Fault, verdicts: [string[], string[]][] = []) {
  const passes = throwingDecoders.passes.map((pass): Pass => (snapshot, context) => {
    const plan = pass(snapshot, context);
    const changes = plan.changes.map((it) =>
      it.file === path ? { ...it, edits: fault(it.edits, snapshot.read(path)!) } : it,
    );
    verdicts.push(wholeAndInBatches(brokenJavaScriptLinks, snapshot, changes));
    return { ...plan, changes };
  });
  return transformOf("faulty", ...passes);
}

const cases: [string, Record<string, string>, string, Fault, RegExp][] = [
  [
    "a missing import",
    {},
    "user.mjs",
    dropping(/^import/),
    /`C` would be used in user.mjs, but not/,
  ],
  [
    "code that does not parse",
    {},
    "user.mjs",
    rewording("C.object(", "C.object(("),
    /would not parse/,
  ],
  [
    "a declaration that goes while it is used",
    { "user.mjs": `const limit = 3;\nexport ${guard("parseUser")}console.log(limit);\n` },
    "user.mjs",
    also("const limit = 3;", ""),
    /`limit` at user.mjs:7 would not be declared/,
  ],
  [
    "a type that goes while it is used",
    {
      "a.ts": `type Id = number;\nexport ${guard("parseA").replace("json", "json: any")}export let id: Id;\n`,
    },
    "a.ts",
    also("type Id = number;", ""),
    /`Id` would be used in a.ts, but not declared/,
  ],
  [
    "a new name that hides a global",
    { "a.mjs": `${guard("parseA")}parseA(status);\n` },
    "a.mjs",
    rewording(/aDecoder/g, "status"),
    /a new `status` would hide the global that a.mjs:6 uses/,
  ],
  [
    "a new name that is taken",
    { "a.mjs": `const taken = 1;\n${guard("parseA")}parseA(taken);\n` },
    "a.mjs",
    rewording(/aDecoder/g, "taken"),
    /already been declared/,
  ],
  [
    "an import of what is not exported",
    {},
    "main.mjs",
    rewording(/userDecoder/g, "usersDecoder"),
    /main.mjs would take `usersDecoder` from user.mjs, which does not export it/,
  ],
  [
    "a caller that is forgotten",
    {},
    "main.mjs",
    () => [],
    /main.mjs:1 would use `parseUser`, which user.mjs no longer exports/,
  ],
  [
    "a caller that is forgotten behind a barrel and a namespace",
    {
      "index.mjs": 'export * from "./user.mjs";\n',
      "far.mjs": 'import * as all from "./index.mjs";\n\nall.parseUser({});\n',
    },
    "far.mjs",
    () => [],
    /far.mjs:3 would use `parseUser`/,
  ],
  [
    "a function that becomes a codec under its caller",
    {
      "user.mjs": `export ${guard("userDecoder")}`,
      "main.mjs": 'import { userDecoder } from "./user.mjs";\n\nuserDecoder({});\n',
    },
    "main.mjs",
    () => [],
    /main.mjs:3 would call `userDecoder`, which is no function/,
  ],
  [
    "two exports that meet in a barrel",
    {
      "other.mjs": "export const other = 1;\n",
      "index.mjs": 'export * from "./user.mjs";\nexport * from "./other.mjs";\n',
    },
    "user.mjs",
    rewording("export const", "export const other = 2;\nexport const"),
    /index.mjs would have two exports named `other`/,
  ],
  [
    "a constant that is read above its line",
    { "a.mjs": `export const first = 1;\n${guard("parseA")}parseA({});\n` },
    "a.mjs",
    also("1;", "(() => C.decode(aDecoder, {}))();"),
    /a.mjs would read `aDecoder` of a.mjs before it is set/,
  ],
  [
    "a constant that is read across a cycle",
    {
      "user.mjs": `import "./main.mjs";\nexport ${guard("parseUser")}`,
      "main.mjs":
        'import { parseUser } from "./user.mjs";\n\nexport const run = () => parseUser({});\n// End.\n',
    },
    "main.mjs",
    also("// End.", "run();"),
    /main.mjs would read `userDecoder` of user.mjs before it is set/,
  ],
  [
    "two statements that run together",
    { "a.mjs": `${guard("parseA").replaceAll(";", "")}[1].forEach(console.log)\nparseA({})\n` },
    "a.mjs",
    dropping(/^;$/),
    /the statement at a.mjs:6 would run together/,
  ],
];

describe.each(cases)("%s", (_name, extra, path, fault, message) => {
  const files = { ...project, ...extra };

  test("is withdrawn, and the rest migrates", async () => {
    const { after, findings } = await migrateFiles(files, [faulty(path, fault)]);
    expect(findings.filter(({ status }) => status === "error")).toEqual([]);
    expect(findings).toContainEqual(
      expect.objectContaining({
        rule: "broken-link",
        status: "manual",
        message: expect.stringMatching(message),
      }),
    );
    expect(after[path]).toBe(files[path]);
    expect(after["point.mjs"]).toContain("C.decodeOrThrow(pointDecoder, {})");
    // The caller and the function stay or go together.
    const [imported] = /\w+(?= \} from "\.\/user)/.exec(after["main.mjs"]!)!;
    expect(after["user.mjs"]).toMatch(new RegExp(`export \\w+ ${imported}\\b`));
  });

  test("is found when the files are checked one at a time", async () => {
    const verdicts: [string[], string[]][] = [];
    await migrateFiles(files, [faulty(path, fault, verdicts)]);
    expect(verdicts.flat(2)).not.toEqual([]);
    for (const [whole, inBatches] of verdicts) expect(inBatches).toEqual(whole);
  });

  test("is not reported where it is not planted", async () => {
    const { after, findings } = await migrateFiles(files, [throwingDecoders]);
    expect(findings.filter(({ status }) => status === "manual")).toEqual([]);
    expect(after[path]).not.toBe(files[path]);
  });
});
