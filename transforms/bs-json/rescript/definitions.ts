import { core } from "../../../src/languages/rescript/application.ts";
import {
  catchesExceptions,
  neverReturns,
  tailsOf,
} from "../../../src/languages/rescript/evaluation.ts";
import { canBeConstant } from "../../../src/languages/rescript/generality.ts";
import { moduleNameOf, type Definition, type Use } from "../../../src/languages/rescript/names.ts";
import type {
  Expression,
  FunctionExpression,
  Let,
  LetBinding,
  Node,
  Parameter,
} from "../../../src/languages/rescript/syntax.ts";
import {
  ancestorsOf,
  enclosing,
  findAll,
  is,
  unwrap,
} from "../../../src/languages/rescript/tree.ts";
import { contains } from "../../../src/layout/edit.ts";
import type { SourceFile } from "../../../src/project/project.ts";
import { Recogniser } from "./invocation.ts";
import { findCodecParameters, isCodecOperand } from "./codec-parameters.ts";
import { canDeclare } from "./signatures.ts";
import type { Survey } from "./survey.ts";

/** A `let` that gives way to a codec, or to a function that makes one. */
export interface Decoder {
  readonly file: SourceFile;
  readonly old: Definition;
  readonly group: Let;
  readonly binding: LetBinding;
  /** The function that the binding's value is, if it is one. */
  readonly lambda: FunctionExpression | undefined;
  /** Those before the JSON. */
  readonly parameters: readonly Parameter[];
  /** Undefined where the body is itself a decoder, as in `let ids = array(int)`. */
  readonly input: Parameter | undefined;
  readonly body: Expression;
  /** The parameters that will hold decoders in place of functions. */
  readonly codecParameters: Set<Node>;
}

type Stays = (file: SourceFile, node: Node) => boolean;

/** Finds the project's decoders, and gives a recogniser that knows them. */
export function findDecoders(
  survey: Survey,
  removed: ReadonlySet<Node>,
  stays: Stays,
): { recogniser: Recogniser; decoders: Decoder[] } {
  const excluded = new Set<Node>();
  for (;;) {
    const recogniser = new Recogniser(survey, removed);
    const found = discover(recogniser, (file, node) => excluded.has(node) || stays(file, node));
    const decoders = [...found.values()];
    findCodecParameters(recogniser, decoders);
    // A `let rec` can tie functions or codecs, but not both at once.
    const unfit = decoders.filter(
      (it) =>
        !it.group.bindings.every((binding) => found.has(binding)) ||
        !canDeclare(survey, it) ||
        (it.input && it.parameters.length === 0 && !canBeConstant(survey.names, it.old)),
    );
    if (unfit.length === 0) return { recogniser, decoders };
    for (const { binding } of unfit) excluded.add(binding);
  }
}

/** Starts at the library's names, and goes on to the functions that use what it finds. */
function discover(recogniser: Recogniser, stays: Stays): Map<Node, Decoder> {
  const { mentions, names } = recogniser.survey;
  const found = new Map<Node, Decoder>();
  const pending: Pick<Use, "file" | "node">[] = [...mentions.values()].filter((it) =>
    it.path.startsWith("Json.Decode."),
  );
  const rejected = new Set<Node>();
  for (const { file, node } of pending) {
    for (const binding of ancestorsOf(node).filter((it) => it.kind === "letBinding")) {
      if (found.has(binding) || rejected.has(binding) || stays(file, binding)) continue;
      const decoder = recognise(recogniser, file, binding);
      if (!decoder) {
        rejected.add(binding);
        continue;
      }
      found.set(binding, decoder);
      // Behind a named module type, only the module itself sees a name that the type lacks.
      const reach = names.escapes(decoder.old) ? decoder.group.parent : undefined;
      for (const use of names.usesOf(decoder.old)) {
        if (!use.certain || use.node.kind !== "identifier") continue;
        if (reach && !(use.file === file && contains(reach, use.node))) continue;
        recogniser.decoders.set(use.node, decoder);
        for (const above of ancestorsOf(use.node)) rejected.delete(above);
        pending.push(use);
      }
    }
  }
  return found;
}

function recognise(
  recogniser: Recogniser,
  file: SourceFile,
  binding: LetBinding,
): Decoder | undefined {
  const { value, parent: group } = binding;
  const old =
    binding.pattern.kind === "variablePattern" &&
    recogniser.survey.names.definitionAt(file, binding, "value");
  if (!value || !old || group?.kind !== "let" || !is(group.parent, "file", "structure", "block")) {
    return undefined;
  }
  if (recogniser.survey.names.isInFixedModule(old)) return undefined;
  // An operator has no word to make a successor's name of.
  if (!/\w/.test(old.name.text)) return undefined;
  if (group.bindings.length > 1 && binding.attributes.length > 0) return undefined;
  // The values of a recursive module do not exist yet when a codec would be built from them.
  if (ancestorsOf(group).some((it) => it.kind === "modules" && it.recursive)) return undefined;
  const lambda = recogniser.peel(value);
  const common = { file, old, group, binding, codecParameters: new Set<Node>() };
  if (lambda.kind !== "function") {
    if (!givesDecoder(recogniser, file, value)) return undefined;
    return { ...common, lambda: undefined, parameters: [], input: undefined, body: value };
  }

  const { parameters, body } = lambda;
  if (!isPlain(lambda) || parameters.length === 0) return undefined;
  if (givesDecoder(recogniser, file, body)) {
    return lambda.dotted ? undefined : { ...common, lambda, parameters, input: undefined, body };
  }
  const input = parameters.at(-1);
  const reads = input && !input.label ? readsOf(recogniser, file, input).length : 0;
  if (reads === 0 || catchesExceptions(core(body))) return undefined;
  if (lambda.dotted && parameters.length > 1) return undefined;
  const decoder = { ...common, lambda, parameters: parameters.slice(0, -1), input, body };
  return isMeantToDecode(recogniser, decoder, reads) ? decoder : undefined;
}

export function isPlain(lambda: FunctionExpression): boolean {
  const { async, attributes, typeParameters, parameters } = lambda;
  const isUnusual = (it: Parameter): boolean => it.optional || it.attributes.length > 0;
  return !async && attributes.length + typeParameters.length === 0 && !parameters.some(isUnusual);
}

/** A function that reads a response and then acts on it stays a function. */
function isMeantToDecode(recogniser: Recogniser, decoder: Decoder, reads: number): boolean {
  const { old, file, body, parameters } = decoder;
  const module = enclosing(old.node, "moduleBinding")?.name.text ?? moduleNameOf(file.path);
  const isNamedSo = /decode|^parse|(of|from)_?json/i.test(old.name.text) || /Decode/.test(module);
  const result = core(body);
  const builds =
    is(result, "tuple", "object", "construct") || (result.kind === "record" && !result.spread);
  return (
    isNamedSo ||
    builds ||
    recogniser.invocationOf(result)?.direction === "decode" ||
    (parameters.length === 0 && (reads > 1 || givesData(recogniser, file, body))) ||
    recogniser.survey.names.usesOf(old).some((use) => isCodecOperand(recogniser, use.node))
  );
}

/** Whether some code ends in values, and not in calls that may be there for their effects. */
function givesData(recogniser: Recogniser, file: SourceFile, body: Expression): boolean {
  return tailsOf(body).every((tail) => {
    if (tail.kind === "constant") return tail.type !== "unit";
    if (!is(tail, "call", "pipe"))
      return !is(tail, "assignment", "if", "for", "while", "binary", "jsx");
    return (
      recogniser.invocationOf(tail)?.direction === "decode" ||
      neverReturns(recogniser.survey.names, file, tail)
    );
  });
}

function givesDecoder(recogniser: Recogniser, file: SourceFile, body: Expression): boolean {
  return tailsOf(body).some((tail) => {
    if (tail.kind !== "function") return recogniser.decoderIn(tail) !== undefined;
    const [input, ...others] = tail.parameters;
    if (!input || input.label || others.length > 0 || !isPlain(tail) || tail.dotted) return false;
    // A callback that is made of a response handler is no decoder.
    const result = core(tail.body);
    const builds = is(result, "record", "tuple", "object") || recogniser.invocationOf(result);
    return Boolean(builds) && readsOf(recogniser, file, input).length > 0;
  });
}

/** The expressions that decode a parameter. */
export function readsOf(
  recogniser: Recogniser,
  file: SourceFile,
  parameter: Parameter,
): Expression[] {
  const { names } = recogniser.survey;
  const variable =
    parameter.pattern.kind === "variablePattern" &&
    names.definitionAt(file, parameter.pattern, "value");
  if (!variable || !parameter.parent) return [];
  return readsIn(
    recogniser,
    parameter.parent,
    new Set(names.usesOf(variable).map((use) => use.node)),
  );
}

/** The expressions below a node that decode one of these identifiers. */
export function readsIn(
  recogniser: Recogniser,
  root: Node,
  inputs: ReadonlySet<Node>,
): Expression[] {
  return findAll(root, "call", "pipe").filter((node) => {
    const invocation = recogniser.invocationOf(node);
    const subject = invocation?.direction === "decode" ? invocation.subject : undefined;
    return subject !== undefined && inputs.has(unwrap(subject));
  });
}
