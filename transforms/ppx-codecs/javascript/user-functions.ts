import type { Doc } from "prettier";
import { arrow, call } from "../../../src/languages/javascript/compose.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import {
  isPlainFunction,
  rangeOf,
  usesReceiver,
} from "../../../src/languages/javascript/syntax.ts";
import type { Deferred, Model } from "../../../src/model/model.ts";
import type { Direction } from "../functions.ts";
import { isDefined, modelOf, type Site } from "./models.ts";
import { nameApart } from "./naming.ts";
import { partsOf, type CallSketch, type Sketch } from "./sketch.ts";
import { adapted, inputNames, runCodec } from "./spelling.ts";

/** Whether the function itself can be handed to the runtime, with no arrow around its call. */
export function isReady(site: Site, { callee, stages }: CallSketch): boolean {
  if (stages.length > 1 || stages[0]?.args.length) return false;
  if (stages.length === 0 && site.definition === undefined) return true;
  const { script } = site;
  const origin = site.migrator.survey.anywhere.of(script, callee);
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
  const { script, buffer } = site;
  const { callee, direction } = sketch;
  const name = site.copy(callee);
  if (isReady(site, sketch)) return adapted(buffer, direction, name);
  const stages = (sketch.stages.length > 0 ? sketch.stages : [{ curry: undefined, args: [] }]).map(
    ({ curry, args }) => ({ curry, args: args.map((it) => asFunction(site, direction, it)) }),
  );
  const input = nameApart(inputNames[direction], namesIn(script, sketch));
  const body = (): Doc =>
    stages.reduce((fn, { curry, args }, index) => {
      const docs = [...args.map((code) => code()), ...(index === stages.length - 1 ? [input] : [])];
      return curry
        ? call(buffer.style, buffer.copy(rangeOf(curry)), [fn, ...docs])
        : call(buffer.style, fn, docs);
    }, name());
  return adapted(buffer, direction, () => arrow(buffer.style, [input], body()));
}

function asFunction(site: Site, direction: Direction, sketch: Sketch): Deferred {
  const { migrator, script, buffer } = site;
  if (sketch.kind === "call" && sketch.stages.length === 0) return site.copy(sketch.callee);
  const model = modelOf({ ...site, directions: [direction] }, sketch);
  const numericTags = migrator.eras.hasNumericTags(script);
  const input = nameApart(inputNames[direction], namesIn(script, sketch));
  return () => arrow(buffer.style, [input], runCodec(buffer, direction, model, input, numericTags));
}

function namesIn(script: Script, sketch: Sketch): string {
  const own = sketch.kind === "call" ? script.slice(sketch.callee) : "";
  return [own, ...partsOf(sketch).map((it) => namesIn(script, it))].join(" ");
}
