import type { Doc } from "prettier";
import { arrow, block, call, declaration } from "../../../src/languages/javascript/compose.ts";
import type { EditBuffer } from "../../../src/languages/javascript/edit-buffer.ts";
import { printModel } from "../../../src/emit/javascript/model.ts";
import type { Model } from "../../../src/model/model.ts";
import type { Direction } from "../functions.ts";
import type { Definition } from "./definitions.ts";
import type { Coder, Signature } from "./coders.ts";
import { adapted, inputNames, runCodec } from "./spelling.ts";

/** A function that is called as an old one was, and gives what it gave. */
export interface StandIn {
  readonly direction: Direction;
  readonly signature: Signature;
  readonly numericTags: boolean;
  model(args: readonly Model[]): Model;
}

export function printArrow(buffer: EditBuffer, standIn: StandIn): Doc {
  const { parameters, result } = partsOf(buffer, standIn);
  return arrow(buffer.style, parameters, result);
}

/** The old name, for the code that goes on using it. */
export function printWrapper(
  buffer: EditBuffer,
  coder: Coder,
  { name, signature }: Definition,
  numericTags: boolean,
): Doc {
  const { style } = buffer;
  const model = (args: readonly Model[]): Model => ({
    kind: "reference",
    code: () =>
      args.length === 0
        ? name
        : call(
            style,
            name,
            args.map((it) => printModel(it, buffer)),
          ),
    target: {},
  });
  const standIn = { direction: coder.direction, signature, numericTags, model };
  const id = coder.binding.identifier.name;
  const prefix = coder.statement.type === "ExportNamedDeclaration" ? "export " : "";
  if (coder.value.type !== "FunctionDeclaration" && !coder.script.isTopLevel(coder.binding)) {
    return declaration(style, id, printArrow(buffer, standIn));
  }
  const { parameters, result } = partsOf(buffer, standIn);
  return [
    prefix,
    `function ${id}(${parameters.join(", ")}) `,
    block([["return ", result, style.semicolon]]),
  ];
}

function partsOf(
  buffer: EditBuffer,
  { direction, signature, numericTags, model }: StandIn,
): { parameters: string[]; result: Doc } {
  const functions = signature.parameters.map((it) => `${direction}r_${it}`);
  const input = inputNames[direction];
  const codec = model(functions.map((name) => adapted(buffer, direction, () => name)));
  const result = runCodec(buffer, direction, codec, input, numericTags);
  return signature.staged
    ? { parameters: functions, result: arrow(buffer.style, [input], result) }
    : { parameters: [...functions, input], result };
}
