import { core } from "../../../src/languages/rescript/application.ts";
import { isShareable, strictParts, tailsOf } from "../../../src/languages/rescript/evaluation.ts";
import type { Definition } from "../../../src/languages/rescript/names.ts";
import type { Expression, Item, Node } from "../../../src/languages/rescript/syntax.ts";
import { findAll, is, isExpression } from "../../../src/languages/rescript/tree.ts";
import { Code } from "../../../src/model/code.ts";
import type { Member, Model } from "../../../src/model/model.ts";
import { partsOf } from "../../../src/model/properties.ts";
import { hole } from "../../../src/plan/rescript/rewriter.ts";
import { narrowed, raisedBy } from "./checks.ts";
import type { Reading, Scope } from "./reading.ts";

/** Code that reads keys of a dictionary, some of them into variables, and only lays the values out. */
export function objectOf(
  reading: Reading,
  checks: Model | undefined,
  items: readonly Item[],
  scope: Scope,
): Model | undefined {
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

  const [only] = reads;
  if (only?.key !== undefined && only.node === result)
    return narrowed(checks, { kind: "at", path: [only.key], item: only.model });
  const { returnType, body } = decoder.lambda;
  const whole = core(result);
  if (returnType && !tailsOf(body).includes(whole)) return undefined;
  const holes = reads.map(({ node }, index) => hole(node, Code.part(index)));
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
  const nodes = (model: Model): Model[] => [model, ...partsOf(model).flatMap(nodes)];
  const all = reads.flatMap((it) => nodes(it.model));
  const errors = new Set(all.flatMap((it) => raisedBy(it) ?? []));
  return (
    errors.size <= 1 &&
    !all.some(
      (it) =>
        it.kind === "reference" || it.kind === "fromGuard" || (it.kind === "map" && !it.neverNone),
    )
  );
}
