// The nodes that run a function of the user's.
import type { JsonType } from "../../model/acceptance.ts";
import { Code, isKind } from "../../model/code.ts";
import type { ComputedModel, Model } from "../../model/model.ts";
import { errorOf } from "./absence.ts";
import { applied, choice, helped, method, reading, type ZodFile } from "./file.ts";
import { schemaOf } from "./schema.ts";
import { leadsTo } from "./traits.ts";
import { typed } from "./types.ts";

/** The argument of `.catch` that throws the user's error. */
export function thrower(node: ComputedModel, file: ZodFile): Code {
  const { code, message } = node;
  const [own] = isKind(code, "function") ? code.parameters : [];
  const name = own ?? file.parameter("value");
  const error = own !== undefined && isKind(code, "function") ? code.body : errorOf(node, name);
  const readsInput = own !== undefined || (message === undefined && !isKind(code, "function"));
  // Where the value may be anything, TypeScript takes the function for that value, and infers nothing.
  const type = file.typescript ? ": { value: unknown }" : "";
  const input = (name === "value" ? "{ value }" : `{ value: ${name} }`) + type;
  return Code.fn(readsInput ? [input] : [], Code.block([["throw ", error, file.semicolon]]));
}

/** zod goes on through a pipe when its only issues are unknown keys. */
export function readsOnAfterUnknownKeys(model: Model): boolean {
  return leadsTo(model, (it) => it.kind === "wrapper" && it.name === "rejectUnknown");
}

export function computedSchema(node: ComputedModel, file: ZodFile, known?: JsonType): Code {
  const { code, message, mayFail, givesMessage } = node;
  const item = schemaOf(node.item, file, known);
  const parsed = (json: string): Code => method(item, "parse", json);
  if (node.kind === "when")
    return reading(file, (json) =>
      choice(applied(code, json), parsed(json), typed(node.fallback ?? "undefined", file)),
    );
  if (node.kind === "andThen")
    return reading(file, (json) => method(applied(code, parsed(json)), "parse", json));
  const isPure = node.effects === "pure" && !node.mayFailOwn;
  if (node.kind === "map") {
    const isNative = !mayFail && (isPure || !readsOnAfterUnknownKeys(node.item));
    return isNative
      ? method(item, "transform", code)
      : reading(file, (json) => applied(code, parsed(json)));
  }
  const value = file.parameter("value");
  if (mayFail || givesMessage || (message !== undefined && !isKind(message, "literal"))) {
    const verdict = file.parameter("verdict");
    const said: Code =
      message === undefined
        ? Code.literal("Invalid input")
        : node.isMessageFunction
          ? applied(message, value)
          : message;
    const end = file.semicolon;
    return reading(file, (json) =>
      Code.block([
        [`const ${value} = `, parsed(json), end],
        [`const ${verdict} = `, applied(code, value), end],
        ...(givesMessage
          ? [
              [
                `if (typeof ${verdict} === `,
                Code.literal("string"),
                ") return ",
                helped("fail", verdict),
                end,
              ],
            ]
          : []),
        [`return ${verdict} ? ${value} : `, helped("fail", said), end],
      ]),
    );
  }
  // After some issues, such as that of another refinement, zod still runs this one.
  const runsOn =
    !isPure &&
    leadsTo(
      node.item,
      (it) =>
        /^(refine|tuple|variant)$/.test(it.kind) ||
        (it.kind === "primitive" && /int|NaN|date|char/i.test(it.name)) ||
        (it.kind === "wrapper" && it.name === "rejectUnknown"),
    );
  if (!runsOn) return method(item, "refine", code, ...(message === undefined ? [] : [message]));
  const when = Code.fn(["{ issues }"], "issues.length === 0");
  return method(
    item,
    "refine",
    code,
    Code.object([...(message === undefined ? [] : [["error", message] as const]), ["when", when]]),
  );
}
