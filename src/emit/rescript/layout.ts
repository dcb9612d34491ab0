import type { Doc } from "prettier";
import { builders, utils } from "prettier/doc";
import { bracketed, callDoc, type Item } from "../../layout/brackets.ts";

const { breakParent, conditionalGroup, group, hardline, indent, join, line, softline } = builders;

const commas = { trailingComma: true };

/** The parts of each function made by `arrow`, which is laid out anew as a last argument. */
const arrows = new WeakMap<object, { parameters: Doc; body: Doc }>();

export function call(callee: Doc, args: readonly Doc[]): Doc {
  return callDoc(callee, args, { ...commas, hug: false });
}

/** A call whose last argument is a function, a record or an array that opens on the same line. */
export function huggingCall(callee: Doc, args: readonly Doc[]): Doc {
  const last = args.at(-1);
  const callback = typeof last === "object" ? arrows.get(last) : undefined;
  if (callback) return callbackCall(callee, args.slice(0, -1), callback.parameters, callback.body);
  return callDoc(callee, args, { ...commas, hug: true });
}

/** `callee(...args, parameters => body)`, for a body that does not open with a bracket. */
export function callbackCall(callee: Doc, args: readonly Doc[], parameters: Doc, body: Doc): Doc {
  const spread = call(callee, [...args, arrow(parameters, body)]);
  if (args.some(utils.willBreak)) return spread;
  const hugged = (shouldBreak: boolean): Doc => [
    [callee, "(", args.map((arg) => [arg, ", "]), parameters, " =>"],
    group([indent([line, body]), softline], { shouldBreak }),
    ")",
  ];
  return [
    utils.willBreak(body) ? breakParent : "",
    conditionalGroup([hugged(false), hugged(true), spread]),
  ];
}

/** `callbackCall`, for a body that may open with a bracket. */
export function layoutCall(callee: Doc, args: readonly Doc[], parameters: Doc, body: Doc): Doc {
  return huggingCall(callee, [...args, lambda(parameters, body)]);
}

/** A function whose body goes on the next line unless it fits on this one. */
export function arrow(parameters: Doc, body: Doc): Doc {
  const doc = group([parameters, " =>", indent([line, body])]);
  arrows.set(doc, { parameters, body });
  return doc;
}

/** A function, laid out by how its body starts: a bracket opens on the line of the arrow. */
export function lambda(parameters: Doc, body: Doc): Doc {
  return opensWithBracket(body) ? [parameters, " => ", body] : arrow(parameters, body);
}

export function opensWithBracket(doc: Doc): boolean {
  return /^([{([]|list\{)/.test(firstText(doc));
}

function firstText(doc: Doc): string {
  if (typeof doc === "string") return doc;
  if (!Array.isArray(doc)) return "contents" in doc ? firstText(doc.contents) : "";
  for (const part of doc) {
    const text = firstText(part);
    if (text !== "") return text;
  }
  return "";
}

export function array(items: readonly Doc[]): Doc {
  return bracketed(
    "[",
    items.map((doc) => ({ doc })),
    "]",
    commas,
  );
}

export function tuple(items: readonly Item[]): Doc {
  return bracketed("(", items, ")", commas);
}

/** Each item is a whole `name: value`. Several get a line each. */
export function record(fields: readonly Item[]): Doc {
  return bracketed("{", fields, "}", { ...commas, expanded: fields.length > 1 });
}

export function block(statements: readonly Doc[]): Doc {
  return ["{", indent([hardline, join(hardline, [...statements])]), hardline, "}"];
}
