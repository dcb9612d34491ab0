import type { Doc } from "prettier";
import { arrow, runtimeCall } from "../../../src/languages/javascript/compose.ts";
import { printModel } from "../../../src/emit/javascript/model.ts";
import { wrap, type Deferred, type Model } from "../../../src/model/model.ts";
import { mayGiveNone, writesAsIs } from "../../../src/model/properties.ts";
import { atEnd } from "../../../src/model/record.ts";
import type { Layout } from "../combinators.ts";
import type { Reading } from "./reading.ts";

/** Options and lists as the compiler that built the library lays them out. */
export function layoutOf(reading: Reading): Layout {
  const { generation, assumed } = reading.era;
  return {
    list(item) {
      if (assumed) reading.tally.assumeLayout();
      return wrap(generation === 8 ? "list" : "pairList", item);
    },
    optional(decoder) {
      if (generation === 3) {
        const some: Deferred = () => arrow(reading.buffer.style, ["value"], "[value]");
        const item = atEnd(decoder, (it) => ({ kind: "map", item: it, code: some }));
        return { kind: "withFallback", item, value: () => "/* None */0" };
      }
      if (!mayGiveNone(decoder)) return wrap("lenient", decoder);
      const code: Deferred = () => optionFunction("some", reading);
      const box = (item: Model): Model =>
        generation === 8 ? wrap("some", item) : { kind: "map", item, code };
      return wrap("lenient", atEnd(decoder, box));
    },
    nullable(encoder) {
      if (generation === 8)
        return wrap("option", takesNone(encoder) ? wrap("some", encoder) : encoder);
      if (generation === 4 && !takesNone(encoder)) return wrap("option", encoder);
      return optionWriter(encoder, () => "null", reading);
    },
  };
}

/** Whether the values of an encoder may themselves be options, which `Some` has boxed. */
function takesNone(encoder: Model): boolean {
  if (encoder.kind === "writer") return encoder.neverNone !== true;
  return encoder.kind === "wrapper" && encoder.name === "option";
}

function optionFunction(name: string, { buffer, era }: Reading): string {
  return `${buffer.imports.namespace(era.optionModule.specifier, era.optionModule.name)}.${name}`;
}

/** The encoder of an option that writes `none` for None. */
export function optionWriter(encoder: Model, none: Deferred, reading: Reading): Model {
  const { buffer, era } = reading;
  const boxed = takesNone(encoder);
  const item = boxed && era.generation === 8 ? wrap("some", encoder) : encoder;
  const code = (): Doc => {
    const name = buffer.unusedName("option");
    const content =
      era.generation === 3
        ? `${name}[0]`
        : era.generation === 4 && boxed
          ? `${optionFunction("valFromOption", reading)}(${name})`
          : name;
    const test = era.generation === 3 ? name : `${name} !== undefined`;
    const some = writesAsIs(item)
      ? content
      : runtimeCall(buffer, "encode", [printModel(item, buffer), content]);
    return arrow(buffer.style, [name], [test, " ? ", some, " : ", none()]);
  };
  return { kind: "writer", code };
}
