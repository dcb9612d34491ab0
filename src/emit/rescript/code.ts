import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { identifier, literal } from "../../languages/rescript/spelling.ts";
import { bracketed } from "../../layout/brackets.ts";
import { isKind, type Code } from "../../model/code.ts";
import { emitCode, type Spelling } from "../code.ts";
import type { Emitter } from "./emitter.ts";
import { arrow, block, call, huggingCall, lambda } from "./layout.ts";
import { printModel, runtimeName } from "./model.ts";

const { group, softline } = builders;

/** Code as ReScript. */
export function emit(code: Code, emitter: Emitter, parts: readonly Doc[] = []): Doc {
  const spelling: Spelling = {
    model: (model) => printModel(model, emitter),
    runtime: (name) => runtimeName(emitter, name),
    literal,
    key: identifier,
    call: (callee, args, all) => (opensBlock(all.at(-1)) ? huggingCall : call)(callee, args),
    fn(parameters, body) {
      const [only = ""] = parameters;
      const bare = parameters.length === 1 && /^[\w']+$/.test(only);
      return lambda(bare ? only : `(${parameters.join(", ")})`, body);
    },
    list: ({ brackets, expanded }, items) =>
      bracketed(brackets.charAt(0), items, brackets.charAt(1), { trailingComma: true, expanded }),
    block,
    rescript(it, print) {
      if (it.kind === "huggingCall") return huggingCall(print(it.callee), it.args.map(print));
      if (it.kind === "pipe") return group([print(it.value), softline, "->", print(it.step)]);
      return (it.hangs ? arrow : lambda)(print(it.head), print(it.body));
    },
  };
  return emitCode(code, spelling, emitter, parts);
}

/** Whether a last argument reads best when it opens on the line of its call. */
function opensBlock(code: Code | undefined): boolean {
  const isFunction = isKind(code, "lambda") || isKind(code, "function");
  return isFunction || (isKind(code, "list") && code.brackets !== "()");
}
