import { nameApart } from "../../../src/languages/javascript/holes.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import {
  isPlainFunction,
  rangeOf,
  usesReceiver,
} from "../../../src/languages/javascript/syntax.ts";
import { Code } from "../../../src/model/code.ts";
import type { Direction, Model } from "../../../src/model/model.ts";
import { inputNames } from "../../../src/plan/javascript/declarations.ts";
import { isDefined, modelOf, type Site } from "./models.ts";
import { partsOf, type CallSketch, type Sketch } from "./sketch.ts";

/** Whether the function itself can be handed to the runtime, with no arrow around its call. */
export function isReady(site: Site, { callee, stages }: CallSketch): boolean {
  if (stages.length > 1 || stages[0]?.args.length) return false;
  if (stages.length === 0 && site.definition === undefined) return true;
  const { script } = site;
  const origin = site.migrator.users.anywhere.of(script, callee);
  if (origin?.kind !== "value" || !isPlainFunction(origin.node)) return false;
  if (origin.node.params.length !== 1 || usesReceiver(origin.node)) return false;
  let head = callee;
  while (head.type === "MemberExpression") head = head.object;
  const binding = script.binding(head);
  if (!binding || !script.isTopLevel(binding)) return false;
  const isHoisted = binding.kind === "hoisted" || binding.kind === "module";
  return (
    (isHoisted || isDefined(site, script, binding.identifier)) &&
    (origin.script === script || isDefined(site, origin.script, origin.node))
  );
}

/** A function that stays one, called as it was called. */
export function functionModel(site: Site, sketch: CallSketch): Model {
  const { migrator, script } = site;
  const { callee, direction } = sketch;
  const adapter = migrator.adapter(script);
  if (isReady(site, sketch)) return adapter.embed(site.copy(callee), direction);
  const stages = sketch.stages.length > 0 ? sketch.stages : [{ curry: undefined, args: [] }];
  const input = nameApart(inputNames[direction], namesIn(script, sketch));
  const body = stages.reduce((fn, { curry, args }, index) => {
    const given = [
      ...args.map((it) => asFunction(site, direction, it)),
      ...(index === stages.length - 1 ? [input] : []),
    ];
    return curry ? Code.call(Code.source(rangeOf(curry)), [fn, ...given]) : Code.call(fn, given);
  }, site.copy(callee));
  return adapter.embed(Code.fn([input], body), direction);
}

function asFunction(site: Site, direction: Direction, sketch: Sketch): Code {
  const { migrator, script } = site;
  if (sketch.kind === "call" && sketch.stages.length === 0) return site.copy(sketch.callee);
  const codec = Code.codec(modelOf({ ...site, directions: [direction] }, sketch));
  const input = nameApart(inputNames[direction], namesIn(script, sketch));
  return Code.fn([input], migrator.adapter(script).run(codec, input, direction));
}

function namesIn(script: Script, sketch: Sketch): string {
  const own = sketch.kind === "call" ? script.slice(sketch.callee) : "";
  return [own, ...partsOf(sketch).map((it) => namesIn(script, it))].join(" ");
}
