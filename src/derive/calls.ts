import { Code } from "../model/code.ts";
import type { Derived } from "./findings.ts";

/** The call that gives a Result. `parsed` says that the input is JSON, and not its text. */
export function decoding({ model, typeArgument = "" }: Derived, input: Code, parsed = false): Code {
  const callee = Code.runtime(parsed ? "decode" : "decodeString");
  return Code.call([callee, typeArgument], [Code.codec(model), input]);
}

/** The call that gives text. With no codec it may fail, and `unwrap` spells how that throws. */
export function encoding({ model, type }: Derived, value: Code, unwrap = getOrThrow): Code {
  return type === undefined
    ? unwrap(Code.runtime("serialize", [value]))
    : Code.runtime("encodeString", [Code.codec(model), value]);
}

export function getOrThrow(result: Code): Code {
  return Code.runtime("getOrThrow", [result]);
}
