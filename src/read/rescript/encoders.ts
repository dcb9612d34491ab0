import { applicationOf, isPlainFunction } from "../../languages/rescript/application.ts";
import { letSiteOf } from "../../languages/rescript/site.ts";
import type { Expression, LetBinding, Node, Type } from "../../languages/rescript/syntax.ts";
import { ancestorsOf, is, respellableText } from "../../languages/rescript/tree.ts";
import type { LegacyFunction } from "../../plan/rescript/front-end.ts";
import type { Rewriter } from "../../plan/rescript/rewriter.ts";
import type { Round } from "../../plan/rescript/round.ts";
import type { SourceFile } from "../../project/project.ts";
import { convention, mentionsOf, migration, rowAt, type Library } from "./library.ts";

/** A function that may write JSON. It is replaced only if it merges into a decoder. */
export interface Encoder extends LegacyFunction {
  /** The type that was written for what it is given. */
  readonly inputType: Type | undefined;
  /** Its keys, where it is a single `object_` of known ones. */
  readonly keys: readonly string[] | undefined;
}

/** The functions that use the library's encoders, and those beside a decoder that are named as one. */
export function findEncoders(round: Round, library: Library): Encoder[] {
  const bindings = new Map<LetBinding, SourceFile>();
  for (const { file, node } of mentionsOf(round, library, "encode")) {
    const binding = ancestorsOf(node).findLast((it) => it.kind === "letBinding");
    if (binding) bindings.set(binding, file);
  }
  for (const { file, group } of round.functions) {
    const items: readonly Node[] = is(group.parent, "file", "structure") ? group.parent.items : [];
    for (const binding of items.flatMap((it) => (it.kind === "let" ? it.bindings : []))) {
      const name = binding.pattern.kind === "variablePattern" ? binding.pattern.name.text : "";
      if (/encode|to_?json/i.test(name)) bindings.set(binding, file);
    }
  }
  return [...bindings].flatMap(([binding, file]) => encoderAt(round, file, binding) ?? []);
}

function encoderAt(round: Round, file: SourceFile, binding: LetBinding): Encoder | undefined {
  const { names, recogniser, decisions } = round;
  const { value, pattern } = binding;
  const site = pattern.kind === "variablePattern" && letSiteOf(names, file, binding);
  if (!value || !site || !is(site.group.parent, "file", "structure")) return undefined;
  if (decisions.stays(file, binding) || round.byBinding.has(binding)) return undefined;
  const peeled = recogniser.peel(value);
  const lambda = peeled.kind === "function" ? peeled : undefined;
  const all = lambda?.parameters ?? [];
  if (lambda && (!isPlainFunction(lambda) || lambda.dotted || all.length === 0)) return undefined;
  const parameters = all.slice(0, -1);
  if (all.some((it) => it.label) || parameters.some((it) => it.pattern.kind !== "variablePattern"))
    return undefined;
  const input = all.at(-1);
  const { type } = binding;
  const w = round.rewriterOf(file);
  const declared =
    type?.kind === "functionType"
      ? type.parameters[parameters.length]?.type
      : type?.kind === "typeReference"
        ? type.args[0]
        : undefined;
  const {
    callee,
    args: [list],
  } = applicationOf(lambda?.body ?? value, recogniser.peel);
  const isObject = rowAt(w, callee)?.role === "entries" && parameters.length === 0;
  const entries = isObject && list ? entriesOf(w, list.value) : undefined;
  return {
    ...site,
    direction: "encode",
    convention,
    migration,
    lambda,
    parameters,
    codecParameters: new Set(parameters),
    input,
    inputType: input?.type ?? declared,
    keys: entries?.map(([key]) => key),
    read: () => undefined,
  };
}

/** The keys and values of a list that is written out, with keys that are too. */
export function entriesOf(w: Rewriter, list: Expression): [string, Expression][] | undefined {
  const node = w.recogniser.peel(list);
  if (node.kind !== "list" || node.attributes.length > 0) return undefined;
  const entries = node.items.flatMap((item): [string, Expression][] => {
    const [key, value] = item.kind === "tuple" ? item.items : [];
    const text = respellableText(key);
    // The library assigns, which for this key sets the prototype and writes nothing.
    return text === undefined || text === "__proto__" || !value ? [] : [[text, value]];
  });
  return entries.length === node.items.length ? entries : undefined;
}
