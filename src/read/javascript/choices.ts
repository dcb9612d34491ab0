// A choice between statements by a string, written as a `switch` or as a chain of `if`.
import type * as t from "@babel/types";
import type { SourceContext } from "../../languages/javascript/modules/origins.ts";
import { alwaysExits, statementsOf } from "../../languages/javascript/syntax.ts";
import { split } from "./claims.ts";
import { tagOf } from "./constants.ts";

export interface Choice {
  /** The expression that holds the tag. */
  readonly subject: t.Node;
  /** Each leaves its function. No two have a tag in common. */
  readonly arms: readonly ChoiceArm[];
  /** What runs for any other tag. */
  readonly otherwise: readonly t.Statement[];
}

export interface ChoiceArm {
  readonly tags: readonly string[];
  /** The tags as they are written. */
  readonly labels: readonly t.Node[];
  readonly body: readonly t.Statement[];
}

/** The choice that some statements start with. `isSame` tells whether two expressions hold one value. */
export function choiceOf(
  at: SourceContext,
  statements: readonly t.Statement[],
  isSame: (a: t.Node, b: t.Node) => boolean,
): Choice | undefined {
  const armOf = (
    labels: readonly t.Node[],
    body: readonly t.Statement[],
  ): ChoiceArm | undefined => {
    const tags = labels.flatMap((it) => tagOf(at, it) ?? []);
    return tags.length === labels.length && alwaysExits(body) ? { tags, labels, body } : undefined;
  };

  function ofSwitch(
    { discriminant: subject, cases }: t.SwitchStatement,
    rest: readonly t.Statement[],
  ): Choice | undefined {
    const arms: ChoiceArm[] = [];
    let labels: t.Node[] = [];
    for (const it of cases) {
      const [only, second] = it.consequent;
      const body = only && !second ? statementsOf(only) : it.consequent;
      if (!it.test)
        return it === cases.at(-1) && labels.length === 0
          ? { subject, arms, otherwise: body }
          : undefined;
      labels.push(it.test);
      if (body.length === 0) continue;
      const arm = armOf(labels, body);
      if (!arm) return undefined;
      arms.push(arm);
      labels = [];
    }
    return labels.length === 0 ? { subject, arms, otherwise: rest } : undefined;
  }

  function read([first, ...rest]: readonly t.Statement[]): Choice | undefined {
    if (first?.type === "SwitchStatement") return ofSwitch(first, rest);
    if (first?.type !== "IfStatement") return undefined;
    const tests = split({ node: first.test, holds: true }, false).map(({ node, holds }) =>
      node.type === "BinaryExpression" && node.operator === "===" && holds ? node : undefined,
    );
    const subject = tests[0]?.left;
    const labels = tests.flatMap((it) =>
      it && subject && isSame(it.left, subject) ? it.right : [],
    );
    const arm = labels.length === tests.length && armOf(labels, statementsOf(first.consequent));
    if (!subject || !arm) return undefined;
    const others = first.alternate ? statementsOf(first.alternate) : [];
    const otherwise = alwaysExits(others) ? others : [...others, ...rest];
    const next = read(otherwise);
    return next && isSame(next.subject, subject)
      ? { subject, arms: [arm, ...next.arms], otherwise: next.otherwise }
      : { subject, arms: [arm], otherwise };
  }

  // An arm may call a function that is declared below the choice.
  const choice = statements.some((it) => it.type === "FunctionDeclaration")
    ? undefined
    : read(statements);
  const tags = choice?.arms.flatMap((it) => it.tags) ?? [];
  return new Set([...tags, "__proto__"]).size > tags.length ? choice : undefined;
}
