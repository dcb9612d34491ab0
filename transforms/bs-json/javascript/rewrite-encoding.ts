import type * as t from "@babel/types";
import { commentsOf } from "../../../src/languages/javascript/comments.ts";
import { call, propertyKey, runtimeCall } from "../../../src/languages/javascript/compose.ts";
import { printModel } from "../../../src/emit/javascript/model.ts";
import { rangeOf, stringOf } from "../../../src/languages/javascript/syntax.ts";
import { bracketed } from "../../../src/layout/brackets.ts";
import { primitive, type Deferred } from "../../../src/model/model.ts";
import { spineOf } from "./calls.ts";
import { layoutOf } from "./layouts.ts";
import { encodingAt, pairsOf, propertiesAt } from "./read-encoder.ts";
import { codeOf, Refusal, type Reading } from "./reading.ts";
import { asFunctionValue } from "./rewrite-decoding.ts";

/** Rewrites a call of an encoder, and the functions of the module `Json`. */
export function rewriteEncoding(node: t.Node, reading: Reading): Deferred | undefined {
  const { buffer, tally } = reading;
  const list = propertiesAt(node, reading);
  if (list) return rewriteObject(node, list, reading);
  const encoding = encodingAt(node, reading);
  if (!encoding?.argument) {
    return encoding?.fromLibrary
      ? asFunctionValue(node, encoding, "encode", reading)
      : rewriteText(node, reading);
  }
  const model = encoding.read(reading);
  const value = codeOf(encoding.argument, reading);
  return () => {
    tally.use(node, "This call now goes through `C.encode`.");
    return runtimeCall(buffer, "encode", [printModel(model, buffer), value()]);
  };
}

/** `object_` of a list that is written out is an object literal. */
function rewriteObject(node: t.Node, list: t.Node, reading: Reading): Deferred {
  const { script, buffer, tally } = reading;
  const pairs = pairsOf(list, reading);
  if (pairs === undefined) {
    const model = layoutOf(reading).list(primitive("json"));
    const value = codeOf(reading.temporaries.follow(list), reading);
    return () => {
      tally.use(node, "This object is now built with `Object.fromEntries`.");
      const entries = runtimeCall(buffer, "encode", [printModel(model, buffer), value()]);
      return call(buffer.style, "Object.fromEntries", [entries]);
    };
  }
  if (pairs.some((it) => stringOf(it.key) === "__proto__")) {
    throw new Refusal(node, "inherited-key", 'bs-json sets the prototype for the key "__proto__".');
  }
  const properties = pairs.map((pair) => {
    const text = stringOf(pair.key);
    const key = codeOf(pair.key, reading);
    const value = codeOf(pair.value, reading);
    return () => ({
      doc: [
        text === undefined ? ["[", key(), "]"] : propertyKey(buffer.style, text),
        ": ",
        value(),
      ],
      comments: script.slice(pair.node).includes("\n") ? undefined : commentsOf(buffer, pair.node),
    });
  });
  const opensStatement = script.ancestors(node).some((it) => {
    const opened =
      it.type === "ArrowFunctionExpression" ? it.body : it.type === "ExpressionStatement" && it;
    return opened && rangeOf(opened).start === rangeOf(node).start;
  });
  return () => {
    tally.use(node, "This encoder now builds a plain object.");
    const style = { ...buffer.style, padded: true, expanded: properties.length > 1 };
    const literal = bracketed(
      "{",
      properties.map((it) => it()),
      "}",
      style,
    );
    return opensStatement ? ["(", literal, ")"] : literal;
  };
}

function rewriteText(node: t.Node, reading: Reading): Deferred | undefined {
  const { survey, script, buffer, tally, era } = reading;
  const { head, args } = spineOf(survey, script, node);
  const member = survey.member(script, head);
  const [text, extra] = args;
  if (member?.module !== "Json" || extra) return undefined;
  const argument = text && codeOf(text, reading);
  const callee = (): string =>
    member.name === "stringify"
      ? "JSON.stringify"
      : `${buffer.runtime()}.${member.name === "parse" ? "parseOrUndefined" : "parseOrThrow"}`;
  const boxes = member.name === "parse" && era.generation === 3;
  const known = ["parse", "parseOrRaise", "stringify"].includes(member.name ?? "");
  if (!known || (!argument && (node !== head || boxes || member.name === "stringify")))
    return undefined;
  return () => {
    tally.use(node, `\`Json.${member.name}\` becomes \`${callee()}\`.`);
    const value = argument ? call(buffer.style, callee(), [argument()]) : callee();
    return boxes ? ["((json) => (json === undefined ? /* None */0 : [json]))(", value, ")"] : value;
  };
}
