import type { Sketch } from "./sketch.ts";

/** A decoder and an encoder as one, as deep as their shapes agree. Below that they are a pair. */
export function mirror(decode: Sketch, encode: Sketch): Sketch {
  return joined(decode, encode) ?? { kind: "pair", decode, encode };
}

export function mirrorEach(decoders: readonly Sketch[], encoders: readonly Sketch[]): Sketch[] {
  return decoders.map((it, index) => mirror(it, encoders[index] ?? it));
}

function joined(decode: Sketch, encode: Sketch): Sketch | undefined {
  if (decode.kind === "builtin" && encode.kind === "builtin" && decode.name === encode.name) {
    return { ...decode, args: mirrorEach(decode.args, encode.args) };
  }
  if (decode.kind === "parameter" && encode.kind === "parameter") {
    return decode.index === encode.index ? decode : undefined;
  }
  if (decode.kind === "tuple" && encode.kind === "tuple") {
    if (decode.items.length !== encode.items.length) return undefined;
    return { ...decode, items: mirrorEach(decode.items, encode.items) };
  }
  if (decode.kind === "variant" && encode.kind === "variant") {
    // The encoder was read by running it on the decoder's cases.
    const cases = decode.cases.map((it, index) => ({
      ...it,
      parts: mirrorEach(it.parts, encode.cases[index]?.parts ?? []),
    }));
    return { ...decode, cases };
  }
  if (decode.kind !== "record" || encode.kind !== "record") return undefined;
  const fields = decode.fields.flatMap((read, index) => {
    const written = encode.fields[index];
    if (written?.key !== read.key || (written.name || read.name) !== read.name) return [];
    return [{ ...read, sketch: mirror(read.sketch, written.sketch), dropsNull: written.dropsNull }];
  });
  const agrees =
    [decode, encode].every((it) => it.fields.length === fields.length) &&
    decode.spreads.length === encode.spreads.length;
  return agrees
    ? { ...decode, fields, spreads: mirrorEach(decode.spreads, encode.spreads) }
    : undefined;
}
