import { isDeepStrictEqual } from "node:util";
import { call, runtimeCall } from "../../../src/languages/javascript/compose.ts";
import { printModel } from "../../../src/emit/javascript/model.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { deferredTarget, wrap, type Deferred, type Model } from "../../../src/model/model.ts";
import { subjectOf } from "../../../src/model/naming.ts";
import { markRejectsNull } from "../meanings.ts";
import type { Definition } from "./definitions.ts";
import type { Migrator } from "./migrator.ts";
import { mirrorEach } from "./mirror.ts";
import { isDefined, modelOf, stopEarly, type Site } from "./models.ts";
import { argumentsOf, type CallSketch, type InlinedSketch, type Sketch } from "./sketch.ts";
import { functionModel, isReady } from "./user-functions.ts";

/** Stands for a definition that is not built yet, of which it is known that it is never None. */
const outline: Model = { kind: "tuple", items: [] };

/** A call of another type's function becomes that type's codec, where the codec can be named. */
export function callModel(site: Site, sketch: CallSketch): Model {
  const fallback = functionModel(site, sketch);
  const definition = site.migrator.calledBy(site.script, sketch);
  return definition ? reference(site, definition, sketch, argumentsOf(sketch), fallback) : fallback;
}

export function pairModel(site: Site, decode: Sketch, encode: Sketch): Model {
  if (decode.kind === "call" && encode.kind === "inlined") return enumModel(site, decode, encode);
  const { migrator, script, buffer } = site;
  const coders = [
    modelOf({ ...site, directions: ["decode"] }, decode),
    modelOf({ ...site, directions: ["encode"] }, encode),
  ];
  const both: Deferred = () =>
    runtimeCall(
      buffer,
      "codec",
      coders.map((it) => printModel(it, buffer)),
    );
  const apart: Model = { kind: "reference", code: both, target: {} };
  if (decode.kind !== "call" || encode.kind !== "call") return apart;
  const definition = migrator.calledBy(script, decode);
  if (definition && definition === migrator.calledBy(script, encode)) {
    return reference(
      site,
      definition,
      decode,
      mirrorEach(argumentsOf(decode), argumentsOf(encode)),
      apart,
    );
  }
  if (![decode, encode].every((it) => isReady(site, it) && !migrator.calledBy(script, it)))
    return apart;
  const key = [decode, encode].map((it) => script.slice(it.callee)).join();
  return {
    ...apart,
    code: () => site.share?.(key, nameOfPair(script.slice(decode.callee)), both) ?? both(),
  };
}

/** The enum's own codec, if that writes each case as the code that the compiler put in its place. */
function enumModel(site: Site, decode: CallSketch, encode: InlinedSketch): Model {
  const { migrator, script } = site;
  const definition = migrator.calledBy(script, decode);
  const shape = shapeOf(migrator, script, decode);
  const isMirrored =
    shape.kind === "variant" &&
    shape.cases.every(
      ({ tag, layout }) =>
        layout.kind === "constant" &&
        isDeepStrictEqual(encode.write(layout.value), shape.form === "array" ? [tag] : tag),
    );
  if (!definition || !isMirrored) return modelOf(site, encode);
  const own = modelOf(site, shape);
  const isUsable = definition.coders.length > 1 && argumentsOf(decode).length === 0;
  return isUsable ? reference(site, definition, decode, [], own) : own;
}

/** `roleCodec` for `decoderRole`, `codecRole[1]`, or what the compiler calls `roleCodec_1`. */
function nameOfPair(decoder: string): string {
  const [, name = ""] = /(\w+?)(?:_1|\[1\]|\$\d+)*$/.exec(decoder) ?? [];
  const subject = subjectOf(name.replace(/^(decoder|codec)(?![a-z])|Codec$/g, ""));
  return `${/^[a-z]/i.test(subject) ? subject : "custom"}Codec`;
}

function reference(
  site: Site,
  definition: Definition,
  { callee }: CallSketch,
  sketches: readonly Sketch[],
  fallback: Model,
): Model {
  const { migrator, script, buffer } = site;
  stopEarly(site, sketches);
  const args = sketches.map((it) => modelOf(site, it));
  const named: Deferred = () => {
    const name = migrator.routes.name(script, callee, definition);
    return args.length === 0
      ? name
      : call(
          buffer.style,
          name,
          args.map((it) => printModel(it, buffer)),
        );
  };
  const code: Deferred = () => {
    if (!definition.model || !migrator.routes.canName(script, callee, definition))
      return printModel(fallback, buffer);
    if (isDefined(site, definition.script, definition.statement)) return named();
    return printModel(wrap("lazy", { kind: "reference", code: named, target: {} }), buffer);
  };
  const isSolid = rejectsNull(shapeOf(migrator, definition.script, definition.sketch));
  const model: Model = {
    kind: "reference",
    code,
    target: deferredTarget(() => definition.model ?? (isSolid ? outline : undefined)),
  };
  return isSolid ? markRejectsNull(model) : model;
}

/** What a decoder reads, behind any other names for a type. */
function shapeOf(
  migrator: Migrator,
  script: Script,
  sketch: Sketch,
  seen: readonly Sketch[] = [],
): Sketch {
  if (sketch.kind === "pair") return shapeOf(migrator, script, sketch.decode, seen);
  const next =
    sketch.kind === "call" && !seen.includes(sketch) && migrator.calledBy(script, sketch);
  return next ? shapeOf(migrator, next.script, next.sketch, [...seen, sketch]) : sketch;
}

function rejectsNull(shape: Sketch): boolean {
  if (shape.kind !== "builtin") return ["record", "tuple", "variant"].includes(shape.kind);
  return !["json", "magic", "unit", "option", "null", "falseable"].includes(shape.name);
}
