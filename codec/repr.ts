export interface ReprOptions {
  /** Whether the items of an array or an object are shown, or only counted. */
  recurse?: boolean;
  maxArrayChildren?: number;
  maxObjectChildren?: number;
  /** The longest text of the value itself, and of each of its keys and items. */
  maxLength?: number;
  recurseMaxLength?: number;
  /** Types stand in place of values. */
  sensitive?: boolean;
}

/** Any value as one short line, the same as `repr` of tiny-decoders 6 and 7 gives. */
export function repr(value: unknown, options: ReprOptions = {}): string {
  const kind = Object.prototype.toString.call(value).slice("[object ".length, -1);
  try {
    return shown(value, kind, options);
  } catch {
    return kind;
  }
}

function shown(value: unknown, kind: string, options: ReprOptions): string {
  const { recurse = true, maxLength = 100, recurseMaxLength = 20, sensitive = false } = options;
  const { maxArrayChildren = 5, maxObjectChildren = 3 } = options;
  const item = (it: unknown) =>
    repr(it, { recurse: false, maxLength: recurseMaxLength, sensitive });
  if (typeof value === "function") return `function ${cut(JSON.stringify(value.name), maxLength)}`;
  if (typeof value === "bigint") return kind;
  if (typeof value !== "object" || value === null || kind === "RegExp") {
    if (sensitive) return kind.toLowerCase();
    return cut(typeof value === "string" ? JSON.stringify(value) : String(value), maxLength);
  }
  if (Array.isArray(value)) {
    if (!recurse && value.length > 0) return `${kind}(${value.length})`;
    const at = (index: number) => (index in value ? item(value[index]) : "<empty>");
    return `[${listed(value.length, maxArrayChildren, at)}]`;
  }
  if (kind !== "Object") return kind;
  const [keys, { name }] = [Object.keys(value), value.constructor];
  if (!recurse && keys.length > 0) return `${name}(${keys.length})`;
  const entries = listed(keys.length, maxObjectChildren, (index) => {
    const key = keys[index] ?? "";
    return `${cut(JSON.stringify(key), recurseMaxLength)}: ${item(Reflect.get(value, key))}`;
  });
  return name === "Object" ? `{${entries}}` : `${name} {${entries}}`;
}

function listed(count: number, most: number, textAt: (index: number) => string): string {
  const texts = Array.from({ length: Math.min(count, most) }, (_, index) => textAt(index));
  return (count > most ? [...texts, `(${count - most} more)`] : texts).join(", ");
}

/** A text that is too long loses its middle. */
function cut(text: string, most: number): string {
  const kept = Math.floor(most / 2);
  return text.length > most ? `${text.slice(0, kept)}…${text.slice(-kept)}` : text;
}
