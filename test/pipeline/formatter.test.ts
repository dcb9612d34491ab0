import { check } from "prettier";
import { expect, test } from "vitest";
import { throwingDecoders } from "../../transforms/throwing-decoders/transform.ts";
import { migrateFiles } from "../support/project.ts";

const options = { printWidth: 72, trailingComma: "none", singleQuote: true } as const;
const user = `export function parseUser(json) {
  if (typeof json.id !== 'number') throw new Error('bad id');
  if (typeof json.name !== 'string') throw new Error('bad name');
  return { id: json.id, name: json.name };
}
`;
const migrate = async (files: Record<string, string>) =>
  (await migrateFiles({ "package.json": '{ "private": true }', ...files }, [throwingDecoders]))
    .after;
const isClean = (text: string) => check(text, { ...options, parser: "babel" });

test("a file that the project's Prettier accepted is accepted afterwards", async () => {
  expect(await isClean(user)).toBe(true);
  expect(await isClean((await migrate({ "a.mjs": user }))["a.mjs"]!)).toBe(false);
  const after = await migrate({ "a.mjs": user, ".prettierrc": JSON.stringify(options) });
  expect(after["a.mjs"]).toContain("userDecoder");
  expect(await isClean(after["a.mjs"]!)).toBe(true);
});

test("a file that it did not accept keeps its own layout", async () => {
  const odd = "const  table = [1,2,  3];\n";
  const after = await migrate({ "a.mjs": user + odd, ".prettierrc": JSON.stringify(options) });
  expect(after["a.mjs"]).toContain("userDecoder");
  expect(after["a.mjs"]).toContain(odd);
});

test("sorted imports stay sorted", async () => {
  const main = (imports: string) =>
    `import ajv from 'ajv';\n${imports}\n\nuse(ajv, zod, title, parseUser({}));\n`;
  const after = await migrate({
    "a.mjs": `${user}export const title = '';\n`,
    "main.mjs": main("import zod from 'zod';\n\nimport { parseUser, title } from './a.mjs';"),
  });
  expect(after["main.mjs"]).toContain(
    "'ajv';\nimport * as C from 'recodec/codec';\nimport zod from 'zod';\n\nimport { title, userDecoder } from",
  );
});
