import type { Doc } from "prettier";
import { builders, utils } from "prettier/doc";
import type { Observation } from "../findings/finding.ts";
import { onOneLine, type Item } from "../layout/brackets.ts";
import type { Range } from "../layout/edit.ts";
import type { Substitution } from "../layout/verbatim.ts";
import { isSequence, type Code, type Link, type List } from "../model/code.ts";
import type { Comments, Literal, Model } from "../model/model.ts";
import type { ReScriptCode } from "../model/rescript-code.ts";

/** The file that code is emitted into. Generated files have no source, links or findings. */
export interface Destination {
  copy?(range: Range, substitutions: readonly Substitution[]): Doc;
  link?(link: Link): Doc;
  helper?(name: string): string;
  report?(finding: Observation): void;
  /** The model to print in place of one, under `--plain`. */
  simplify?(model: Model): Model;
  /** Notes that new code holds the comments that start at these offsets. */
  placeComments?(offsets: readonly number[]): void;
}

/** The comments of an item that is being emitted. */
export function placed(
  comments: Comments | undefined,
  destination: Destination,
): Comments | undefined {
  if (comments?.offsets) destination.placeComments?.(comments.offsets);
  return comments;
}

/** How one language spells each kind of code. A call sees its arguments as code too, to lay them out. */
export interface Spelling {
  model(model: Model): Doc;
  runtime(name: string): string;
  literal(value: Literal): Doc;
  key(name: string): Doc;
  call(callee: Doc, args: readonly Doc[], code: readonly Code[]): Doc;
  fn(parameters: readonly string[], body: Doc): Doc;
  list(list: List, items: readonly Item[]): Doc;
  block(statements: readonly Doc[]): Doc;
  rescript?(code: ReScriptCode, emit: (part: Code) => Doc): Doc;
}

/** `parts` are the members' reads, where the code is the `build` of an object or a case. */
export function emitCode(
  root: Code,
  spelling: Spelling,
  destination: Destination,
  parts: readonly Doc[],
): Doc {
  const emit = (code: Code): Doc => {
    if (typeof code === "string") return code;
    if (isSequence(code)) return code.map(emit);
    switch (code.kind) {
      case "source": {
        const holes = code.holes.map(({ start, end, code: it }) => ({ start, end, doc: emit(it) }));
        return destination.copy?.(code, holes) ?? unavailable(code.kind);
      }
      case "successor":
      case "import":
      case "hoisted":
        return destination.link?.(code) ?? unavailable(code.kind);
      case "helper":
        return destination.helper?.(code.name) ?? unavailable(code.kind);
      case "codec":
        return spelling.model(destination.simplify?.(code.model) ?? code.model);
      case "runtime": {
        const { name, args } = code;
        if (args === undefined) return spelling.runtime(name);
        return spelling.call(spelling.runtime(name), args.map(emit), args);
      }
      case "literal":
        return spelling.literal(code.value);
      case "key":
        return spelling.key(code.name);
      case "call":
        if (code.inline)
          return [
            emit(code.callee),
            "(",
            builders.join(", ", code.args.map(emit).map(unbroken)),
            ")",
          ];
        return spelling.call(emit(code.callee), code.args.map(emit), code.args);
      case "function":
        return spelling.fn(code.parameters, emit(code.body));
      case "list":
        return spelling.list(
          code,
          code.items.map((it) => ({
            doc: emit(it.code),
            comments: placed(it.comments, destination),
          })),
        );
      case "block":
        return spelling.block(code.statements.map(emit));
      case "lambda":
      case "pipe":
      case "huggingCall":
        return spelling.rescript?.(code, emit) ?? unavailable(code.kind);
      case "if": {
        const { group, ifBreak, indent, join, line, softline } = builders;
        const test = group([
          "if (",
          indent([softline, join([" ||", line], code.anyOf.map(emit))]),
          softline,
          ")",
        ]);
        return group([
          test,
          ifBreak(" {"),
          indent([line, emit(code.statement)]),
          softline,
          ifBreak("}"),
        ]);
      }
      case "newline":
        return builders.hardline;
      case "space":
        return builders.line;
      case "indented":
        return builders.group(builders.indent(emit(code.code)));
      case "parameter":
        return code.name;
      case "part":
        return parts[code.index] ?? unavailable(code.kind);
      case "noted":
        for (const finding of code.findings) destination.report?.(finding);
        return emit(code.code);
    }
  };
  return emit(root);
}

function unbroken(doc: Doc): Doc {
  return utils.willBreak(doc) ? doc : onOneLine(doc);
}

function unavailable(kind: string): never {
  throw new Error(`code of the kind "${kind}" cannot be emitted here`);
}
