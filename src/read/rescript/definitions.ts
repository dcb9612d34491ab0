import {
  applicationOf,
  core,
  isPlainFunction,
  parametersOf,
} from "../../languages/rescript/application.ts";
import { catchesExceptions, neverReturns, tailsOf } from "../../languages/rescript/evaluation.ts";
import { canBeConstant } from "../../languages/rescript/generality.ts";
import { moduleNameOf, type Use } from "../../languages/rescript/names.ts";
import { letSiteOf } from "../../languages/rescript/site.ts";
import type { Expression, LetBinding, Node, Parameter } from "../../languages/rescript/syntax.ts";
import { ancestorsOf, enclosing, findAll, is, unwrap } from "../../languages/rescript/tree.ts";
import type { Model } from "../../model/model.ts";
import { codecOf } from "../../plan/rescript/codecs.ts";
import type { LegacyFunction } from "../../plan/rescript/front-end.ts";
import type { Recogniser } from "../../plan/rescript/invocation.ts";
import type { Rewriter } from "../../plan/rescript/rewriter.ts";
import type { Round } from "../../plan/rescript/round.ts";
import { canDeclare } from "../../plan/rescript/signatures.ts";
import { decodedType } from "../../plan/rescript/successors.ts";
import type { SourceFile } from "../../project/project.ts";
import { findCodecParameters, isCodecOperand, isInTable } from "./codec-parameters.ts";
import { decoderRuns, rewordedIn } from "./evaluation/decoders.ts";
import { lambdaModel } from "./functions.ts";
import { decoding, mentionsOf, migration, type Library } from "./library.ts";

export interface Decoder extends LegacyFunction {
  readonly body: Expression;
  readonly codecParameters: Set<Node>;
}

/** Finds the project's decoders, and tells the round's recogniser of them. */
export function findDecoders(round: Round, library: Library): Decoder[] {
  const { recogniser, names } = round;
  const excluded = new Set<Node>();
  for (;;) {
    recogniser.functions.clear();
    recogniser.callees.clear();
    const found = discover(round, library, excluded);
    const decoders = [...found.values()];
    findCodecParameters(round, decoders);
    // A `let rec` can tie functions or codecs, but not both at once.
    const unfit = decoders.filter(
      (it) =>
        !it.group.bindings.every((binding) => found.has(binding)) ||
        !canDeclare(recogniser, it) ||
        (it.input &&
          it.parameters.length === 0 &&
          !canBeConstant(names, it.old) &&
          !givesOneType(round, it)),
    );
    if (unfit.length === 0) {
      for (const { file, parameters } of decoders) markParameters(recogniser, file, parameters);
      return decoders;
    }
    for (const { binding } of unfit) excluded.add(binding);
  }
}

/** Whether evaluation shows a type that the signatures of the project's combinators leave open. */
function givesOneType(round: Round, { file, body, input }: Decoder): boolean {
  const runs = decoderRuns(round.rewriterOf(file), { code: body, variable: input?.pattern });
  return (runs ? [runs.other, ...runs.tagged] : []).some(({ value }) => {
    const origin = value?.kind === "data" && value.form !== "tuple" ? value.origin : undefined;
    const meaning =
      origin &&
      round.names.resolve(
        origin.file,
        (value?.kind === "data" && value.labels?.[0]) || origin.node,
      );
    const type = meaning?.kind === "definition" && enclosing(meaning.node, "typeDeclaration");
    return type && type.parameters.length === 0;
  });
}

function markParameters(recogniser: Recogniser, file: SourceFile, all: readonly Parameter[]): void {
  const { names, parameters } = recogniser;
  const variables = all.flatMap((it) => names.definitionAt(file, it.pattern, "value") ?? []);
  for (const use of variables.flatMap((it) => names.usesOf(it)))
    if (use.certain) parameters.add(use.node);
}

/** Starts at the library's names, and goes on to the functions that use what it finds. */
function discover(round: Round, library: Library, excluded: ReadonlySet<Node>): Map<Node, Decoder> {
  const { recogniser } = round;
  const found = new Map<Node, Decoder>();
  const pending: Pick<Use, "file" | "node">[] = mentionsOf(round, library, "decode");
  const rejected = new Set<Node>();
  // A function may show itself a decoder only by being given to one that is found after it.
  for (let size = -1; size < found.size; rejected.clear()) {
    size = found.size;
    for (const { file, node } of pending) {
      for (const binding of ancestorsOf(node).filter((it) => it.kind === "letBinding")) {
        if (found.has(binding) || rejected.has(binding) || excluded.has(binding)) continue;
        if (!round.mayReplace(file, binding)) continue;
        const decoder = recognise(round, file, binding);
        if (!decoder || round.context.ignored(file, decoder.group.start)) {
          rejected.add(binding);
          continue;
        }
        found.set(binding, decoder);
        for (const use of recogniser.follow(decoder)) {
          for (const above of ancestorsOf(use.node)) rejected.delete(above);
          pending.push(use);
        }
      }
    }
  }
  return found;
}

function recognise(round: Round, file: SourceFile, binding: LetBinding): Decoder | undefined {
  const { recogniser } = round;
  const { value, pattern } = binding;
  const site = pattern.kind === "variablePattern" && letSiteOf(round.names, file, binding);
  if (!value || !site || !is(site.group.parent, "file", "structure", "block")) return undefined;
  const { old, group } = site;
  if (recogniser.names.isInFixedModule(old)) return undefined;
  // An operator has no word to make a successor's name of.
  if (!/\w/.test(old.name.text)) return undefined;
  if (group.bindings.length > 1 && binding.attributes.length > 0) return undefined;
  // The values of a recursive module do not exist yet when a codec would be built from them.
  if (ancestorsOf(group).some((it) => it.kind === "modules" && it.recursive)) return undefined;
  const lambda = recogniser.peel(value);
  const decoderOf = (shape: Pick<Decoder, "lambda" | "parameters" | "input" | "body">): Decoder => {
    const { input, body } = shape;
    const read = (w: Rewriter): Model =>
      input
        ? lambdaModel(
            w,
            input,
            body,
            decodedType(recogniser, decoder),
            !group.recursive && !binding.type,
          )
        : codecOf(w, body, decoding);
    const rest = {
      codecParameters: new Set<Node>(),
      migration: { ...migration, reworded: rewordedIn(round) },
      read,
    };
    const decoder: Decoder = { ...site, ...decoding, ...shape, ...rest };
    return decoder;
  };
  const evaluates = (code: Expression, input?: Parameter): boolean =>
    decoderRuns(round.rewriterOf(file), { code, variable: input?.pattern }) !== undefined;
  if (lambda.kind !== "function") {
    if (!givesDecoder(recogniser, file, value) && !evaluates(value)) return undefined;
    return decoderOf({ lambda: undefined, parameters: [], input: undefined, body: value });
  }

  const { parameters, body } = lambda;
  if (!isPlainFunction(lambda)) return undefined;
  if (parameters.length === 0 && !file.text.startsWith("()", lambda.start)) return undefined;
  if (givesDecoder(recogniser, file, body) || evaluates(body)) {
    const shape = { lambda, parameters: parametersOf(lambda), input: undefined, body };
    return lambda.dotted ? undefined : decoderOf(shape);
  }
  const input = parameters.at(-1);
  const reads = input && !input.label ? readsOf(recogniser, file, input) : [];
  if (!input || input.label || catchesExceptions(core(body))) return undefined;
  if (reads.length === 0 && !evaluates(body, input)) return undefined;
  if (lambda.dotted && parameters.length > 1) return undefined;
  const decoder = decoderOf({ lambda, parameters: parameters.slice(0, -1), input, body });
  return reads.length === 0 || isMeantToDecode(recogniser, decoder, reads) ? decoder : undefined;
}

/** A function that reads a response and then acts on it stays a function. */
function isMeantToDecode(
  recogniser: Recogniser,
  { old, file, lambda, body, parameters }: Decoder,
  reads: readonly Expression[],
): boolean {
  const module = enclosing(old.node, "moduleBinding")?.name.text ?? moduleNameOf(file.path);
  const isNamedSo =
    /decode|^parse|(of|from)_?json/i.test(old.name.text) || /[dD]ecode/.test(module);
  const result = core(body);
  const builds =
    is(result, "tuple", "object", "construct") || (result.kind === "record" && !result.spread);
  const looksSo =
    isNamedSo ||
    builds ||
    recogniser.invocationOf(result)?.callee.direction === "decode" ||
    (parameters.length === 0 && (reads.length > 1 || givesData(recogniser, file, body)));
  // A callback, such as a promise's, may read long after the function has returned.
  const readsItself = reads.some((it) => enclosing(it, "function") === lambda);
  return (
    (looksSo && readsItself) ||
    recogniser.names
      .usesOf(old)
      .some(
        (use) =>
          isCodecOperand(recogniser, use.node) ||
          (parameters.length > 0 && readsItself && fillsField(recogniser, use)) ||
          (parameters.length === 0 && isInTable(recogniser, use.node)),
      )
  );
}

/** Whether a function is called for a field of a record, with the last parameter of the function around it. */
function fillsField({ names }: Recogniser, { file, node }: Use): boolean {
  const field = enclosing(node, "recordField");
  const input = field && enclosing(field, "function")?.parameters.at(-1);
  if (!field || !input) return false;
  const { callee, args } = applicationOf(core(field.value));
  const last = args.at(-1)?.value;
  const meaning = last && names.resolve(file, core(last));
  return callee === node && meaning?.kind === "definition" && meaning.node === input.pattern;
}

/** Whether some code ends in values, and not in calls that may be there for their effects. */
function givesData(recogniser: Recogniser, file: SourceFile, body: Expression): boolean {
  return tailsOf(body).every((tail) => {
    if (tail.kind === "constant") return tail.type !== "unit";
    if (!is(tail, "call", "pipe"))
      return !is(tail, "assignment", "if", "for", "while", "binary", "jsx");
    return (
      recogniser.invocationOf(tail)?.callee.direction === "decode" ||
      neverReturns(recogniser.names, file, tail)
    );
  });
}

function givesDecoder(recogniser: Recogniser, file: SourceFile, body: Expression): boolean {
  return tailsOf(body).some((tail) => {
    if (tail.kind !== "function") return recogniser.decoderIn(tail) !== undefined;
    const [input, ...others] = tail.parameters;
    if (!input || input.label || others.length > 0 || !isPlainFunction(tail) || tail.dotted)
      return false;
    // A callback that is made of a response handler is no decoder.
    const result = core(tail.body);
    const builds = is(result, "record", "tuple", "object") || recogniser.invocationOf(result);
    return Boolean(builds) && readsOf(recogniser, file, input).length > 0;
  });
}

/** The expressions that decode a parameter. */
function readsOf(recogniser: Recogniser, file: SourceFile, parameter: Parameter): Expression[] {
  const { names } = recogniser;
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
    const subject = recogniser.decodedBy(node);
    return subject !== undefined && inputs.has(unwrap(subject));
  });
}
