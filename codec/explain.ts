import type { DecodeError, Path } from "./error.ts";

export interface ExplainOptions {
  /** Name only the type of what was met, for logs that must hold no data. */
  readonly hideValues?: boolean;
}

const LONGEST_STRING = 60;
const LONGEST_PATH = 40;
const DEEPEST_ALTERNATIVES = 3;

/** An error as text, such as `$.tags[2]: expected string, got 7`. */
export function explain(error: DecodeError, options?: ExplainOptions): string {
  if (error.kind === "custom" && error.path.length === 0) return error.message;
  return explainAt([], error, options?.hideValues === true, 0);
}

function explainAt(base: Path, error: DecodeError, hide: boolean, level: number): string {
  const path = base.concat(error.path);
  let text = `${showPath(path)}: ${describe(error, hide)}`;
  if (error.kind === "noMatch" && level < DEEPEST_ALTERNATIVES) {
    for (const inner of error.errors) {
      text += `\n${"  ".repeat(level + 1)}${explainAt(path, inner, hide, level + 1)}`;
    }
  }
  return text;
}

/** What went wrong, without where. */
export function describe(error: DecodeError, hide: boolean): string {
  switch (error.kind) {
    case "syntax":
      // Engines quote the text in their message.
      return hide ? "invalid JSON" : `invalid JSON: ${error.message}`;
    case "missingField":
      return `missing field ${JSON.stringify(error.key)}`;
    case "unexpectedType":
    case "unexpectedValue":
      return `expected ${error.expected}, got ${showValue(error.got, hide)}`;
    case "noMatch":
      return `no alternative accepts ${showValue(error.got, hide)}`;
    case "tooDeep":
      return "nested too deep";
    case "custom":
      return error.message;
  }
}

export function showPath(path: Path): string {
  const steps = path
    .slice(0, LONGEST_PATH)
    .map((step) =>
      typeof step === "string" && /^[A-Za-z_$][\w$]*$/.test(step)
        ? `.${step}`
        : `[${JSON.stringify(step)}]`,
    );
  return `$${steps.join("")}${path.length > LONGEST_PATH ? "..." : ""}`;
}

export function showValue(value: unknown, hide?: boolean): string {
  if (value == null) return String(value);
  if (Array.isArray(value)) return `array of ${value.length}`;
  if (typeof value === "object") {
    const name = Object.prototype.toString.call(value).slice(8, -1);
    return name === "Object" ? "object" : name;
  }
  if (hide) return typeof value;
  if (typeof value === "string") {
    const cut = value.length > LONGEST_STRING ? "..." : "";
    return JSON.stringify(value.slice(0, LONGEST_STRING)) + cut;
  }
  return typeof value === "number" || typeof value === "boolean" ? String(value) : typeof value;
}
