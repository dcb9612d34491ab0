// A choice between results by a string in one field, as a variant.
import type * as t from "@babel/types";
import {
  alwaysExits,
  statementsOf,
  stringOf,
} from "../../../../src/languages/javascript/syntax.ts";
import { Code } from "../../../../src/model/code.ts";
import { pipe, wrap, type Case, type Model } from "../../../../src/model/model.ts";
import { objectOf } from "../../../../src/model/values.ts";
import { samePath, type Path } from "../../../../src/read/javascript/paths.ts";
import { refusalOf } from "../../../../src/read/javascript/throws.ts";
import type { Flow } from "./flow.ts";
import { giveUp, keyFor } from "./input.ts";
import { errorOf, isSealed } from "./own-errors.ts";

interface Choice {
  /** Where the tag is. */
  readonly path: Path;
  readonly arms: readonly {
    readonly tags: readonly string[];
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

  const cases = arms.flatMap(({ tags: own, body }) =>
    own.map((tag): Case => {
      const branch = flow.branch(root);
      branch.assume(root, wrap("unchanged", objectOf([])));
      branch.assume(path, { kind: "literal", values: [tag] });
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
    stringOf(first.test.right),
    statementsOf(first.consequent),
  ];
  if (!path || tag === undefined || !alwaysExits(body)) return undefined;
  const others = first.alternate ? statementsOf(first.alternate) : [];
  const otherwise = alwaysExits(others) ? others : [...others, ...rest];
  const next = choiceOf(flow, otherwise);
  const arm = { tags: [tag], body };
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
  for (const it of cases) {
    const [only, second] = it.consequent;
    const body = only && !second ? statementsOf(only) : it.consequent;
    if (!it.test)
      return path && it === cases.at(-1) && tags.length === 0
        ? { path, arms, otherwise: body }
        : undefined;
    tags.push(stringOf(it.test) ?? giveUp());
    if (body.length === 0) continue;
    if (!alwaysExits(body)) return undefined;
    arms.push({ tags, body });
    tags = [];
  }
  return path && tags.length === 0 ? { path, arms, otherwise: rest } : undefined;
}
