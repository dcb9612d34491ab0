import { isDeepStrictEqual } from "node:util";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { rangeOf } from "../../../src/languages/javascript/syntax.ts";
import { Code } from "../../../src/model/code.ts";
import { reference, type Model } from "../../../src/model/model.ts";
import { subjectOf } from "../../../src/model/naming.ts";
import type { Definition } from "./definitions.ts";
import type { Migrator } from "./migrator.ts";
import { mirrorEach } from "./mirror.ts";
import { modelOf, stopEarly, type Site } from "./models.ts";
import { argumentsOf, type CallSketch, type InlinedSketch, type Sketch } from "./sketch.ts";
import { functionModel, isReady } from "./user-functions.ts";

/** What stands for a definition that is not built yet, where it is known never to give None. */
export function outlineOf(migrator: Migrator, { script, sketch }: Definition): Model | undefined {
  return rejectsNull(shapeOf(migrator, script, sketch)) ? { kind: "tuple", items: [] } : undefined;
}

/** A call of another type's function becomes that type's codec, where the codec can be named. */
export function callModel(site: Site, sketch: CallSketch): Model {
  const fallback = (): Model => functionModel(site, sketch);
  const definition = site.migrator.calledBy(site.script, sketch);
  return definition
    ? referenceTo(site, definition, sketch, argumentsOf(sketch), fallback)
    : fallback();
}

export function pairModel(site: Site, decode: Sketch, encode: Sketch): Model {
  if (decode.kind === "call" && encode.kind === "inlined") return enumModel(site, decode, encode);
  const { migrator, script, shared } = site;
  const apart = (): Model => ({
    kind: "codec",
    items: [
      modelOf({ ...site, directions: ["decode"] }, decode),
      modelOf({ ...site, directions: ["encode"] }, encode),
    ],
  });
  if (decode.kind !== "call" || encode.kind !== "call") return apart();
  const definition = migrator.calledBy(script, decode);
  if (definition && definition === migrator.calledBy(script, encode))
    return referenceTo(
      site,
      definition,
      decode,
      mirrorEach(argumentsOf(decode), argumentsOf(encode)),
      apart,
    );
  const isAtTop = site.definition && script.isTopLevel(site.definition.coders[0].binding);
  if (
    !isAtTop ||
    ![decode, encode].every((it) => isReady(site, it) && !migrator.calledBy(script, it))
  )
    return apart();
  const key = [decode, encode].map((it) => script.slice(it.callee)).join();
  const name = nameOfPair(script.slice(decode.callee));
  const link = shared.get(key) ?? { kind: "hoisted", name, model: apart(), ...rangeOf(site.node) };
  shared.set(key, link);
  return reference(link);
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
  return isUsable ? referenceTo(site, definition, decode, [], () => own) : own;
}

/** `roleCodec` for `decoderRole`, `codecRole[1]`, or what the compiler calls `roleCodec_1`. */
function nameOfPair(decoder: string): string {
  const [, name = ""] = /(\w+?)(?:_1|\[1\]|\$\d+)*$/.exec(decoder) ?? [];
  const subject = subjectOf(name.replace(/^(decoder|codec)(?![a-z])|Codec$/g, ""));
  return `${/^[a-z]/i.test(subject) ? subject : "custom"}Codec`;
}

function referenceTo(
  site: Site,
  definition: Definition,
  { callee }: CallSketch,
  sketches: readonly Sketch[],
  fallback: () => Model,
): Model {
  const { migrator, script } = site;
  stopEarly(site, sketches);
  const args = sketches.map((it) => Code.codec(modelOf(site, it)));
  const use = migrator.useAt(script, callee);
  const model = use
    ? migrator.planner.reference(script, use, args, site.definition?.statement)
    : fallback();
  // Whether or not the codec can be named, the ladder has shown what it makes of null.
  const outline = outlineOf(migrator, definition);
  const target = use?.definition.target ?? { model: outline };
  return { ...reference(Code.codec(model), target), rejectsNull: outline !== undefined };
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
