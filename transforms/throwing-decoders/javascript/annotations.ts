// A failure of `decoders` is an annotation: a copy of the input with a text at every place that failed.
// A codec finds only the first, so code that looks into an annotation needs the library's own decoder.
import type * as t from "@babel/types";
import { isMinified } from "../../../src/languages/javascript/compiled.ts";
import { globalName } from "../../../src/languages/javascript/effects.ts";
import { scriptOf, type Script } from "../../../src/languages/javascript/script.ts";
import { isMember, keyOf } from "../../../src/languages/javascript/syntax.ts";
import type { Catalogue } from "./catalogue.ts";
import type { Definition } from "./definition.ts";

/** A call whose annotation is looked into, and the definitions whose failures make it up. */
export interface AnnotationReader {
  readonly script: Script;
  readonly call: t.CallExpression;
  readonly definitions: ReadonlySet<Definition>;
}

export function annotationReaders(catalogue: Catalogue): AnnotationReader[] {
  const { symbols } = catalogue;
  const libraries = symbols.libraries.filter(
    (it) => it.error.isAnnotation && symbols.usersOf(it).length > 0,
  );
  if (libraries.length === 0) return [];
  // A function that is handed a decoder need not import any.
  const others = symbols.project
    .search("javascript", /\.verify\(|\.decode\([^]*\berror\b/)
    .filter((it) => it.editable && !isMinified(it));
  const scripts = new Set([...symbols.scripts, ...others.map(scriptOf)]);
  let handed: Map<t.Node, Script> | undefined;
  return [...scripts].flatMap((script) =>
    script.nodes.flatMap((call): AnnotationReader[] => {
      if (call.type !== "CallExpression") return [];
      const { callee } = call;
      const method = callee.type === "MemberExpression" ? keyOf(callee) : undefined;
      const receiver =
        callee.type === "MemberExpression" && (method === "decode" || method === "verify")
          ? callee.object
          : callee;
      const isKnown =
        catalogue.isDecoder(script, receiver) &&
        !!catalogue.libraryOf(script, receiver)?.error.isAnnotation &&
        !catalogue.isCallable(script, receiver);
      const isForeign =
        !!globalName(script, receiver) || symbols.origins.of(script, receiver)?.kind === "external";
      // Much else has a `verify` of two arguments.
      const mayBeOne =
        method === "verify"
          ? script.binding(receiver)?.kind === "param"
          : receiver !== callee && !isForeign;
      if (!isKnown && !mayBeOne) return [];
      const reads =
        method === "verify"
          ? formatterReads(catalogue, script, call.arguments[1])
          : resultReads(catalogue, script, call, isKnown);
      if (!reads) return [];
      const roots = isKnown ? new Map([[receiver, script]]) : (handed ??= handedOver(catalogue));
      const definitions = definitionsIn(catalogue, roots);
      return isKnown || definitions.size > 0 ? [{ script, call, definitions }] : [];
    }),
  );
}

/** Whether the annotation in a node goes anywhere but to one of the library's formatters. */
function isLookedInto(catalogue: Catalogue, script: Script, annotation: t.Node): boolean {
  const call = script.parent(annotation);
  const member =
    call?.type === "CallExpression" ? catalogue.member(script, call.callee) : undefined;
  return !member || !Object.hasOwn(member.library.error.formatters ?? {}, member.name);
}

function formatterReads(
  catalogue: Catalogue,
  script: Script,
  formatter: t.Node | undefined,
): boolean {
  if (formatter === undefined || catalogue.member(script, formatter)) return false;
  const found = catalogue.symbols.everywhere.functionOf(script, formatter);
  if (!found) return true;
  const [parameter] = found.fn.params;
  const binding = found.script.binding(parameter);
  if (!binding) return parameter !== undefined;
  return found.script.references(binding).some((it) => isLookedInto(catalogue, found.script, it));
}

const SUCCESS_PARTS = ["ok", "value", "isOk", "isErr", "unwrap", "withDefault"];

/** With `ifUnseen`, a Result that is passed on counts as read. */
function resultReads(
  catalogue: Catalogue,
  script: Script,
  call: t.Node,
  ifUnseen: boolean,
): boolean {
  const holder = script.parent(call);
  if (holder?.type === "VariableDeclarator" && holder.id.type === "ObjectPattern")
    return holder.id.properties.some((it) => {
      const key = it.type === "ObjectProperty" ? keyOf(it) : undefined;
      return ifUnseen ? !SUCCESS_PARTS.includes(key ?? "") : key === "error";
    });
  const binding = holder?.type === "VariableDeclarator" ? script.binding(holder.id) : undefined;
  return (binding ? script.references(binding) : [call]).some((use) => {
    const read = script.parent(use);
    if (!read || !isMember(read)) return ifUnseen && read?.type !== "ExpressionStatement";
    if (keyOf(read) === "error") return isLookedInto(catalogue, script, read);
    return ifUnseen && !SUCCESS_PARTS.includes(keyOf(read) ?? "");
  });
}

/** The decoders that are held as values, and so may be what any unknown receiver is. */
function handedOver(catalogue: Catalogue): Map<t.Node, Script> {
  const found = new Map<t.Node, Script>();
  for (const script of catalogue.symbols.scripts) {
    for (const node of script.nodes) {
      const parent = script.parent(node);
      const isHeld =
        /^(CallExpression|ArrayExpression|ObjectProperty|ReturnStatement|ConditionalExpression)$/.test(
          parent?.type ?? "",
        );
      if (!isHeld || !catalogue.libraryOf(script, node)?.error.isAnnotation) continue;
      if (!script.ancestors(node).some((it) => catalogue.isDecoder(script, it)))
        found.set(node, script);
    }
  }
  return found;
}

function definitionsIn(catalogue: Catalogue, roots: ReadonlyMap<t.Node, Script>): Set<Definition> {
  const used = catalogue
    .partsOf(roots)
    .flatMap(({ script, node }) => catalogue.anyUse(script, node)?.definition ?? []);
  return new Set(used.filter((it) => it.library?.error.isAnnotation));
}
