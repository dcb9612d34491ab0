import type * as t from "@babel/types";
import type { Observation } from "../../../src/findings/finding.ts";
import {
  constantsComparedAt,
  isDefined,
  returnedBy,
} from "../../../src/languages/javascript/evaluation.ts";
import { nameApart } from "../../../src/languages/javascript/holes.ts";
import { alwaysExits, descendants, isFunction } from "../../../src/languages/javascript/syntax.ts";
import type { Model, Seen } from "../../../src/model/model.ts";
import { finding } from "../../../src/plan/findings.ts";
import { siteOf } from "../../../src/plan/javascript/planner.ts";
import { swallowedErrors } from "../quirks.ts";
import type { Reading } from "./reading.ts";

export function factsOf(fn: t.Function | undefined): Seen {
  return fn ? factsIn(fn.body.type === "BlockStatement" ? fn.body.body : fn.body) : {};
}

/** What can be seen of a function from its statements, or from the expression that it returns. */
export function factsIn(body: readonly t.Statement[] | t.Node): Seen {
  const roots = "type" in body ? [body] : body;
  const neverNone =
    "type" in body
      ? isDefined(body)
      : alwaysExits(body) &&
        body
          .filter((it) => !isFunction(it))
          .flatMap(returnedBy)
          .every((it) => it && isDefined(it));
  return { neverNone, hints: roots.flatMap((it) => descendants(it)).flatMap(constantsComparedAt) };
}

/** A name for a new parameter or variable that nothing in the code uses, and that `taken` lacks. */
export function localName(
  base: string,
  code: t.Node,
  reading: Reading,
  taken: readonly string[] = [],
): string {
  const { script, temporaries, readers } = reading;
  const variables = temporaries.expanded(code).filter((it) => script.isVariable(it));
  return nameApart(base, ...taken, ...[...readers.values(), ...variables].map((it) => it.name));
}

/** A notice where a model reads a wrong value as None or as a default. */
export function swallowed({ script }: Reading, node: t.Node, model: Model): Observation[] {
  const message = swallowedErrors([model]);
  return message === undefined ? [] : [finding(siteOf(script, node), "swallowed-error", message)];
}
