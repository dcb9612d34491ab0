import { posix } from "node:path";
import type * as t from "@babel/types";
import { keyOf } from "../../../src/languages/javascript/syntax.ts";
import type { Reading } from "./reading.ts";

/** The library's two exceptions, each under the module that declares it. */
export const exceptions = [
  { module: "Decode", namespace: "Json_decode", name: "DecodeError" },
  { module: "Json", namespace: "Json", name: "ParseError" },
] as const;

export type Exception = (typeof exceptions)[number];

/** Whether a statement is the `C.bridge(...)` of an earlier run. */
export function isBridge(statement: t.Node, { script, buffer }: Reading): boolean {
  const call = statement.type === "ExpressionStatement" ? statement.expression : undefined;
  if (call?.type !== "CallExpression" || call.callee.type !== "MemberExpression") return false;
  const runtime = script.binding(buffer.imports.existing());
  return (
    keyOf(call.callee) === "bridge" && !!runtime && script.binding(call.callee.object) === runtime
  );
}

/** How a file can import the module that declares an exception, if it uses that module at all. */
export function specifierOf(
  { module }: Exception,
  { script, survey }: Reading,
): string | undefined {
  for (const node of script.nodes) {
    if (node.type !== "Identifier" && node.type !== "MemberExpression") continue;
    const origin =
      survey.member(script, node)?.module === module && survey.origins.of(script, node);
    if (!origin || origin.kind !== "external") continue;
    const from = origin.route.at(-1)?.export.script.file.path;
    // `Json.Decode` is an alias that the compiler erases, so the exception is in the file beside it.
    const beside = (path: string): string =>
      module === "Decode" ? path.replace(/(^|\/)([Jj]son)(?=[-.][^/]*$|$)/, "$1$2_decode") : path;
    if (from === undefined || !origin.specifier.startsWith(".")) return beside(origin.specifier);
    const target = posix.join(posix.dirname(from), origin.specifier);
    return beside(
      `./${posix.relative(posix.dirname(script.file.path), target)}`.replace("./../", "../"),
    );
  }
  return undefined;
}

/**
 * Adds or removes the line that makes old and new failures one exception. It stands in each file
 * that used the library, so it has run before any codec of theirs can fail.
 */
export function updateBridge(needed: readonly Exception[], why: string, reading: Reading): void {
  const { script, buffer, tally } = reading;
  const existing = script.program.body.filter((it) => isBridge(it, reading));
  const names = (statement: t.Node, { name }: Exception): boolean =>
    script.slice(statement).includes(name);
  for (const statement of existing) {
    if (needed.some((it) => names(statement, it))) continue;
    buffer.remove(statement);
    tally.use(statement, "No legacy code is left to bridge.");
  }
  const properties = needed
    .filter((exception) => !existing.some((it) => names(it, exception)))
    .flatMap((exception) => {
      const specifier = specifierOf(exception, reading);
      if (specifier === undefined) return [];
      const namespace = buffer.imports.namespace(specifier, exception.namespace);
      return [`${exception.name}: ${namespace}.${exception.name}`];
    });
  if (properties.length === 0) return;
  buffer.imports.addPrelude(`${buffer.runtime()}.bridge({ ${properties.join(", ")} })`);
  tally.note(
    script.program.body[0] ?? script.program,
    "bridged",
    `${why}, so this file calls \`C.bridge\`.`,
  );
}
