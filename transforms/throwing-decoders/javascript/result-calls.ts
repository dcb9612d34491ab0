// The Result of a call that does not throw. Where all its readers are in sight, it becomes the runtime's.
import type * as t from "@babel/types";
import { CallGraph } from "../../../src/languages/javascript/errors/calls.ts";
import { readOf } from "../../../src/languages/javascript/errors/dependence.ts";
import { ErrorFlow } from "../../../src/languages/javascript/errors/flow.ts";
import { runsOnlyIf } from "../../../src/languages/javascript/narrowing.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { keyOf } from "../../../src/languages/javascript/syntax.ts";
import { Code } from "../../../src/model/code.ts";
import type { Catalogue } from "./catalogue.ts";
import { rowOf, type LibraryMember, type ResultShape } from "./libraries/library.ts";
import type { Round } from "./round.ts";
import { isMovable } from "./sites.ts";
import type { Hook, Translator } from "./translator.ts";

interface Read {
  /** `result.ok`, `result.isOk()`, or for an error the call of the formatter that it is given to. */
  readonly node: t.Node;
  readonly part: ResultShape["parts"][string];
  readonly hidesValues: boolean;
}

function readOfUse(
  catalogue: Catalogue,
  script: Script,
  { parts }: ResultShape,
  use: t.Node,
): Read | undefined {
  const [member, around] = script.ancestors(use);
  if (member?.type !== "MemberExpression" || member.object !== use) return undefined;
  if (around?.type === "AssignmentExpression" && around.left === member) return undefined;
  const call = around?.type === "CallExpression" ? around : undefined;
  const method =
    call?.callee === member && call.arguments.length === 0 && rowOf(parts, `${keyOf(member)}()`);
  if (method) return { node: call, part: method, hidesValues: true };
  const part = rowOf(parts, keyOf(member));
  if (part !== "error") return part && { node: member, part, hidesValues: true };
  const formatter = call && catalogue.member(script, call.callee);
  if (!formatter || !rowOf(formatter.library.error.formatters, formatter.name)) return undefined;
  return { node: call, part: "text", hidesValues: /short/i.test(formatter.name) };
}

/** Every read of a call's Result, if each has a counterpart in the runtime's. */
function readsOf(catalogue: Catalogue, script: Script, call: t.Node): Read[] | undefined {
  const shape = catalogue.runOf(script, call)?.runner.result;
  const holder = script.parent(call);
  const binding = holder?.type === "VariableDeclarator" ? script.binding(holder.id) : undefined;
  if (!shape || (binding && (!binding.constant || binding.identifier.typeAnnotation)))
    return undefined;
  if (binding && script.topStatement(call).type.startsWith("Export") && script.isTopLevel(binding))
    return undefined;
  const uses = binding ? script.references(binding) : [call];
  const reads = uses.flatMap((it) => readOfUse(catalogue, script, shape, it) ?? []);
  const is = (part: Read["part"]) => (test: t.Node) =>
    reads.some((it) => it.node === test && it.part === part);
  // The runtime's type lets neither side be read before the test, and a method may throw on the wrong one.
  const isSafe = ({ node, part }: Read): boolean =>
    part === "value"
      ? (!script.typescript && node.type === "MemberExpression") ||
        runsOnlyIf(script, node, is("ok"), is("failed"))
      : part !== "text" || runsOnlyIf(script, node, is("failed"), is("ok"));
  return reads.length === uses.length && reads.every(isSafe) ? reads : undefined;
}

export function isReadInPlace(catalogue: Catalogue, script: Script, call: t.Node): boolean {
  return readsOf(catalogue, script, call) !== undefined;
}

/** `result.success` and its like, of a Result that becomes the runtime's. */
export function resultReadAt(from: Translator, node: t.Node, hook?: Hook): Code | undefined {
  const { script, round } = from;
  const members = node.type === "CallExpression" ? [node.callee, node.arguments[0]] : [node];
  for (const member of members) {
    if (member?.type !== "MemberExpression") continue;
    const declared = script.binding(member.object)?.node;
    const call = declared?.type === "VariableDeclarator" ? declared.init : member.object;
    const run = call && round.catalogue.runOf(script, call);
    if (!run || round.stays(script, call) || !isMovable(from, run)) continue;
    const read = readsOf(round.catalogue, script, call)?.find((it) => it.node === node);
    if (!read || (node === member && keyOf(member) === read.part)) continue;
    const result = from.code(member.object, hook);
    if (read.part === "failed") {
      const isReceiver = script.parent(node)?.type === "MemberExpression";
      return isReceiver ? ["(!", result, ".ok)"] : ["!", result, ".ok"];
    }
    if (read.part !== "text") return [result, `.${read.part}`];
    return Code.runtime("explain", [
      [result, ".error"],
      ...(read.hidesValues ? ["{ hideValues: true }"] : []),
    ]);
  }
  return undefined;
}

/** The code that may read a part of a call's Result which the runtime's copy of it lacks, and its place. */
export function readerOfLacking(
  catalogue: Catalogue,
  script: Script,
  call: t.Node,
): string | undefined {
  const { lacks, isPair } = catalogue.runOf(script, call)?.runner.result ?? {};
  if (!lacks) return undefined;
  const { project, graph } = catalogue.symbols;
  const flow = new ErrorFlow(new CallGraph(project));
  const holder = script.parent(call);
  const pattern =
    holder?.type === "VariableDeclarator" && holder.id.type === "ArrayPattern" && holder.id;
  if (!isPair || !pattern) flow.fromValue(script, call, isPair ? ["[]"] : []);
  else if (pattern.elements[0]) flow.intoPattern(script, pattern.elements[0]);
  const read = flow.inspections.find(
    (it) => it.kind === "keys" || (it.kind === "field" && lacks.includes(it.name)),
  );
  if (read || !flow.escapes) return read && readOf(read).cause;
  // Where it was not followed, any read of the first of those keys, which few other values have, may be one.
  const linked = graph.linkedTo([script.file.path]);
  const readers = project.search("javascript", new RegExp(String.raw`\.${lacks[0]}\b`));
  return readers.find((it) => linked.has(it.path))?.path;
}

/** Whether an export is the type of a Result, of which some stay the library's and may be read in full. */
export function keepsResultType(
  { catalogue, decisions }: Round,
  { library, name }: LibraryMember,
): boolean {
  const { lacks } =
    Object.values(library.runners?.methods ?? {}).find((it) => it.result?.typeName === name)
      ?.result ?? {};
  if (!lacks) return false;
  const read = new RegExp(String.raw`[.{,[]\s*["']?(${lacks.join("|")})\b`);
  return (
    [...decisions.leftovers].some(([node, { script }]) =>
      catalogue.librariesIn(script, node).has(library),
    ) && catalogue.symbols.project.search("javascript", read).length > 0
  );
}

/** Whether code goes on naming the library's type of a Result, which the runtime's would not fit. */
export function isKeptAndNamed(round: Round, type: LibraryMember): boolean {
  const { catalogue } = round;
  const isNamedIn = (script: Script): boolean =>
    script.nodes.some((it) => {
      const member = it.type === "TSTypeReference" && catalogue.member(script, it.typeName);
      return member && member.library === type.library && member.name === type.name;
    });
  return keepsResultType(round, type) && [...catalogue.symbols.scripts].some(isNamedIn);
}
