import { posix } from "node:path";
import type * as t from "@babel/types";
import { runtimeMemberAt } from "../../../src/languages/javascript/runtime-import.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { Code } from "../../../src/model/code.ts";
import { relativeSpecifier } from "../../../src/project/root.ts";
import type { Reading } from "./reading.ts";
import { bridgeReasons, type Remainder } from "./remains.ts";

/** The library's two exceptions, each under the module that declares it. */
export const exceptions = [
  { module: "Decode", namespace: "Json_decode", name: "DecodeError" },
  { module: "Json", namespace: "Json", name: "ParseError" },
] as const;

export type Exception = (typeof exceptions)[number];

/** Whether a statement is the `C.bridge(...)` of an earlier run. */
export function isBridge(
  statement: t.Node,
  { script, planner }: Pick<Reading, "script" | "planner">,
): boolean {
  const call = statement.type === "ExpressionStatement" ? statement.expression : undefined;
  const { project, origins } = planner.users;
  return (
    call?.type === "CallExpression" &&
    runtimeMemberAt(project, origins, script, call.callee) === "bridge"
  );
}

/** How a file can import the module that declares an exception, if it uses that module at all. */
function specifierOf({ module }: Exception, { script, users }: Reading): string | undefined {
  for (const node of script.nodes) {
    if (node.type !== "Identifier" && node.type !== "MemberExpression") continue;
    const origin = users.member(script, node)?.module === module && users.origins.of(script, node);
    if (!origin || origin.kind !== "external") continue;
    const from = origin.route.at(-1)?.export.script.file.path;
    // `Json.Decode` is an alias that the compiler erases, so the exception is in the file beside it.
    const beside = (path: string): string =>
      module === "Decode" ? path.replace(/(^|\/)([Jj]son)(?=[-.][^/]*$|$)/, "$1$2_decode") : path;
    if (from === undefined || !origin.specifier.startsWith(".")) return beside(origin.specifier);
    const target = posix.join(posix.dirname(from), origin.specifier);
    return beside(relativeSpecifier(script.file.path, target));
  }
  return undefined;
}

/** Gives each file that has changed the bridge that it needs, and takes away one that it does not. */
export function bridge(
  readings: readonly Reading[],
  left: ReadonlyMap<Script, readonly Remainder[]>,
): void {
  const users = readings[0]?.users;
  if (users === undefined) return;
  const reasonFor = bridgeReasons(users, left);
  const rescriptMigrated = users.project.search("rescript", /\bRecodec\b/).length > 0;
  for (const reading of readings) {
    const { script, planner } = reading;
    const hasBridge = script.program.body.some((it) => isBridge(it, reading));
    const meetsReScript = rescriptMigrated && left.get(script)?.length;
    if (!planner.findings.hasMigrated(script.file.path) && !hasBridge && !meetsReScript) continue;
    const reasons = exceptions.map((it) => reasonFor(script.file.path, it));
    const needed = exceptions.filter((_, index) => reasons[index]);
    updateBridge(needed, reasons.find(Boolean) ?? "", reading);
  }
}

/**
 * Adds or removes the line that makes old and new failures one exception. It stands in each file
 * that used the library, so it has run before any codec of theirs can fail.
 */
function updateBridge(needed: readonly Exception[], why: string, reading: Reading): void {
  const { script, planner } = reading;
  const existing = script.program.body.filter((it) => isBridge(it, reading));
  const names = (statement: t.Node, { name }: Exception): boolean =>
    script.slice(statement).includes(name);
  for (const statement of existing) {
    if (needed.some((it) => names(statement, it))) continue;
    planner.buffers.of(script).remove(statement);
    planner.note(script, statement, "use", "No legacy code is left to bridge.");
  }
  const properties = needed
    .filter((exception) => !existing.some((it) => names(it, exception)))
    .flatMap((exception): Code[] => {
      const { name, namespace } = exception;
      const specifier = specifierOf(exception, reading);
      return specifier === undefined
        ? []
        : [[`${name}: `, { kind: "import", specifier, name: namespace }, `.${name}`]];
    });
  if (properties.length === 0) return;
  planner.addPrelude(script, [Code.runtime("bridge"), "({ ", Code.join(", ", properties), " })"]);
  planner.note(
    script,
    script.program.body[0] ?? script.program,
    "bridged",
    `${why}, so this file calls \`C.bridge\`.`,
  );
}
