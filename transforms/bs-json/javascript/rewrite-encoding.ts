import type * as t from "@babel/types";
import { commentsAround } from "../../../src/languages/javascript/comments.ts";
import { asArrow, asObject } from "../../../src/languages/javascript/holes.ts";
import { stringOf } from "../../../src/languages/javascript/syntax.ts";
import { Code } from "../../../src/model/code.ts";
import { primitive } from "../../../src/model/model.ts";
import { movedCall, type Caller } from "../../../src/plan/javascript/callers.ts";
import { spineOf } from "./calls.ts";
import { layoutOf } from "./layouts.ts";
import { adapter } from "./library.ts";
import { knownAt } from "./read-decoder.ts";
import { pairsOf, propertiesAt } from "./read-encoder.ts";
import { codeOf, refuse, used, type Reading } from "./reading.ts";
import { asFunctionValue } from "./rewrite-decoding.ts";

/** Rewrites a call of an encoder, and the functions of the module `Json`. */
export function rewriteEncoding(node: t.Node, reading: Reading): Code | undefined {
  const list = propertiesAt(node, reading);
  if (list) return rewriteObject(node, list, reading);
  const encoding = knownAt(node, "encode", reading);
  if (!encoding?.argument) {
    return encoding?.fromLibrary
      ? asFunctionValue(node, encoding, "encode", reading)
      : rewriteText(node, reading);
  }
  const [script, subject, model] = [reading.script, encoding.head, encoding.read(reading)];
  const caller: Caller = { script, node, subject, model, direction: "encode", adapter };
  return movedCall(caller, codeOf(encoding.argument, reading));
}

/** `object_` of a list that is written out is an object literal. */
function rewriteObject(node: t.Node, list: t.Node, reading: Reading): Code {
  const { script, temporaries } = reading;
  const pairs = pairsOf(list, reading);
  if (pairs === undefined) {
    const codec = Code.codec(layoutOf(reading).list(primitive("json")));
    const entries = adapter.run(codec, codeOf(temporaries.follow(list), reading), "encode");
    const message = "This object is now built with `Object.fromEntries`.";
    return used(reading, node, message, Code.call("Object.fromEntries", [entries]));
  }
  if (pairs.some((it) => stringOf(it.key) === "__proto__"))
    refuse(node, "inherited-key", 'bs-json sets the prototype for the key "__proto__"');
  const properties = pairs.map(({ node: pair, key, value }) => {
    const text = stringOf(key);
    return {
      code: [
        text === undefined ? ["[", codeOf(key, reading), "]"] : Code.key(text),
        ": ",
        codeOf(value, reading),
      ],
      comments: script.slice(pair).includes("\n") ? undefined : commentsAround(script, pair),
    };
  });
  const object = asObject(script, node, Code.list("{}", properties, properties.length > 1));
  return used(reading, node, "This encoder now builds a plain object.", object);
}

/** The functions of `Json`, each with what takes its place. */
const textFunctions = new Map<string | undefined, [Code, string]>([
  ["parse", [Code.runtime("parseOrUndefined"), "C.parseOrUndefined"]],
  ["parseOrRaise", [Code.runtime("parseOrThrow"), "C.parseOrThrow"]],
  ["stringify", ["JSON.stringify", "JSON.stringify"]],
]);

function rewriteText(node: t.Node, reading: Reading): Code | undefined {
  const { users, script, era } = reading;
  const { head, args } = spineOf(users, script, node);
  const member = users.member(script, head);
  const [text, extra] = args;
  const [callee, name] = textFunctions.get(member?.name) ?? [];
  if (member?.module !== "Json" || callee === undefined || extra) return undefined;
  const boxes = member.name === "parse" && era.generation === 3;
  if (!text && (node !== head || boxes || member.name === "stringify")) return undefined;
  const maker = member.name === "parseOrRaise" ? reading.errors.makerAt(script, node) : undefined;
  const call = (argument: Code): Code => Code.call(callee, maker ? [argument, maker] : [argument]);
  const parameter = script.typescript ? "text: string" : "text";
  const fn = maker ? asArrow(script, node, Code.fn([parameter], call("text"))) : callee;
  const value = text ? call(codeOf(text, reading)) : fn;
  const code = boxes
    ? ["((json) => (json === undefined ? /* None */0 : [json]))(", value, ")"]
    : value;
  return used(reading, node, `\`Json.${member.name}\` becomes \`${name}\`.`, code);
}
