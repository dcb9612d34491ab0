export type * from "./syntax/declarations.ts";
export type * from "./syntax/expressions.ts";
export type * from "./syntax/node.ts";
export type * from "./syntax/patterns.ts";
export type * from "./syntax/types.ts";
