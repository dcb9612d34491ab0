// A choice between results by a string in one field, as a variant.
import type * as t from "@babel/types";
import {
  alwaysExits,
  literalOf,
  statementsOf,
} from "../../../../src/languages/javascript/syntax.ts";
import { Code } from "../../../../src/model/code.ts";
import { pipe, wrap, type Case, type Model } from "../../../../src/model/model.ts";
import { objectOf } from "../../../../src/model/values.ts";
import { constantValue, isEnumMember, tagOf } from "../../../../src/read/javascript/constants.ts";
import { samePath, type Path } from "../../../../src/read/javascript/paths.ts";
import { refusalOf } from "../../../../src/read/javascript/throws.ts";
import type { Flow } from "./flow.ts";
import { giveUp, InputNames, keyFor } from "./input.ts";
import { errorOf, isSealed } from "./own-errors.ts";

interface Choice {
  /** Where the tag is. */
  readonly path: Path;
  readonly arms: readonly {
    readonly tags: readonly string[];
    /** The same, as they are written. */
    readonly labels: readonly t.Node[];
    readonly body: readonly t.Statement[];
  }[];
  /** What runs for any other tag. */
  readonly otherwise: readonly t.Statement[];
}

/** The model of statements that start with a `switch` or a chain of `if` on a tag, and refuse every other. */
export function variantOf(flow: Flow, statements: readonly t.Statement[]): Model {
  const { names, root } = flow;
  const { path, arms, otherwise } = choiceOf(flow, statements) ?? giveUp();
  const tagKey = path.at(-1) ?? "";
  const tags = arms.flatMap((it) => it.tags);
  const thrown = refusalOf(names.from, otherwise) ?? giveUp();
  const isPlain = (key: string): boolean =>
    keyFor(key) === key && !(key in []) && !(key in String.prototype) && !/^\d+$/.test(key);
  if (
    arms.length < 2 ||
    new Set(tags).size < tags.length ||
    !samePath(path.slice(0, -1), root) ||
    !isPlain(tagKey) ||
    tags.includes("__proto__")
  )
    giveUp();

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

function choiceOf(flow: Flow, [first, ...rest]: readonly t.Statement[]): Choice | undefined {
  if (first?.type === "SwitchStatement") return switchOf(flow, first, rest);
  if (
    first?.type !== "IfStatement" ||
    first.test.type !== "BinaryExpression" ||
    first.test.operator !== "==="
  )
    return undefined;
  const [path, tag, body] = [
    flow.names.pathOf(first.test.left),
    tagOf(flow.names.from, first.test.right),
    statementsOf(first.consequent),
  ];
  if (!path || tag === undefined || !alwaysExits(body)) return undefined;
  const others = first.alternate ? statementsOf(first.alternate) : [];
  const otherwise = alwaysExits(others) ? others : [...others, ...rest];
  const next = choiceOf(flow, otherwise);
  const arm = { tags: [tag], labels: [first.test.right], body };
  return next && samePath(next.path, path)
    ? { ...next, arms: [arm, ...next.arms] }
    : { path, arms: [arm], otherwise };
}

function switchOf(
  { names }: Flow,
  { discriminant, cases }: t.SwitchStatement,
  rest: readonly t.Statement[],
): Choice | undefined {
  const path = names.pathOf(discriminant);
  const arms: Choice["arms"][number][] = [];
  let tags: string[] = [];
  let labels: t.Node[] = [];
  for (const it of cases) {
    const [only, second] = it.consequent;
    const body = only && !second ? statementsOf(only) : it.consequent;
    if (!it.test)
      return path && it === cases.at(-1) && tags.length === 0
        ? { path, arms, otherwise: body }
        : undefined;
    tags.push(tagOf(names.from, it.test) ?? giveUp());
    labels.push(it.test);
    if (body.length === 0) continue;
    if (!alwaysExits(body)) return undefined;
    arms.push({ tags, labels, body });
    [tags, labels] = [[], []];
  }
  return path && tags.length === 0 ? { path, arms, otherwise: rest } : undefined;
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
