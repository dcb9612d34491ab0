import type * as t from "@babel/types";
import { asArrow, inPlace } from "../../languages/javascript/holes.ts";
import type { Script } from "../../languages/javascript/script.ts";
import { isFunction, rangeOf } from "../../languages/javascript/syntax.ts";
import { contains } from "../../layout/edit.ts";
import { Code } from "../../model/code.ts";
import type { Direction, Model } from "../../model/model.ts";
import { canFail } from "../../model/properties.ts";
import { movedUse, stillThrows } from "../findings.ts";
import type { Adapter } from "./definition.ts";
import { siteOf } from "./planner.ts";

/** A place where the user's code runs an old decoder or encoder, or holds it as a function. */
export interface Caller {
  readonly script: Script;
  readonly node: t.Node;
  /** The name of the decoder or encoder, for messages. */
  readonly subject: t.Node;
  readonly model: Model;
  readonly direction: Direction;
  readonly adapter: Adapter;
}

/** The call, on the codec. `inCodec` says that a failure here ends the decode of a codec around it. */
export function movedCall(caller: Caller, input: Code, inCodec = false): Code {
  const { script, node, model, direction, adapter } = caller;
  const code = inPlace(script, node, adapter.run(Code.codec(model), input, direction));
  return noteUse(caller, inCodec ? code : noteThrow(caller, code));
}

function noteThrow({ script, node, subject, model, direction, adapter }: Caller, code: Code): Code {
  const throws = direction === "decode" && adapter.contract.failure === "throws" && canFail(model);
  return throws && !handlerAround(script, node)
    ? Code.noted(code, stillThrows(siteOf(script, node), script.slice(subject)))
    : code;
}

/**
 * A function that runs the codec, where the old one was passed on. `input` is its parameter. With
 * `runsHere`, a failure is thrown at this place.
 */
export function movedFunction(caller: Caller, input: string, runsHere = false): Code {
  const { script, node, model, direction, adapter } = caller;
  const type = script.typescript ? (direction === "decode" ? ": unknown" : ": any") : "";
  const fn = Code.fn([input + type], adapter.run(Code.codec(model), input, direction));
  const code = asArrow(script, node, fn);
  return noteUse(caller, runsHere ? noteThrow(caller, code) : code);
}

export function noteUse(
  { script, node, subject }: Pick<Caller, "script" | "node" | "subject">,
  code: Code,
): Code {
  return Code.noted(code, movedUse(siteOf(script, node), script.slice(subject)));
}

/** The `catch` of the same function that an exception at the node goes to. */
export function handlerAround(script: Script, node: t.Node): t.CatchClause | undefined {
  for (const it of script.ancestors(node)) {
    if (isFunction(it)) break;
    const covers = it.type === "TryStatement" && contains(rangeOf(it.block), rangeOf(node));
    if (covers && it.handler) return it.handler;
  }
  return undefined;
}
