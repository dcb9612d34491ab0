// What it takes for TypeScript to give a schema the type that its codec had.
import type { JsonType } from "../../model/acceptance.ts";
import { Code, isKind, isSequence } from "../../model/code.ts";
import type { Model } from "../../model/model.ts";
import { resolved } from "../../model/properties.ts";
import { helper, method, z, type ZodFile } from "./file.ts";
import { givesNumber, leadsTo } from "./traits.ts";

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

/** The body of an arrow function that gives this value, whose literals keep their types. `parts` are read into it. */
export function typed(value: Code, file: ZodFile, parts: readonly Model[] = []): Code {
  const hasLiteralPart = parts.some(mayGiveLiteral);
  const keep = (it: Code): Code => {
    if (!file.typescript) return it;
    if (isKind(it, "literal")) return it.value === null ? it : [it, " as const"];
    if (isSequence(it)) return it.map(keep);
    if (!isKind(it, "list") || it.items.length === 0) return it;
    const list = { ...it, items: it.items.map((item) => ({ ...item, code: keep(item.code) })) };
    // The type of an enum's member would widen too.
    const widens =
      hasLiteralPart || it.items.some(({ code }) => isKind([code].flat().at(-1), "source"));
    const item = widens ? helper("Exactly") : "unknown";
    if (it.brackets === "[]") return [list, " satisfies [", item, ", ...", item, "[]]"];
    return widens ? [list, " satisfies Record<string, ", item, ">"] : list;
  };
  return isKind(value, "list") && value.brackets === "{}" ? ["(", keep(value), ")"] : keep(value);
}

/** `typed` for an object that holds nothing but its parts. */
export function keepingLiterals(object: Code, file: ZodFile, parts: readonly Model[]): Code {
  const widens = file.typescript && parts.some(mayGiveLiteral);
  return [
    "(",
    widens ? [object, " satisfies Record<string, ", helper("Exactly"), ">"] : object,
    ")",
  ];
}

/** A literal type that TypeScript inferred for a function widens when its value is put in an object. */
function mayGiveLiteral(model: Model): boolean {
  return leadsTo(
    model,
    (it) =>
      (it.kind === "transform"
        ? it.seen?.mayGiveLiteral
        : "mayGiveLiteral" in it && it.mayGiveLiteral) === true,
  );
}
