import { presumed, type Definition } from "../../../../src/languages/rescript/names.ts";
import { sourceOf } from "../../../../src/languages/rescript/source.ts";
import type { Let, Node } from "../../../../src/languages/rescript/syntax.ts";
import { enclosing } from "../../../../src/languages/rescript/tree.ts";
import { reference, type Model, type ReferenceModel } from "../../../../src/model/model.ts";
import { piecesOf } from "../../../../src/model/properties.ts";
import { quoted } from "../../../../src/plan/findings.ts";
import type { Rewriter } from "../../../../src/plan/rescript/rewriter.ts";
import type { Interpreter } from "../../../../src/read/rescript/evaluation/interpreter.ts";
import { fingerprintOf, quotePlace } from "../../../../src/read/rescript/evaluation/quoting.ts";
import {
  giveUp,
  type Callable,
  type Place,
} from "../../../../src/read/rescript/evaluation/values.ts";
import { inexact } from "../../findings.ts";
import { isDeclarative } from "../../traits.ts";
import type { Sketches } from "../sketches.ts";

/** Where some code is read, and where the codec that is made of it will stand. */
export interface ReadContext {
  readonly w: Rewriter;
  readonly sketches: Sketches;
  readonly statement: Let;
  /** The names under which the definition knows itself. */
  readonly selves: Set<Definition>;
  /** The codec, as its own parts name it. */
  readonly self: ReferenceModel;
  /** The codecs and the functions of the user's that it names, by their text. */
  readonly named: Map<string, Model>;
  /** Those of its models that run the user's code, so that it matters whether and when they are read. */
  readonly userCode: Set<unknown>;
}

export function runsUserCode({ userCode }: ReadContext, model: Model): boolean {
  return piecesOf([model]).some((it) => userCode.has(it));
}

export function isSelf({ w, selves }: ReadContext, { file, node }: Place): boolean {
  const meaning = presumed(w.names.resolve(file, node));
  return meaning?.kind === "definition" && selves.has(meaning);
}

/** A codec that no table has, or with an `adapter` a function of the user's. Code that is written alike is one model. */
export function namedModel(
  context: ReadContext,
  run: Interpreter,
  value: Callable,
  adapter?: "fromThrowing" | "fromGuard",
): Model {
  const { named, sketches, userCode } = context;
  const isAdapted = /^Recodec\.(writer|fromThrowing)$/.test(run.standardName(value.head));
  const inner = isAdapted ? value.args[0]?.value : value;
  if (inner?.kind === "callable" && inner.args.length === 0 && isSelf(context, inner.head))
    return context.self;
  const place = value.args.length === 0 ? value.head : (value.place ?? giveUp());
  const text = fingerprintOf(run, place).replace(/\s+|\\n/g, "");
  const code = quotePlace(run, place);
  const model = named.get(text) ?? (adapter ? { kind: adapter, code } : reference(code));
  named.set(text, model);
  if (adapter || !isDeclarative(sketches.of(place.file, place.node))) userCode.add(model);
  return model;
}

/** The start of some code in any file, for a message. */
export function excerptOf({ w }: ReadContext, node: Node): string {
  const file = w.round.project.file(enclosing(node, "file")?.fileName ?? "") ?? w.file;
  return quoted(sourceOf(file).slice(node));
}

export function unknownCode(context: ReadContext, node: Node): never {
  return inexact(`no codec does what ${excerptOf(context, node)} does`);
}
