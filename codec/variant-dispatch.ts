import { backtrack } from "./backtracking.ts";
import { attempt } from "./callback.ts";
import { quote, type Site, type Source } from "./compile.ts";
import {
  FAILED,
  failUnder,
  failWith,
  isFatal,
  missingField,
  wrongType,
  wrongValue,
} from "./error.ts";
import { customError } from "./exceptions.ts";
import { getKey, hasKey, isObject, type Keyed } from "./keys.ts";
import type { Node } from "./node.ts";
import { anyOf } from "./primitives.ts";
import type { Form } from "./variant-forms.ts";

/** The cases of one form by tag. `written` says that this is the form in which the case is written. */
export type Table = Map<unknown, { readonly node: Node; readonly written: boolean }>;

/** What becomes of an input with the tag of no case. */
interface Fallbacks {
  readonly otherwise: Node | undefined;
  readonly missingItem: string | undefined;
  readonly unknownTag: ((tag: string) => string) | undefined;
}

/** Finds the tag by the type of the input, and reads the case that it names. */
export function dispatcher(
  tables: ReadonlyMap<Form, Table>,
  tagKey: string,
  contentKey: string,
  { otherwise, missingItem, unknownTag }: Fallbacks,
): (json: unknown) => unknown {
  const [array, tagged, adjacent, string] = (
    ["array", "tagged", "adjacent", "string"] as const
  ).map((form) => tables.get(form));
  const expected = [array && "array", (tagged ?? adjacent) && "object", string && "string"];
  const readCase = (table: Table, tag: unknown, json: unknown, step?: string | number) => {
    const node = table.get(tag)?.node ?? otherwise;
    if (node) return node.read(json);
    if (unknownTag && typeof tag === "string")
      return attempt((it) => failWith(customError(unknownTag(it))), tag);
    if (missingItem !== undefined && step === 0 && tag === undefined)
      return failWith(customError(missingItem));
    wrongValue(anyOf([...table.keys()]), tag);
    return step === undefined ? FAILED : failUnder(step);
  };
  const readEither = (json: Keyed, tag: unknown, flat: Table, nested: Table) => {
    const looksNested = hasKey(json, contentKey) && Object.keys(json).length === 2;
    const [first, second] = looksNested ? [nested, flat] : [flat, nested];
    if (!first.has(tag)) return readCase(second, tag, json, tagKey);
    const value = readCase(first, tag, json);
    if (value !== FAILED || isFatal() || !second.has(tag)) return value;
    const error = backtrack();
    const retried = readCase(second, tag, json);
    return retried !== FAILED || isFatal() ? retried : failWith(error);
  };
  const objects = tagged ?? adjacent;
  return (json) => {
    if (typeof json !== "object" || json === null) {
      const isTag = typeof json === "string" || string?.has(json);
      if (string && (isTag || [...string.keys()].some((tag) => typeof tag === typeof json))) {
        return readCase(string, json, json);
      }
    } else if (Array.isArray(json)) {
      if (array) return readCase(array, json[0], json, 0);
    } else if (objects && isObject(json)) {
      const tag = getKey(json, tagKey);
      if (tag === undefined && !hasKey(json, tagKey)) return missingField(tagKey);
      return tagged && adjacent
        ? readEither(json, tag, tagged, adjacent)
        : readCase(objects, tag, json, tagKey);
    }
    return wrongType(expected.filter(Boolean).join(" or "), json);
  };
}

/** Beyond this many tags, a lookup in the table beats a chain of comparisons. */
const MOST_COMPARISONS = 12;

/** Inlines the cases of the first form. All else, errors included, is left to `dispatch`. */
export function emitDispatch(
  source: Source,
  v: string,
  site: Site,
  tables: ReadonlyMap<Form, Table>,
  tagKey: string,
  dispatch: (json: unknown) => unknown,
): string {
  const slow = source.call(`${source.value(dispatch)}(${v})`, v, site);
  const [form, table] = [...tables][0] ?? [];
  const isAmbiguous = tables.has("tagged") && tables.has("adjacent");
  if (!table || table.size > MOST_COMPARISONS || isAmbiguous) return slow;
  const found =
    form === "string"
      ? v
      : form === "array"
        ? `Array.isArray(${v})?${v}[0]:A`
        : `typeof ${v}==="object"&&${v}!==null&&!Array.isArray(${v})?${v}[${quote(tagKey)}]:A`;
  const tag = source.name();
  const cases = [...table]
    .filter(([known]) => known != null)
    .map(([known, { node }]) => {
      const text = typeof known === "string" ? quote(known) : source.value(known);
      return `if(${tag}===${text}){${source.read(node, v, site)}}else `;
    });
  return `const ${tag}=${found};${cases.join("")}{${slow}}`;
}
