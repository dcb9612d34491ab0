import type { Tree } from "./tree.ts";

const MODULE = `module.exports = require("./src/index.js");\n`;

/** TypeScript lets CommonJS take an ES module's types, but its values only one by one. */
const TYPES = `import type * as Api from "./src/index.js" with { "resolution-mode": "import" };
export type * from "./src/index.js" with { "resolution-mode": "import" };
export declare const check: typeof Api.check;
export declare const migrate: typeof Api.migrate;
export declare const Refusal: typeof Api.Refusal;
export type Refusal = Api.Refusal;
`;

/** `require("recodec")`, for a Node that can require an ES module. */
export function apiFiles(): Tree {
  return new Map([
    ["dist/api.cjs", Buffer.from(MODULE)],
    ["dist/api.d.cts", Buffer.from(TYPES)],
  ]);
}
