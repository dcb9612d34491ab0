// A helper that is given an object and a key, as `prop(json, "id", number)` is, is read where it is
// called, so that the key becomes a field.
import type * as t from "@babel/types";
import { attempt, Unsupported } from "../../../../src/findings/unsupported.ts";
import { literalOf, withoutTypes } from "../../../../src/languages/javascript/syntax.ts";
import { isWrapper } from "../../../../src/model/acceptance.ts";
import { primitive, type Model } from "../../../../src/model/model.ts";
import { resolved } from "../../../../src/model/properties.ts";
import { bodyOf } from "../../../../src/read/javascript/functions.ts";
import { samePath, startsWith, type Path } from "../../../../src/read/javascript/paths.ts";
import type { Application, Definition } from "../definition.ts";
import { Flow } from "./flow.ts";
import { giveUp, InputNames } from "./input.ts";
import type { Step, Value } from "./steps.ts";

/** The value of a call of such a helper on the part at `owner`. The helper's steps are added to the flow. */
export function keyedCall(flow: Flow, owner: Path, { node, callee }: Application): Value {
  const { from } = flow.names;
  const { round } = from;
  const helper = round.catalogue.use(from.script, callee)?.definition;
  const { fn, input, script, parameters = [], labels = [] } = helper ?? {};
  if (
    !helper ||
    !fn ||
    !input ||
    !script ||
    !takesKey(helper, node) ||
    (from.place.call?.depth ?? 0) > 4
  )
    giveUp();
  if (script !== from.script && round.planner.users.index.isReplaceable(script)) giveUp();
  const environment = new Map(from.place.call?.environment);
  for (const { id, index } of [...parameters, ...labels])
    environment.set(script.binding(id) ?? giveUp(), {
      script: from.script,
      node: node.arguments[index] ?? giveUp(),
    });
  const inside = from.inside(node, { script, environment, through: [{ script, node: fn }] });
  const names = new InputNames(
    inside,
    {
      fn,
      input: input.id,
      loose: false,
      definition: from.place.definition,
    },
    flow.names,
  );
  if (!names.bind(input.id, owner)) giveUp();

  let value: Value | undefined;
  const mark = primitive("json");
  const takeValue = (given: Value): Model => ((value = given), mark);
  const body = new Flow(names, owner, { imprecise: false, finish: giveUp }, takeValue);
  const steps = attempt(() => {
    if (body.run(bodyOf(fn), false) !== mark) giveUp();
    // What a step cannot say at the call shows only once it is applied.
    for (const it of body.steps) if (it.kind !== "read") it.apply(undefined);
    return body.steps;
  });
  if (steps instanceof Unsupported || !value || value.kind === "cast" || value.kind === "record")
    giveUp();
  if (names.loose && value.kind === "input") giveUp();
  for (const step of steps) add(flow, owner, step);
  return value;
}

/** Whether the call gives a hand-written helper a literal by which that reads its input. */
function takesKey(
  { script, input, library, parameters, role }: Definition,
  call: t.CallExpression,
): boolean {
  if (!input || input.key || library || role !== "helper") return false;
  return parameters.some(({ id, index }) => {
    const binding = script.binding(id);
    const isKey = (use: t.Node): boolean => {
      const read = script.ancestors(use).find((it) => withoutTypes(it) === it);
      return (
        read?.type === "MemberExpression" && read.computed && withoutTypes(read.property) === use
      );
    };
    return (
      !!binding &&
      literalOf(call.arguments[index]) !== undefined &&
      script.references(binding).some(isKey)
    );
  });
}

/** The helper's test that it was given an object is needed once, before any key is read. */
function add(flow: Flow, owner: Path, step: Step): void {
  if (step.kind === "read") return flow.reach([...step.path, ""], step.usesIn);
  if (step.kind === "check" && samePath(step.path, owner)) {
    const test = bareTestOf(step.apply(undefined));
    if (
      test &&
      (test.loose ? flow.isChecked(owner, "object", "array") : flow.isChecked(owner, "object"))
    )
      return;
    if (
      flow.steps.some(
        (it) => startsWith(it.path, owner) && (it.kind === "read" || it.path.length > owner.length),
      )
    )
      giveUp();
  }
  flow.push(step.kind === "result" ? step : { ...step, statement: undefined });
}

function bareTestOf(model: Model): (Model & { kind: "object" }) | undefined {
  const node = resolved(model);
  if (node?.kind === "withError" || isWrapper(node, "unchanged")) return bareTestOf(node.item);
  return node?.kind === "object" && node.members.length === 0 && node.loose !== "unchecked"
    ? node
    : undefined;
}
