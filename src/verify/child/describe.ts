import { types } from "node:util";
import { isErrorRecord, isFailure, isParseFailure } from "../../../codec/index.ts";
import { isStandIn } from "./stand-in.ts";
import { isZodError } from "./zod.ts";

/** The text of a library's error may change, and code may log it or keep it in a value. */
const LIBRARY_TEXT = new RegExp(
  [
    "Expected (boolean|number|integer|string|null|array|object|field '|single-character)",
    "All decoders given to oneOf failed",
    "\\$\\S*: (expected |missing field |no alternative |invalid JSON|nested too deep)",
    "\\u2716 |Invalid (input|option|discriminator)\\b|Unrecognized keys?: ",
    "is not valid JSON|in JSON at position|Unexpected end of JSON",
  ].join("|"),
);

/** The engine's own messages quote the source, which a migration changes. */
const ENGINE_TEXT = /is not (a function|iterable|a constructor)|^Cannot (read|destructure|use|set)/;

export const MASKED = "[the text of an error]";

const WRAPPED_ERROR = /^(Caml_js_exceptions\.Error|Js_exn\.Error|JsError|JsExn)$/;

export function isLibraryText(text: string): boolean {
  return LIBRARY_TEXT.test(text);
}

export function isEngineText(text: string): boolean {
  return ENGINE_TEXT.test(text);
}

type Step = string | { readonly enter: unknown } | { readonly leave: object };

/** Text that is the same for deeply equal values. It keeps a stack of its own, for long lists. */
export function describe(root: unknown): string {
  let text = "";
  const open = new Set<object>();
  const steps: Step[] = [{ enter: root }];
  for (let step = steps.pop(); step !== undefined; step = steps.pop()) {
    if (typeof step === "string") text += step;
    else if ("leave" in step) open.delete(step.leave);
    else if (typeof step.enter !== "object" || step.enter === null) text += scalar(step.enter);
    else if (open.has(step.enter)) text += "[Circular]";
    else {
      open.add(step.enter);
      steps.push({ leave: step.enter });
      for (const part of partsOf(step.enter).reverse()) steps.push(part);
    }
  }
  return text;
}

function scalar(value: unknown): string {
  if (typeof value === "string") {
    return isLibraryText(value) ? MASKED : JSON.stringify(value);
  }
  if (typeof value === "function") return isStandIn(value) ? "[Stand-in]" : "[Function]";
  if (typeof value === "bigint") return `${value}n`;
  return Object.is(value, -0) ? "-0" : String(value);
}

function partsOf(value: object): Step[] {
  if (isFailure(value) || isZodError(value)) return ["[a decode failure]"];
  const exception = rescriptException(value);
  if (isParseFailure(value) || /^Json(-\w+)?\.ParseError$/.test(exception?.name ?? "")) {
    return ["[a parse failure]"];
  }
  if (exception !== undefined) {
    const { name, payload } = exception;
    // A ReScript handler that rethrows a JavaScript error wraps it. The new code passes it bare.
    if (WRAPPED_ERROR.test(name)) return [{ enter: payload[0] }];
    // These two carry a line number.
    return /^(Match|Assert)_failure$/.test(name) ? [name] : listed(`${name}(`, items(payload), ")");
  }
  if (types.isDate(value)) return [`Date(${value.toJSON() ?? "invalid"})`];
  if (types.isPromise(value)) return ["[Promise]"];
  if (types.isRegExp(value) || value instanceof URL) return [`${classOf(value)}(${String(value)})`];
  if (types.isMap(value) || types.isSet(value)) {
    return listed(`${classOf(value)}(`, items([...value]), ")");
  }
  if (Array.isArray(value)) {
    // BuckleScript keeps the case of a variant in a property of its array.
    const named = Object.keys(value).filter((key) => !/^\d+$/.test(key));
    return listed("[", [...items([...value]), ...properties(value, named)], "]");
  }
  // Of a decoder library's error, the text may change and so may the details that it is made from.
  if (value instanceof TypeError && "variant" in value && "path" in value)
    return listed("DecoderError(", properties(value, ["path"]), ")");
  if (value instanceof Error && value.name === "Decoding error") return ["[a Decoding error]"];
  if (value instanceof Error && /^(Validation|Struct)Error$/.test(value.name))
    return listed(`${value.name}(`, properties(value, ["path"]), ")");
  if (isErrorRecord(value)) return listed("DecoderError(", properties(value, ["at"]), ")");
  const own = properties(value, Object.keys(value));
  if (value instanceof Error) {
    const message = isEngineText(value.message) ? [] : items([value.message]);
    return listed(`${classOf(value)}(`, [...message, ...own], ")");
  }
  return listed(classOf(value) === "Object" ? "{" : `${classOf(value)} {`, own, "}");
}

/** The name without its serial number, which depends on the order in which modules load. */
function rescriptException(value: object): { name: string; payload: unknown[] } | undefined {
  if ("RE_EXN_ID" in value && typeof value.RE_EXN_ID === "string") {
    const payload = Object.entries(value).filter(([key]) => !["RE_EXN_ID", "Error"].includes(key));
    return { name: value.RE_EXN_ID.replace(/\/\d+$/, ""), payload: payload.map(([, it]) => it) };
  }
  if (!Array.isArray(value)) return undefined;
  const slot: unknown = "tag" in value && value.tag === 248 ? value : value[0];
  if (!Array.isArray(slot) || !("tag" in slot) || slot.tag !== 248) return undefined;
  return { name: String(slot[0]), payload: slot === value ? [] : value.slice(1) };
}

function classOf(value: object): string {
  const made: unknown = Object.getPrototypeOf(value)?.constructor;
  return typeof made === "function" ? made.name : "Object";
}

function items(values: readonly unknown[]): Step[][] {
  return values.map((enter) => [{ enter }]);
}

function properties(value: object, keys: readonly string[]): Step[][] {
  return keys.toSorted().map((key) => {
    const label = /^[\w$]+$/.test(key) ? key : JSON.stringify(key);
    return [`${label}: `, { enter: Reflect.get(value, key) }];
  });
}

function listed(opening: string, entries: readonly Step[][], closing: string): Step[] {
  return [opening, ...entries.flatMap((entry, at) => (at > 0 ? [", ", ...entry] : entry)), closing];
}
