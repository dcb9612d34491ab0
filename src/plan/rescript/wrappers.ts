import { identifier } from "../../languages/rescript/spelling.ts";
import type { Parameter, Type } from "../../languages/rescript/syntax.ts";
import { Code } from "../../model/code.ts";
import { arrow, lambda } from "../../model/rescript-code.ts";
import { keptWrapper } from "../findings.ts";
import { adapted, inputNames, qualifierFor, recursionOf, successorName } from "./codecs.ts";
import type { LegacyFunction } from "./front-end.ts";
import type { Rewriter } from "./rewriter.ts";

/** The old name, with its attributes and its types, as a function that behaves as it did. */
export function wrapper(w: Rewriter, legacy: LegacyFunction): Code {
  const { round } = w;
  const { binding, parameters, input, old, direction, lambda: fn } = legacy;
  const why = round.decisions.kept.get(old) ?? "";
  w.report(keptWrapper(w.site(binding), old.name.text, round.nameOf(legacy), why));
  const home = round.homeOf(legacy);
  const place = round.followsCodec(legacy) ? home : legacy;
  const isReachable = qualifierFor(w, place.binding, place) !== undefined;
  if (!isReachable) round.decisions.functions.add(binding);

  const names = new Map<Parameter, string>();
  for (const it of fn?.parameters ?? []) {
    const own = it.pattern.kind === "variablePattern" ? it.pattern.name : it.label;
    const wish = it === input ? inputNames[direction] : "argument";
    names.set(it, own ? identifier(own.text) : w.localName(binding, [wish], [...names.values()]));
  }
  const taken = [...names.values()];
  const takesUnit = fn?.parameters.length === 0 && parameters.length > 0;
  const args = parameters.map((it): Code => {
    const name = names.get(it) ?? "";
    if (!legacy.codecParameters?.has(it)) return labelled(it, "=", name);
    return [it.label ? `~${identifier(it.label.text)}=` : "", Code.codec(adapted(legacy, name))];
  });
  const name = isReachable ? successorName(place.binding) : "";
  const isThunk = parameters.length === 0 && recursionOf(w.names, home) === "group";
  const applied = args.length > 0 ? Code.call(name, args) : name;
  const codec = isThunk ? Code.runtime("lazy", [name]) : applied;

  const usual = inputNames[direction];
  const free = taken.includes(usual) ? w.localName(binding, [usual], taken) : usual;
  const value = (input && names.get(input)) ?? free;
  const runner = direction === "encode" ? "encode" : "decodeOrThrow";
  const run = (it: Code): Code => legacy.wrapperBody?.(it) ?? Code.runtime(runner, [it, value]);
  const declared = [...names].map(([it, own]): Code => {
    const text = labelled(it, " as ", own);
    return it.type ? [text, ": ", w.code(it.type)] : text;
  });
  const headOf = (list: readonly Code[], type?: Type): Code => {
    const [only] = list;
    const isBare = list.length === 1 && typeof only === "string" && !only.startsWith("~");
    if (isBare && !type && !fn?.dotted) return only;
    return [fn?.dotted ? "(. " : "(", Code.join(", ", list), ")", type ? [": ", w.code(type)] : ""];
  };
  const start = [
    binding.attributes.map((it) => [w.code(it), Code.newline]),
    `let ${identifier(old.name.text)}`,
    // A wrapper is no more general than the codec that it runs.
    binding.type && binding.type.kind !== "polyType" ? [": ", w.code(binding.type)] : "",
    " = ",
  ];
  if (input) return [start, arrow(headOf(declared, fn?.returnType), run(codec))];
  if (takesUnit) declared.push("()");
  if (!fn || fn.body.kind === "function")
    return [start, arrow(headOf([...declared, value]), run(codec))];
  // The old function did its work before it had the JSON, and JavaScript calls it in two steps.
  const built = w.localName(binding, ["built"], [...taken, value]);
  const steps = Code.block([[`let ${built} = `, codec], arrow(value, run(built))]);
  return [start, lambda(headOf(declared), steps)];
}

/** `name`, `~name`, or with another label `~label=name` or `~label as name`. */
function labelled({ label }: Parameter, separator: "=" | " as ", name: string): string {
  if (!label) return name;
  const written = identifier(label.text);
  return written === name ? `~${name}` : `~${written}${separator}${name}`;
}
