import { core } from "../../../src/languages/rescript/application.ts";
import { isShareable, strictParts, tailsOf } from "../../../src/languages/rescript/evaluation.ts";
import type { Definition } from "../../../src/languages/rescript/names.ts";
import { identifier } from "../../../src/languages/rescript/spelling.ts";
import type { Expression, Item, Node } from "../../../src/languages/rescript/syntax.ts";
import { findAll, is, isExpression } from "../../../src/languages/rescript/tree.ts";
import { Code } from "../../../src/model/code.ts";
import type { Member, Model } from "../../../src/model/model.ts";
import { partsOf } from "../../../src/model/properties.ts";
import { hole } from "../../../src/plan/rescript/rewriter.ts";
import { narrowed, raisedBy } from "./checks.ts";
import type { Read, Reading, Scope } from "./reading.ts";

/** The variables that one pattern binds, all of whose tests run first and raise one error. */
export interface Matched {
  /** Undefined for a part of the pattern that is not understood. */
  readonly variables: readonly (readonly [Definition, Read] | undefined)[];
  readonly error: string;
}

/** Code that reads keys of a dictionary, some of them into variables, and only lays the values out. */
export function objectOf(
  reading: Reading,
  checks: Model | undefined,
  items: readonly Item[],
  outer: Scope,
  matched?: Matched,
): Model | undefined {
  const [first, second] = items;
  const tuple = first && !second && !matched && reading.tupleSwitch(first, outer);
  if (tuple) return objectOf(reading, checks, tuple.items, new Map(), tuple.matched);
  const variables = matched?.variables.flatMap((it) => (it ? [it] : [])) ?? [];
  const isUsedOnce = ([it]: readonly [Definition, Read]): boolean =>
    reading.standard.names.usesOf(it).length === 1;
  if (matched && variables.filter(isUsedOnce).length < matched.variables.length) return undefined;
  const scope = new Map([...outer, ...variables]);
  const { w, decoder } = reading;
  const { names, file } = reading.standard;
  const result = items.at(-1);
  if (!result || !isExpression(result)) return undefined;
  const reads: (Member & { node: Expression })[] = [];
  const add = (node: Expression, name: string): boolean => {
    const read = reading.read(node, scope);
    const model = read?.key === undefined ? undefined : reading.modelOf(read);
    if (model) reads.push({ name, key: read?.key, model, node });
    return model !== undefined;
  };
  const unused = new Set<Definition | undefined>();
  for (const item of items.slice(0, -1)) {
    const [binding, other] = item.kind === "let" && !item.recursive ? item.bindings : [];
    if (
      !binding?.value ||
      other ||
      binding.pattern.kind !== "variablePattern" ||
      !add(binding.value, binding.pattern.name.text)
    )
      return undefined;
    unused.add(names.definitionAt(file, binding, "value"));
  }
  const named = reads.length;
  const laysOut = (expression: Expression, name: string): boolean => {
    const node = core(expression);
    const meaning = node.kind === "identifier" ? names.resolve(file, node) : undefined;
    if (meaning?.kind === "definition" && unused.delete(meaning)) return true;
    if (isShareable(node) && !findAll(node, "identifier", "function").length) {
      const model: Model = { kind: "constant", value: w.code(expression) };
      reads.push({ name, key: undefined, model, node: expression });
      return true;
    }
    if (node.kind === "record")
      return (
        !node.spread &&
        node.fields.every((it) => !it.optional && laysOut(it.value, it.path.name.text))
      );
    const isPlain =
      is(node, "tuple", "polyVariant") ||
      (node.kind === "construct" && node.path.name.text !== "Some");
    return isPlain
      ? (strictParts(node) ?? []).every((it) => laysOut(it, name))
      : add(expression, name);
  };
  if (!laysOut(result, "value") || unused.size > 0 || !keepsOrder(reads.slice(named)))
    return undefined;
  // The pattern's tests ran before any member's own code, which must therefore come last.
  const isTest = (it: Member): boolean => onlyRaises([it.model], matched?.error);
  if (matched && !reads.slice(0, -1).every(isTest)) return undefined;

  const [only] = reads;
  if (only?.key !== undefined && only.node === result)
    return narrowed(checks, { kind: "at", path: [only.key], item: only.model });
  const { body } = decoder.lambda;
  const { type } = decoder.binding;
  const returnType =
    decoder.lambda.returnType ?? (type?.kind === "functionType" ? type.result : undefined);
  const whole = core(result);
  if (returnType && !tailsOf(body).includes(whole)) return undefined;
  const holes = reads.map(({ node, name }, index) => {
    const isPunned = node.parent?.kind === "recordField" && node.parent.start === node.start;
    return hole(node, isPunned ? [identifier(name), ": ", Code.part(index)] : Code.part(index));
  });
  const copy = (node: Node): Code => w.code(node, holes);
  const fields = whole.kind === "record" ? whole.fields : [];
  const comments = w.source.commentsAround(whole, fields);
  const entries = fields.map((it, index) => ({ code: copy(it), comments: comments[index] }));
  const shape =
    whole.kind === "record" ? Code.list("{}", entries, entries.length > 1) : copy(result);
  const build = items.length > 1 ? Code.block(items.map(copy)) : shape;
  const layout = whole.kind === "tuple" ? "positional" : "named";
  const annotation = returnType && w.code(returnType);
  return narrowed(checks, {
    kind: "object",
    layout,
    members: reads.map(({ name, key, model }) => ({ name, key, model })),
    anyInput: false,
    build,
    ...(annotation && { annotation }),
  });
}

/**
 * The compiler lifts a part of a record that needs statements, as a `switch` does, out in front of the
 * others. That matters unless every part raises the same, and runs none of the user's code.
 */
function keepsOrder(reads: readonly (Member & { node: Expression })[]): boolean {
  if (reads.length < 2 || reads.every(({ node }) => findAll(node, "switch", "block").length === 0))
    return true;
  return onlyRaises(reads.map((it) => it.model));
}

/** Whether models run none of the user's code, and raise at most one error: `error`, if that is given. */
function onlyRaises(models: readonly Model[], error?: string): boolean {
  const nodes = (model: Model): Model[] => [model, ...partsOf(model).flatMap(nodes)];
  const all = models.flatMap(nodes);
  const errors = new Set([error ?? [], all.flatMap((it) => raisedBy(it) ?? [])].flat());
  return (
    errors.size <= 1 &&
    !all.some(
      (it) =>
        it.kind === "reference" || it.kind === "fromGuard" || (it.kind === "map" && !it.neverNone),
    )
  );
}
