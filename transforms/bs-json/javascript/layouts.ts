import { Code } from "../../../src/model/code.ts";
import { wrap, type Model } from "../../../src/model/model.ts";
import { mayGiveNone, writesAsIs } from "../../../src/model/properties.ts";
import { atEnd } from "../../../src/simplify/record.ts";
import type { Layout } from "../combinators.ts";
import { adapter } from "./library.ts";
import type { Reading } from "./reading.ts";

/** Options and lists as the compiler that built the library lays them out. */
export function layoutOf(reading: Reading): Layout {
  const { planner, script, era } = reading;
  const { generation, assumed } = era;
  return {
    list(item) {
      const message =
        "Nothing shows which compiler built bs-json, so lists are taken to be `{hd, tl}`.";
      if (assumed) planner.note(script, script.program, "assumed-layout", message);
      return wrap(generation === 8 ? "list" : "pairList", item);
    },
    optional(decoder) {
      if (generation === 3) {
        const some = Code.fn(["value"], "[value]");
        const item = atEnd(decoder, (it) => ({ kind: "map", item: it, code: some }));
        return { kind: "withFallback", item, value: "/* None */0" };
      }
      if (!mayGiveNone(decoder)) return wrap("lenient", decoder);
      const code = optionFunction("some", reading);
      const box = (item: Model): Model =>
        generation === 8 ? wrap("some", item) : { kind: "map", item, code };
      return wrap("lenient", atEnd(decoder, box));
    },
    nullable(encoder) {
      if (generation === 8)
        return wrap("option", takesNone(encoder) ? wrap("some", encoder) : encoder);
      if (generation === 4 && !takesNone(encoder)) return wrap("option", encoder);
      return optionWriter(encoder, "null", reading);
    },
  };
}

/** Whether the values of an encoder may themselves be options, which `Some` has boxed. */
function takesNone(encoder: Model): boolean {
  if (encoder.kind === "writer") return encoder.neverNone !== true;
  return encoder.kind === "wrapper" && encoder.name === "option";
}

function optionFunction(name: string, { era }: Reading): Code {
  return [{ kind: "import", ...era.optionModule }, `.${name}`];
}

/** The encoder of an option that writes `none` for None. */
export function optionWriter(encoder: Model, none: Code, reading: Reading): Model {
  const { planner, script, era } = reading;
  const boxed = takesNone(encoder);
  const item = boxed && era.generation === 8 ? wrap("some", encoder) : encoder;
  const name = planner.buffers.of(script).unusedName("option");
  const unboxed =
    era.generation === 4 && boxed
      ? Code.call(optionFunction("valFromOption", reading), [name])
      : name;
  const [test, content] =
    era.generation === 3 ? [name, `${name}[0]`] : [`${name} !== undefined`, unboxed];
  const some = writesAsIs(item) ? content : adapter.run(Code.codec(item), content, "encode");
  return { kind: "writer", code: Code.fn([name], [test, " ? ", some, " : ", none]) };
}
