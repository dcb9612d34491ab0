// Ways to read one value, each tried if the last has failed, as a `oneOf`.
import type * as t from "@babel/types";
import { alwaysExits, statementsOf } from "../../../../src/languages/javascript/syntax.ts";
import { pipe, wrap, type Model } from "../../../../src/model/model.ts";
import { formOf } from "../../../../src/model/properties.ts";
import { oneOf } from "../../../../src/model/values.ts";
import { factsOf } from "../../../../src/read/javascript/claims.ts";
import { keepsType, modelOfFacts } from "../../../../src/read/javascript/facts.ts";
import { samePath } from "../../../../src/read/javascript/paths.ts";
import { soleResult } from "../../../../src/read/javascript/statements.ts";
import { refusalOf } from "../../../../src/read/javascript/throws.ts";
import { scopeOf } from "./conditions.ts";
import type { Flow } from "./flow.ts";
import { giveUp } from "./input.ts";
import { errorOf, isSealed } from "./own-errors.ts";

/** The model of statements that start with such ways. The last way, or a `throw`, gives the error. */
export function alternativesOf(flow: Flow, statements: readonly t.Statement[]): Model {
  const { names, root } = flow;
  const ways: Model[] = [];
  for (const statement of statements) {
    const way = attemptOf(flow, statement) ?? acceptanceOf(flow, statement);
    if (!way) break;
    ways.push(way);
  }
  if (ways.length === 0) giveUp();
  const rest = statements.slice(ways.length);
  const thrown = refusalOf(names.from, rest);
  const last = thrown ? undefined : flow.branch(root).run(rest, false);
  if (last && (formOf(last) === "reader" || !isSealed(names, last))) giveUp();
  const item = oneOf(last ? [...ways, last] : ways);
  const model: Model = thrown
    ? { kind: "withError", item, ...errorOf(names, root, { node: thrown }, true) }
    : item;
  const step = flow.push({ kind: "result", path: root, apply: (before) => pipe(before, model) });
  return flow.modelOf({ kind: "result", step });
}

/** `try { return decode(json); } catch {}` */
function attemptOf(flow: Flow, statement: t.Statement): Model | undefined {
  if (statement.type !== "TryStatement") return undefined;
  const { block, handler, finalizer } = statement;
  const isSilent = handler?.body.body.length === 0 && !finalizer?.body.length;
  if (!isSilent || !alwaysExits(block.body)) return undefined;
  const model = flow.branch(flow.root).run(block.body, false);
  return formOf(model) === "reader" ? giveUp() : wrap("catching", model);
}

/** `if (typeof json === "string") return json;` */
function acceptanceOf({ names, root }: Flow, statement: t.Statement): Model | undefined {
  if (statement.type !== "IfStatement" || statement.alternate) return undefined;
  const result = soleResult(statementsOf(statement.consequent));
  const path = result && result.type !== "TSAsExpression" && names.pathOf(result);
  if (!path || !samePath(path, root)) return undefined;
  const facts = factsOf({ node: statement.test, holds: true }, scopeOf(names, root));
  const model = facts?.some((it) => it.kind === "present")
    ? undefined
    : facts && modelOfFacts(facts);
  return model && keepsType(model) ? model : undefined;
}
