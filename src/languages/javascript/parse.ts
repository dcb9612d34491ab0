import { createRequire } from "node:module";
import type { ParserPlugin } from "@babel/parser";
import type { File } from "@babel/types";
import type { SourceFile } from "../../project/project.ts";
import { memoize } from "../memoize.ts";
import { SyntaxFault } from "../syntax-fault.ts";

const require = createRequire(import.meta.url);

export function isTypeScript(path: string): boolean {
  return /\.[cm]?tsx?$/.test(path);
}

/** A file that gives only the types of another. */
export function isDeclaration(path: string): boolean {
  return /\.d\.[cm]?ts$|\.flow$/.test(path);
}

/** The syntax tree of JavaScript, TypeScript, JSX or Flow. Throws a `SyntaxFault`. */
export const parseJavaScript = memoize((file: SourceFile): File => parseAnyDialect(file));

function parseAnyDialect(file: SourceFile, text = file.text): File {
  // Loaded here, so that a run with nothing to parse does not pay for it.
  const { parse }: typeof import("@babel/parser") = require("@babel/parser");
  let furthest: SyntaxFault | undefined;
  for (const plugins of dialects(file.path)) {
    try {
      return parse(text, {
        sourceType: /\.m[jt]s$/.test(file.path) ? "module" : "unambiguous",
        allowReturnOutsideFunction: true,
        allowUndeclaredExports: true,
        attachComment: false,
        plugins: [...plugins, "decoratorAutoAccessors", "deprecatedImportAssert"],
      });
    } catch (error) {
      const fault = faultOf(file, error);
      if (furthest === undefined || fault.offset > furthest.offset) furthest = fault;
    }
  }
  // To TypeScript, a space of zero width is a space like any other.
  const at = furthest?.offset ?? 0;
  if (text[at] === "\u200b" && isTypeScript(file.path))
    return parseAnyDialect(file, `${text.slice(0, at)} ${text.slice(at + 1)}`);
  throw furthest;
}

/** Standard decorators may follow `export`; only the legacy ones may stand on a parameter. */
function dialects(path: string): ParserPlugin[][] {
  const language: ParserPlugin[] = !isTypeScript(path)
    ? ["jsx", "flow", "exportDefaultFrom"]
    : path.endsWith("x")
      ? ["jsx", "typescript"]
      : [["typescript", { dts: /\.d\.[cm]?ts$/.test(path) }]];
  return [
    [...language, "decorators"],
    [...language, "decorators-legacy"],
  ];
}

export function faultOf(file: SourceFile, error: unknown): SyntaxFault {
  if (error instanceof RangeError) {
    return new SyntaxFault(file.path, 0, "The code is nested too deeply to be read.");
  }
  if (!(error instanceof Error)) throw error;
  const offset = "pos" in error && typeof error.pos === "number" ? error.pos : 0;
  return new SyntaxFault(file.path, offset, error.message.replace(/ \(\d+:\d+\)$/, ""));
}
