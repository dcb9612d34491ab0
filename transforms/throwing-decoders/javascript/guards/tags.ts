// A choice between results by a string in one field, as a variant.
import type * as t from "@babel/types";
import { literalOf } from "../../../../src/languages/javascript/syntax.ts";
import { Code } from "../../../../src/model/code.ts";
import { pipe, wrap, type Case, type Model } from "../../../../src/model/model.ts";
import { objectOf } from "../../../../src/model/values.ts";
import { choiceOf } from "../../../../src/read/javascript/choices.ts";
import { constantValue, isEnumMember } from "../../../../src/read/javascript/constants.ts";
import { samePath } from "../../../../src/read/javascript/paths.ts";
import { refusalOf } from "../../../../src/read/javascript/throws.ts";
import type { Flow } from "./flow.ts";
import { giveUp, InputNames, keyFor } from "./input.ts";
import { errorOf, isSealed } from "./own-errors.ts";

/** The model of statements that start with a `switch` or a chain of `if` on a tag, and refuse every other. */
export function variantOf(flow: Flow, statements: readonly t.Statement[]): Model {
  const { names, root } = flow;
  const isSame = (a: t.Node, b: t.Node): boolean =>
    JSON.stringify(names.pathOf(a)) === JSON.stringify(names.pathOf(b));
  const { subject, arms, otherwise } = choiceOf(names.from, statements, isSame) ?? giveUp();
  const path = names.pathOf(subject) ?? giveUp();
  const tagKey = path.at(-1) ?? "";
  const tags = arms.flatMap((it) => it.tags);
  const thrown = refusalOf(names.from, otherwise) ?? giveUp();
  const isPlain = (key: string): boolean =>
    keyFor(key) === key && !(key in []) && !(key in String.prototype) && !/^\d+$/.test(key);
  if (arms.length < 2 || !samePath(path.slice(0, -1), root) || !isPlain(tagKey)) giveUp();

  const cases = arms.flatMap(({ tags: own, labels, body }) =>
    own.map((tag, index): Case => {
      const branch = flow.branch(root);
      branch.assume(root, wrap("unchanged", objectOf([])));
      branch.assume(path, literalsOf(names, labels.slice(index, index + 1)));
      const model = own.length > 1 && body.length > 1 ? giveUp() : branch.run(body, false);
      return { tag, parts: [{ key: undefined, model }], build: Code.part(0) };
    }),
  );
  const variant: Model = { kind: "variant", forms: ["tagged"], tagKey, cases };
  if (!isSealed(names, variant)) giveUp();
  const error = errorOf(names, path, { node: thrown }, true);
  const tag: Model = { kind: "withError", item: { kind: "literal", values: tags }, ...error };
  // An error that tells of the tag is made where the tag is at hand.
  const checksTag = error.namesValue || !flow.isChecked(root, "object", "array");
  if (checksTag) flow.push({ kind: "check", path, apply: (before) => pipe(before, tag) });
  const refusing: Model = checksTag ? variant : { kind: "withError", item: variant, ...error };
  // The type of what these checks give is of no account.
  const { imprecise } = flow.shared;
  const checks = flow.steps.length > 0 ? flow.modelOf({ kind: "input", path: root }) : undefined;
  flow.shared.imprecise = imprecise;
  return pipe(checks, refusing);
}

/** Takes in `switch (part) { case A: case B: break; default: throw ... }`. */
export function checkAmong(flow: Flow, { discriminant, cases }: t.SwitchStatement): void {
  const { names } = flow;
  const path = names.pathOf(discriminant) ?? giveUp();
  const [last, ...others] = cases.toReversed();
  const thrown = (last && !last.test && refusalOf(names.from, last.consequent)) || giveUp();
  const isIdle = (it: t.SwitchCase, index: number): boolean =>
    it.consequent.length === 0
      ? index > 0
      : it.consequent.every((only) => only.type === "BreakStatement" && !only.label);
  if (others.length === 0 || !others.every(isIdle)) giveUp();
  const item = literalsOf(
    names,
    others.toReversed().map((it) => it.test ?? giveUp()),
  );
  const model: Model = { kind: "withError", item, ...errorOf(names, path, { node: thrown }, true) };
  flow.push({ kind: "check", path, apply: (before) => pipe(before, model) });
}

/** A decoder of just these values. A member of an enum goes on being named, as that gives the value its type. */
function literalsOf({ from, subject }: InputNames, labels: readonly t.Node[]): Model {
  const values = labels.map((it) => {
    const value = literalOf(it) === undefined ? constantValue(from, it) : literalOf(it);
    return value === undefined ? giveUp() : value;
  });
  const isNamed = (it: t.Node): boolean => it.type === "MemberExpression";
  if (!labels.some(isNamed)) return { kind: "literal", values };
  const top = from.script.topStatement(subject.fn);
  const spellings = labels.map((it, index) =>
    !isNamed(it)
      ? Code.literal(values[index] ?? null)
      : isEnumMember(from, it, top)
        ? from.code(it)
        : giveUp(),
  );
  return { kind: "literal", values, spellings };
}
