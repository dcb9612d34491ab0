import { commitAll, makeProject } from "../support/project.ts";

export const head = 'import * as D from "@glennsl/bs-json/src/Json_decode.mjs";\n';

export const fixable = (name) =>
  `export function ${name}(json) {\n  return { id: D.field("id", D.string, json) };\n}\n`;

/** No tool can know which decoder this is. */
export const manual = (name) => `export const ${name} = (kind, json) => D[kind](json);\n`;

export function legacyProject(files) {
  const dependencies = { "@glennsl/bs-json": "5.0.4", recodec: "0.1.0" };
  const manifest = `${JSON.stringify({ private: true, type: "module", dependencies }, null, 2)}\n`;
  return commitAll(makeProject({ "package.json": manifest, ...files }));
}
