import { isHot, quote, Source } from "./compile.ts";
import { getKey, isKeyed } from "./keys.ts";
import { partAt, type Pattern, type Shape } from "./pattern.ts";

/** Looks into the values of one pattern. */
export interface Layout {
  /** What lies in each hole. */
  partsOf(value: unknown): readonly unknown[];
  /** Whether `laidOut` has the pattern's constants, and the same parts as `value`. */
  agrees(laidOut: unknown, value: unknown): boolean;
}

export function layoutOf(pattern: Pattern): Layout {
  let uses = 0;
  const layout: Layout = {
    partsOf(value) {
      if (isHot(uses++)) {
        uses = -Infinity;
        Object.assign(layout, compiled(pattern));
      }
      return pattern.holes.map(({ path }) => partAt(value, path));
    },
    agrees: (laidOut, value) => agrees(pattern.shape, laidOut, value),
  };
  return layout;
}

function agrees(shape: Shape, laidOut: unknown, value: unknown): boolean {
  if (!("entries" in shape)) return Object.is(laidOut, "value" in shape ? shape.value : value);
  if (!isKeyed(laidOut) || !isKeyed(value)) return false;
  for (const [key, part] of shape.entries)
    if (!agrees(part, getKey(laidOut, key), getKey(value, key))) return false;
  return true;
}

/** A Layout as generated code, or undefined where that cannot be made. */
function compiled({ shape, holes }: Pattern): unknown {
  const source = new Source();
  const keyed = (v: string) => `(typeof ${v}==="object"&&${v}!==null)`;
  const get = (v: string, key: string) =>
    key in Object.prototype ? `${source.value(getKey)}(${v},${quote(key)})` : `${v}[${quote(key)}]`;
  const parts = holes.map(
    ({ path }) =>
      `(p=v,${path.map((key) => `p=${keyed("p")}?${get("p", key)}:undefined,`).join("")}p)`,
  );
  const compare = (part: Shape, a: string, b: string): string => {
    if (!("entries" in part))
      return `if(!Object.is(${a},${"value" in part ? source.value(part.value) : b}))return false;`;
    const entries = part.entries.map(([key, inner]) => {
      const [x, y] = [source.name(), source.name()];
      return `const ${x}=${get(a, key)},${y}=${get(b, key)};${compare(inner, x, y)}`;
    });
    return `if(!${keyed(a)}||!${keyed(b)})return false;${entries.join("")}`;
  };
  const methods = `partsOf(v){let p;return[${parts.join()}]},agrees(a,b){${compare(shape, "a", "b")}return true}`;
  return source.link(`return{${methods}}`)?.(undefined);
}
