import { applied } from "../../../src/derive/rescript/group.ts";
import type { Site } from "../../../src/languages/rescript/site.ts";
import { configOf } from "../../../src/languages/rescript/config.ts";
import { presumed, type Meaning } from "../../../src/languages/rescript/names.ts";
import { sourceOf } from "../../../src/languages/rescript/source.ts";
import { identifier } from "../../../src/languages/rescript/spelling.ts";
import type { Expression } from "../../../src/languages/rescript/syntax.ts";
import { Code } from "../../../src/model/code.ts";
import {
  reference,
  type Direction,
  type Model,
  type ReferenceModel,
  type Target,
} from "../../../src/model/model.ts";
import { tuple } from "../../../src/model/rescript-code.ts";
import type { Codecs } from "./codecs.ts";
import type { PpxProject } from "./ppx-project.ts";
import { keep, type Subject } from "./subject.ts";

/** A function that the PPX would have called for a type, and how the subject can name it. */
export interface Called {
  readonly direction: Direction;
  readonly meaning: Meaning;
  readonly qualifier: string;
  readonly name: string;
}

/** A reference whose code and target are filled in once it is known which types get a codec. */
export interface Link {
  readonly model: ReferenceModel;
  settle(codecs: Codecs): void;
}

function link(resolve: (codecs: Codecs) => Model): Link {
  const code: Code[] = [];
  const target: Target = {};
  const settle = (codecs: Codecs): void => {
    const model = resolve(codecs);
    code.push(Code.codec(model));
    target.model = model.kind === "reference" ? model.target.model : undefined;
  };
  return { model: reference(code, target), settle };
}

/** A type's codec under a path, with the codecs of its arguments. */
export function codecReference(path: string, { model }: Subject, args: readonly Model[]): Model {
  return reference(applied(path, args), { model: args.length > 0 ? undefined : model });
}

/** One type's use of another: of its codec where that can be named, and else of its functions. */
export function typeLink(
  ppx: PpxProject,
  from: Subject,
  called: readonly Called[],
  args: readonly Model[],
): Link {
  return link((codecs) => {
    const named = called.map(({ meaning, qualifier }) => {
      const coder = ppx.coderOf(meaning);
      if (!coder) return undefined;
      const { subject } = coder;
      subject.isUsed = true;
      const path = meaning.kind === "definition" && codecs.pathFrom(from, qualifier, subject);
      if (!path) keep(coder, `\`${from.node.name.text}\` cannot name the codec`);
      return path ? { path, model: codecReference(path, subject, args) } : undefined;
    });
    const [first] = named;
    if (first && named.every((it) => it?.path === first.path)) return first.model;
    const functions = called.map(({ direction, qualifier, name }) =>
      withArguments(ppx, from, direction, qualifier + identifier(name), args),
    );
    const [encoder, decoder] = called.map(
      ({ direction }, index) =>
        named[index]?.model ?? fromFunction(direction, functions[index] ?? ""),
    );
    const isMixed = encoder && decoder && named.some(Boolean);
    return isMixed ? { kind: "codec", items: [decoder, encoder] } : fromFunctions(from, functions);
  });
}

/** The `(encoder, decoder)` in a `.codec` attribute, which for a generic type take its arguments'. */
export function pairLink(
  ppx: PpxProject,
  from: Subject,
  { file, node }: Site<Expression>,
  code: Code,
  args: readonly Model[],
): Link {
  return link(() => {
    const pair = presumed(ppx.names.resolve(file, node));
    const converted = pair?.kind === "definition" && ppx.convertedPairs.get(pair);
    if (converted) return reference(code, converted);
    if (args.length === 0) return reference(Code.runtime("fromPair", [code]));
    const nameOf = (it: Direction): string =>
      from.directions.includes(it) ? sourceOf(from.file).freeName(it, `${it}With`) : "_";
    const functions = from.directions.map((it) => withArguments(ppx, from, it, nameOf(it), args));
    const names = `let (${nameOf("encode")}, ${nameOf("decode")}) = `;
    return reference(Code.block([[names, code], Code.codec(fromFunctions(from, functions))]));
  });
}

export function fromFunction(direction: Direction, code: Code): Model {
  return { kind: direction === "decode" ? "fromResult" : "writer", code };
}

/** Takes one function for each of the subject's directions. */
function fromFunctions({ directions: [only, other] }: Subject, functions: readonly Code[]): Model {
  if (only && !other) return fromFunction(only, functions);
  return reference(Code.runtime("fromPair", [tuple(functions)]));
}

/** Applies a generic function to those of its arguments' types, as the PPX does. */
function withArguments(
  ppx: PpxProject,
  from: Subject,
  direction: Direction,
  callee: string,
  codecs: readonly Model[],
): Code {
  if (codecs.length === 0) return callee;
  const input = sourceOf(from.file).freeName("input");
  const args = codecs.map(Code.codec).map((given): Code => {
    // A wrapper of one direction gives the generic codec an argument that has only that one.
    const isOneWay = from.node.parameters.length > 0 && from.directions.length > 1;
    const codec = isOneWay ? Code.runtime("bothWays", [given]) : given;
    if (direction === "encode") return Code.runtime("encode", [codec, "_"]);
    if (!ppx.pins.isPinned(from.file, from.family)) return Code.runtime("decodeFlat", [codec, "_"]);
    return [
      `${input} => `,
      Code.runtime("bridgeFlat", [Code.runtime("decodeFlat", [codec, input])]),
    ];
  });
  return configOf(ppx.project, from.file.path).uncurried
    ? [callee, "(", Code.join(", ", args), ", ...)"]
    : Code.call(callee, args);
}
