// What it takes for TypeScript to give a schema the type that its codec had.
import type { JsonType } from "../../model/acceptance.ts";
import { Code, isKind, isSequence } from "../../model/code.ts";
import type { Model } from "../../model/model.ts";
import { resolved } from "../../model/properties.ts";
import { method, z, type ZodFile } from "./file.ts";
import { givesNumber } from "./traits.ts";

/** Whether a fallback is plainly of the type of its item, as `.catch` demands. */
export function fitsItsType({
  item,
  value,
}: {
  readonly item: Model;
  readonly value: Code;
}): boolean {
  const node = resolved(item);
  if (isKind(value, "function"))
    return node?.kind === "wrapper" && /^(array|dict)$/.test(node.name);
  if (!isKind(value, "literal")) return false;
  if (node?.kind === "literal") return node.values.includes(value.value);
  return typeof value.value === "number"
    ? givesNumber(item)
    : node?.kind === "primitive" && node.name === typeof value.value;
}

/** zod's types demand that the second schema's input is declared as the first one's output, or as `any`. */
export function piped(first: Code, second: Code, file: ZodFile, known?: JsonType): Code {
  const head = headOf(second);
  const takesAny =
    isKind(head, "helper") &&
    /^(reading|arrayInOrder|dictionary|entries|keepingKeys|firstOf)$/.test(head.name);
  const takesKnown =
    isKind(head, "runtime") &&
    head.name.replace(/^(strict|loose)O/, "o").replace(/^int$/, "number") === known;
  const fits = !file.typescript || takesAny || takesKnown;
  return method(first, "pipe", fits ? second : z("pipe", z("any"), second));
}

/** What a chain of methods starts with. */
function headOf(code: Code): Code {
  if (!isKind(code, "call")) return code;
  return isSequence(code.callee) ? headOf(code.callee[0] ?? "") : code.callee;
}

/** The body of an arrow function that gives this value, whose literals keep their types. */
export function typed(value: Code, file: ZodFile): Code {
  const keep = (it: Code): Code => {
    if (isKind(it, "literal")) return file.typescript && it.value !== null ? [it, " as const"] : it;
    if (Array.isArray(it)) return it.map(keep);
    if (!isKind(it, "list")) return it;
    const list = { ...it, items: it.items.map((item) => ({ ...item, code: keep(item.code) })) };
    const isTuple = file.typescript && it.brackets === "[]" && it.items.length > 0;
    return isTuple ? [list, " satisfies [unknown, ...unknown[]]"] : list;
  };
  if (!isKind(value, "list") || value.brackets !== "{}") return keep(value);
  // The type of an enum's member would widen to the enum.
  const hasNames = value.items.some(
    ({ code }) => isSequence(code) && isKind(code.at(-1), "source"),
  );
  return file.typescript && hasNames ? ["(", value, " as const)"] : ["(", keep(value), ")"];
}
