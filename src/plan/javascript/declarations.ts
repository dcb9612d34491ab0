import type * as t from "@babel/types";
import { declare, nameApart, returning } from "../../languages/javascript/holes.ts";
import type { Script } from "../../languages/javascript/script.ts";
import { isFunction, rangeOf } from "../../languages/javascript/syntax.ts";
import { typeParametersOf } from "../../languages/javascript/type-annotations.ts";
import { Code, isKind, type Hole } from "../../model/code.ts";
import type { Direction, Model } from "../../model/model.ts";
import { inlined } from "../../simplify/inline.ts";
import type { Definition, Original } from "./definition.ts";

export const inputNames: Readonly<Record<Direction, string>> = { decode: "json", encode: "value" };

/** `const userCodec = ...`, or a function where the codec has parameters. */
export function declarationOf(definition: Definition, model: Model, isPure = false): Code {
  const { script, statement, name, parameters, typeParameters = "", role, type } = definition;
  // The mark holds for one call, and not for those in its arguments.
  const value: Code = isPure
    ? ["/* @__PURE__ */ (", Code.fn([], Code.codec(model)), ")()"]
    : Code.codec(model);
  const annotation = type === undefined ? "" : [": ", Code.runtime(role), "<", type, ">"];
  if (parameters) {
    const signature = [
      typeParameters,
      Code.list(
        "()",
        parameters.map((code) => ({ code })),
      ),
      annotation,
    ];
    const { isArrow, hasBody } = definition;
    return isArrow
      ? declare(script, name, [
          signature,
          " =>",
          hasBody ? [" ", value] : Code.indented([Code.space, value]),
        ])
      : [`function ${name}`, signature, " ", hasBody ? value : returning(script, value)];
  }
  const keyword = /^(?:export )?(var|let|const)\b/.exec(script.slice(statement))?.[1];
  if (keyword === undefined) return declare(script, [name, annotation], value);
  return [`${keyword} ${name}`, annotation, " = ", value, script.style.semicolon];
}

/** The old statement, with its name and signature, and a body that runs the codec. */
export function wrapperOf(definition: Definition, original: Original): Code {
  const { script, name, parameters } = definition;
  const {
    statement,
    value,
    direction,
    adapter,
    operands,
    isStaged,
    input,
    signature = [],
  } = original;
  const args = operands.map((it) =>
    it.isCodec ? Code.codec(adapter.embed(it.name, direction)) : it.name,
  );
  const evaluated = inlined(definition.target, args);
  // No type argument is inferred through a library's decoder from the type of the result.
  const generics = adapter.asDecoder && isFunction(value) ? typeParametersOf(value) : [];
  const types = generics.length > 0 ? `<${generics.join(", ")}>` : "";
  const codec = evaluated
    ? Code.codec(evaluated)
    : parameters
      ? Code.call(name + types, args)
      : name;
  const run = (json: Code): Code => adapter.run(codec, json, direction);
  const names = operands.map((it) => it.name);
  const fresh = nameApart(inputNames[direction], ...names);
  const typed = script.typescript ? `${fresh}: unknown` : fresh;

  // A linter may want an exported function to say what it gives.
  const isInferred =
    script.typescript &&
    !parameters &&
    direction === "decode" &&
    !original.binding.identifier.typeAnnotation;
  const decoder =
    adapter.asDecoder?.(codec) ??
    (isInferred
      ? [
          `(${typed}): `,
          Code.runtime("Infer"),
          `<typeof ${name}> =>`,
          Code.indented([Code.space, run(fresh)]),
        ]
      : Code.fn([typed], run(fresh)));

  if (!isFunction(value)) {
    const fn = isStaged
      ? Code.fn(names, decoder)
      : names.length > 0
        ? Code.fn([...names, typed], run(fresh))
        : decoder;
    return Code.source(rangeOf(statement), [...signature, { ...rangeOf(value), code: fn }]);
  }
  const parameter = isStaged || input ? undefined : value.params.at(-1);
  const call = isStaged
    ? decoder
    : run(input?.code ?? (parameter?.type === "Identifier" ? parameter.name : fresh));
  const result = original.givesNothing ? Code.block([[call, script.style.semicolon]]) : call;
  const isPattern = parameter !== undefined && parameter.type !== "Identifier";
  return Code.source(rangeOf(statement), [
    ...signature,
    ...(isPattern ? [{ ...withoutAnnotation(parameter), code: fresh }] : []),
    bodyHole(script, value, result),
  ]);
}

function withoutAnnotation(parameter: t.Node): { start: number; end: number } {
  const annotation = "typeAnnotation" in parameter && parameter.typeAnnotation;
  const { start, end } = rangeOf(parameter);
  return { start, end: annotation ? rangeOf(annotation).start : end };
}

function bodyHole(script: Script, fn: t.Function, result: Code): Hole {
  const body = rangeOf(fn.body);
  if (fn.body.type === "BlockStatement")
    return { ...body, code: isKind(result, "block") ? result : returning(script, result) };
  // An arrow's body may stand in parentheses, which go with it.
  const start = script.text.lastIndexOf("=>", body.start) + "=>".length;
  return { start, end: rangeOf(fn).end, code: [" ", result] };
}
