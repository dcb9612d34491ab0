import type { Doc } from "prettier";
import { arrow, block, call, declaration } from "../../../src/languages/javascript/compose.ts";
import type { Draft } from "../../../src/languages/javascript/draft.ts";
import { printModel } from "../../../src/languages/javascript/print.ts";
import type { Model } from "../../../src/model/model.ts";
import type { Direction } from "../functions.ts";
import type { Definition } from "./definitions.ts";
import type { Half, Signature } from "./halves.ts";
import { adapted, inputNames, runCodec } from "./spelling.ts";

/** A function that is called as an old one was, and gives what it gave. */
export interface StandIn {
  readonly direction: Direction;
  readonly signature: Signature;
  readonly numericTags: boolean;
  model(args: readonly Model[]): Model;
}

export function printArrow(draft: Draft, standIn: StandIn): Doc {
  const { parameters, result } = partsOf(draft, standIn);
  return arrow(draft.style, parameters, result);
}

/** The old name, for the code that goes on using it. */
export function printWrapper(
  draft: Draft,
  half: Half,
  { name, signature }: Definition,
  numericTags: boolean,
): Doc {
  const { style } = draft;
  const model = (args: readonly Model[]): Model => ({
    kind: "reference",
    code: () =>
      args.length === 0
        ? name
        : call(
            style,
            name,
            args.map((it) => printModel(it, draft)),
          ),
    target: () => undefined,
  });
  const standIn = { direction: half.direction, signature, numericTags, model };
  const id = half.binding.identifier.name;
  const prefix = half.statement.type === "ExportNamedDeclaration" ? "export " : "";
  if (half.value.type !== "FunctionDeclaration" && !half.script.isTopLevel(half.binding)) {
    return declaration(style, id, printArrow(draft, standIn));
  }
  const { parameters, result } = partsOf(draft, standIn);
  return [
    prefix,
    `function ${id}(${parameters.join(", ")}) `,
    block([["return ", result, style.semicolon]]),
  ];
}

function partsOf(
  draft: Draft,
  { direction, signature, numericTags, model }: StandIn,
): { parameters: string[]; result: Doc } {
  const functions = signature.parameters.map((it) => `${direction}r_${it}`);
  const input = inputNames[direction];
  const codec = model(functions.map((name) => adapted(draft, direction, () => name)));
  const result = runCodec(draft, direction, codec, input, numericTags);
  return signature.staged
    ? { parameters: functions, result: arrow(draft.style, [input], result) }
    : { parameters: [...functions, input], result };
}
