import { innerOf, reached, seen, type Part, type Seen, type Sketch } from "./sketch.ts";

export type JsonType = "string" | "array" | "object" | "scalar";

const words = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

/** These read and write just the JSON that the codec inside them does. */
const transparent = words(`lazy defer recursive map transform wrap refine refineBy required some
  withError withMessage withDefault withDefaultBy withEagerDefault asDecoder asEncoder
  undefinedAsAbsent keyOrder`);
/** These hand their input on too, but also take null, or nothing at all. */
const nullable = words(`nullable option nullish falseable absentAsNull withDefaultOrNull optional
  optionOrAbsent optionalOrNull optionalOrNullish maybe orUndefined ifDefined orAbsent evenIfAbsent`);
const forgiving = words("lenient lenientOrNull withFallback withFallbackBy");
const omitting = words(
  "optional optionalOrNull optionalOrNullish maybe orUndefined ifDefined orAbsent lenient constant",
);
const passingAbsence = words("map transform refine refineBy some withError withMessage");

const byType: Readonly<Record<JsonType, ReadonlySet<string>>> = {
  string: words("string date anyDate char enum literal"),
  array: words("array list pairList tuple looseTuple tuple2 tuple3 tuple4"),
  object: words("dict"),
  scalar: words("number float int safeInt int32 wrappingInt boolean bool nullAs literal"),
};
const types: readonly JsonType[] = ["string", "array", "object", "scalar"];

const nameOf = (node: Seen): string => (node.kind === "combinator" ? node.name : "");

function through(...sets: ReadonlySet<string>[]): (node: Seen) => readonly Sketch[] {
  return (node) => {
    if (!sets.some((it) => it.has(nameOf(node)))) return [];
    return unions.has(nameOf(node)) ? innerOf(node) : innerOf(node).slice(0, 1);
  };
}

const unions = words("oneOf codec");
const handedOn = through(transparent, nullable, forgiving, unions);

/** The codecs that get the very input that this one gets, itself among them. */
export function sharingInput(sketch: Sketch): Seen[] {
  return reached([sketch], handedOn);
}

/** The codecs that decide whether this one accepts an input that is not null. */
export function deciders(sketch: Sketch): Seen[] {
  const next = through(transparent, nullable, unions);
  return reached([sketch], next).filter((it) => next(it).length === 0);
}

/** The types of JSON that a decider may accept, in whatever form its variants come to have. */
export function typesOf(node: Seen): readonly JsonType[] {
  if (node.kind === "object") return ["object"];
  const known = types.filter((type) => byType[type].has(nameOf(node)));
  return known.length > 0 ? known : types;
}

/** The keys of parts that stand in one object, or undefined if there may be others. */
export function keysOf(parts: readonly Part[], open: readonly Seen[] = []): string[] | undefined {
  const keys = parts.map(({ role, key, codec }) => {
    if (key !== undefined) return [key];
    if (role === "field" || role === "rest") return undefined;
    const inner = reached([codec], through(transparent)).at(-1);
    if (inner?.kind !== "object" || open.includes(inner)) return undefined;
    return keysOf(inner.parts, [...open, inner]);
  });
  return keys.every((it) => it !== undefined) ? keys.flat() : undefined;
}

/** Whether it writes nothing for some value. In an array that becomes null. */
export function mayWriteNothing(sketch: Sketch): boolean {
  return sharingInput(sketch).some((it) => omitting.has(nameOf(it)));
}

export function readsAbsence(sketch: Sketch): boolean {
  return reached([sketch], through(passingAbsence))
    .map(nameOf)
    .some((name) => omitting.has(name) || /^with(Default|Fallback)/.test(name));
}

const inert = words(`json unchecked lazy defer recursive required some wrap nullable option optional
  optionOrAbsent optionalOrNull optionalOrNullish nullish lenient lenientOrNull`);

/** Whether decoding with it runs none of the user's code, and so has no effect and no message. */
export function isDeclarative(sketch: Sketch): boolean {
  const operands = (node: Seen): readonly Sketch[] => {
    if (/^(literal|enum|nullAs)$/.test(nameOf(node))) return [];
    return inert.has(nameOf(node)) ? innerOf(node).slice(0, 1) : innerOf(node);
  };
  return reached([seen(sketch)], operands).every((node) => {
    if (node.kind === "variant") return node.cases !== undefined && !node.isWorded;
    const name = nameOf(node);
    const isPlain = inert.has(name) || unions.has(name) || types.some((it) => byType[it].has(name));
    return node.kind === "object" || isPlain;
  });
}
