import { below, quote, type Site, type Source } from "./compile.ts";
import { missingField } from "./error.ts";
import { hasKey, setKey } from "./keys.ts";
import type { Slot } from "./node.ts";

interface Layout {
  readonly slots: readonly Slot[];
  readonly positional: boolean;
  /** Gives what to read in place of an input that is not an object, or records an error. */
  readonly otherwise: (json: unknown) => object | undefined;
}

/** A property of the result, whose value is in `variable`. If optional, that may be ABSENT. */
interface Property {
  readonly name: string;
  readonly variable: string;
  readonly optional: boolean;
}

/** Up to this many optional properties, each combination gets a literal, which is fastest to build. */
const MOST_BRANCHES = 3;

export function emitObject(source: Source, v: string, site: Site, layout: Layout): string {
  const keyed = source.name();
  const notObject = `typeof ${v}!=="object"||${v}===null||Array.isArray(${v})`;
  let code = `let ${keyed}=${v};if((${notObject})&&!(${keyed}=${source.value(layout.otherwise)}(${v})))${source.fail("", site)}`;
  const properties = layout.slots.map(({ name, key, node }): Property => {
    const variable = source.name();
    if (key === undefined) {
      code += `let ${variable}=${v};${source.read(node, variable, site)}`;
      return { name, variable, optional: false };
    }
    const text = quote(key);
    const inner = below(site, text);
    const isAbsent =
      key in Object.prototype
        ? `!${source.value(hasKey)}(${keyed},${text})`
        : `${variable}===undefined&&!(${text} in ${keyed})`;
    const whenAbsent = node.absent
      ? source.call(`${source.value(node.absent)}()`, variable, inner)
      : source.fail(`${source.value(missingField)}(${text})`, site);
    const orUndefined = node.traits.definedOnly ? `||${variable}===undefined` : "";
    code += `let ${variable}=${keyed}[${text}];if(${isAbsent}${orUndefined}){${whenAbsent}}else{${source.read(node, variable, inner)}}`;
    return { name, variable, optional: node.traits.optional === true };
  });
  if (!layout.positional) return code + emitResult(source, v, properties);
  const items = properties.map(({ variable: x, optional }) =>
    optional ? `${x}===A?undefined:${x}` : x,
  );
  return `${code}${v}=[${items.join()}];`;
}

/** Assigns an object to `v`, leaving out the optional properties that are ABSENT. */
function emitResult(source: Source, v: string, properties: readonly Property[]): string {
  const optionals = properties.filter((property) => property.optional);
  if (optionals.length <= MOST_BRANCHES) return `${v}=${branches(properties, optionals)};`;
  const first = properties.findIndex((property) => property.optional);
  const additions = properties
    .slice(first)
    .map(
      (property) =>
        (property.optional ? `if(${property.variable}!==A)` : "") +
        emitSet(source, v, property.name, property.variable),
    );
  return `${v}=${objectLiteral(properties.slice(0, first))};${additions.join("")}`;
}

export function emitSet(source: Source, object: string, key: string, value: string): string {
  return key === "__proto__"
    ? `${source.value(setKey)}(${object},${quote(key)},${value});`
    : `${object}[${quote(key)}]=${value};`;
}

function branches(properties: readonly Property[], [next, ...rest]: readonly Property[]): string {
  if (!next) return objectLiteral(properties);
  const without = properties.filter((property) => property !== next);
  return `${next.variable}===A?${branches(without, rest)}:${branches(properties, rest)}`;
}

export function objectLiteral(properties: readonly Omit<Property, "optional">[]): string {
  // In a literal, only the computed form of `__proto__` is an ordinary key.
  const entries = properties.map(
    ({ name, variable }) =>
      `${name === "__proto__" ? `[${quote(name)}]` : quote(name)}:${variable}`,
  );
  return `{${entries.join()}}`;
}
