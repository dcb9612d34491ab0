import { effectsOfStandard } from "../../languages/rescript/effects.ts";
import { leadsTo } from "../../languages/rescript/reachability.ts";
import { standardPath } from "../../languages/rescript/standard-calls.ts";
import type { Node } from "../../languages/rescript/syntax.ts";
import { is } from "../../languages/rescript/tree.ts";
import type { SourceFile } from "../../project/project.ts";
import type { Runtime } from "./runtime.ts";

const raising = /^(parseOrThrow|getOrThrow|withError|fromGuard)$/;

/** Whether running some code may raise anything but a failure to decode. */
export function mayRaise(runtime: Runtime, file: SourceFile, code: Node): boolean {
  return leadsTo(runtime.names, file, code, (at, node, unseen) => {
    if (is(node, "extension", "indexAccess")) return true;
    if (is(node, "unary")) return node.operator === "assert";
    if (is(node, "binary")) return node.operator === "/" || node.operator === "%";
    if (unseen?.kind !== "foreign") return unseen !== undefined;
    const name = runtime.nameOf(at, node);
    if (name !== undefined) return raising.test(name);
    return effectsOfStandard(standardPath(unseen)) === "unknown";
  });
}
