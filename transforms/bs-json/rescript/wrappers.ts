import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { arrow, block, call, identifier, lambda } from "../../../src/languages/rescript/compose.ts";
import type { Parameter } from "../../../src/languages/rescript/syntax.ts";
import type { Decoder } from "./definitions.ts";
import { recursionOf } from "./references.ts";
import type { Rewriter } from "./rewriter.ts";

const { hardline } = builders;

/** The old name, as a function that behaves as it did. */
export function wrapper(w: Rewriter, decoder: Decoder): Doc {
  const { binding, parameters, input, old, codecParameters } = decoder;
  const why = w.round.decisions.wrappers.get(old);
  w.tally.note(binding, "kept-wrapper", `\`${old.name.text}\` stays as a wrapper: ${why}.`);
  const taken: string[] = [];
  const nameOf = (it: Parameter | undefined, wish: string): string => {
    const own = it?.label ?? (it?.pattern.kind === "variablePattern" ? it.pattern.name : undefined);
    const name =
      own && !own.text.startsWith("_") ? identifier(own.text) : w.localName(binding, [wish], taken);
    taken.push(name);
    return name;
  };
  const operands = parameters.map((it) => {
    const name = nameOf(it, "argument");
    const written = it.label ? `~${name}` : name;
    const adapted = `${it.label ? `~${name}=` : ""}${w.name("fromThrowing")}(${name})`;
    return { written, passed: codecParameters.has(it) ? adapted : written };
  });
  const json = input
    ? nameOf(input, "json")
    : taken.includes("json")
      ? w.localName(binding, ["json"], taken)
      : "json";
  const name = identifier(w.round.successorOf(decoder));
  const isThunk = parameters.length === 0 && recursionOf(w, decoder) === "group";
  const codec = isThunk
    ? call(w.name("lazy"), [name])
    : operands.length > 0
      ? call(
          name,
          operands.map((it) => it.passed),
        )
      : name;
  const written = [...operands.map((it) => it.written), json].join(", ");
  const head = decoder.lambda?.dotted
    ? `(. ${written})`
    : operands.length > 0
      ? `(${written})`
      : written;
  const start = [
    binding.attributes.map((it) => [w.copy(it), hardline]),
    `let ${identifier(old.name.text)} = `,
  ];
  const run = (it: Doc): Doc => call(w.name("decodeOrThrow"), [it, json]);
  if (input || parameters.length === 0 || decoder.body.kind === "function")
    return [start, arrow(head, run(codec))];

  // The old function did its work before it had the JSON, and JavaScript calls it in two steps.
  const built = w.localName(binding, ["built"], [...taken, json]);
  const list = operands.map((it) => it.written).join(", ");
  const steps = block([[`let ${built} = `, codec], arrow(json, run(built))]);
  return [start, lambda(/^\w+$/.test(list) ? list : `(${list})`, steps)];
}
