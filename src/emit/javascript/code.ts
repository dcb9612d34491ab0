import type { Doc } from "prettier";
import { bracketed } from "../../layout/brackets.ts";
import {
  arrow,
  block,
  call,
  literal,
  propertyKey,
  type Emitter,
} from "../../languages/javascript/compose.ts";
import { isKind, type Code } from "../../model/code.ts";
import { emitCode, type Destination, type Spelling } from "../code.ts";
import { hugs, printModel } from "./model.ts";

export type Output = Emitter & Destination;

/** Code as JavaScript or TypeScript. */
export function emit(code: Code, output: Output, parts: readonly Doc[] = []): Doc {
  const { style } = output;
  const spelling: Spelling = {
    model: (model) => printModel(model, output),
    runtime: (name) => `${output.runtime()}.${name}`,
    literal: (value) => literal(style, value),
    key: (name) => propertyKey(style, name),
    call(callee, args, [first, ...rest]) {
      const [codec, value] = args;
      // As in `C.decode(C.object({ ... }), json)`.
      if (codec && value && rest.length === 1 && isBlockCodec(first) && !opensBlock(rest[0]))
        return [callee, "(", codec, ", ", value, ")"];
      return call(style, callee, args, opensBlock(rest.at(-1) ?? first));
    },
    fn: (parameters, body) => arrow(style, parameters, body),
    list: ({ brackets, expanded }, items) =>
      bracketed(brackets.charAt(0), items, brackets.charAt(1), {
        ...style,
        padded: brackets === "{}",
        expanded,
      }),
    block,
  };
  return emitCode(code, spelling, output, parts);
}

function isBlockCodec(code: Code | undefined): boolean {
  return isKind(code, "codec") && hugs(code.model);
}

/** Whether a last argument reads best when it opens on the line of its call. */
function opensBlock(code: Code | undefined): boolean {
  return (
    isKind(code, "function") ||
    (isKind(code, "list") && code.brackets === "{}") ||
    isBlockCodec(code)
  );
}
