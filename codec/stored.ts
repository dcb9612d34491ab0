import { FAILED, failUnder, missingField, wrongType } from "./error.ts";
import { hasKey, isObject, type Keyed } from "./keys.ts";
import { ABSENT, asIs, Node, nodeOf } from "./node.ts";
import type { List } from "./sequences.ts";
import { isNoneMarker, noneMarker } from "./serialized.ts";
import type { AnyCodec, Codec, Infer, Like } from "./types.ts";

// The layouts that ReScript's `serializeExn` stores: the compiler's own, with undefined marked.

/** A number, or the null that JSON has for NaN and the infinities, which was always read as null. */
export const storedNumber: Codec<number> = /* @__PURE__ */ numberOrNull();

function numberOrNull(): Codec<number>;
function numberOrNull(): unknown {
  const fits = (json: unknown) => typeof json === "number" || json === null;
  return new Node({
    read: (json) => (fits(json) ? json : wrongType("number", json)),
    write: asIs,
    fits,
  });
}

/** What `item` accepts, or undefined as `{"RE_PRIVATE_NONE":true}`. An absent key stays absent. */
export function storedOption<C extends AnyCodec>(item: C): Like<C, Infer<C> | undefined>;
export function storedOption(item: AnyCodec): unknown {
  return optionNode(nodeOf(item), false);
}

/** Reads all that `storedOption` does, and null as undefined. Writes undefined as null. */
export function plainOption<C extends AnyCodec>(item: C): Like<C, Infer<C> | undefined>;
export function plainOption(item: AnyCodec): unknown {
  return optionNode(nodeOf(item), true);
}

const NESTED = "BS_PRIVATE_NESTED_SOME_NONE";

/** ReScript's `Some(None)` is a box that counts the `Some`s, in memory and in storage alike. */
function isBox(value: unknown): value is Keyed {
  return isObject(value) && typeof value[NESTED] === "number";
}

function optionNode(item: Node, plain: boolean): Node {
  return new Node({
    read(json) {
      if (json === undefined || isNoneMarker(json) || (plain && json === null)) return undefined;
      if (!isBox(json)) return item.read(json);
      const inner = json[NESTED] === 0 ? noneMarker() : { [NESTED]: Number(json[NESTED]) - 1 };
      return item.read(inner) === FAILED ? FAILED : { ...json };
    },
    absent: () => ABSENT,
    write(value) {
      if (value === undefined) return plain ? null : noneMarker();
      return isBox(value) ? value : item.write(value);
    },
    fits: (value) => value === undefined || isBox(value) || item.fits(value),
    traits: { optional: true },
  });
}

/** A ReScript list as its cells, `{"hd":1,"tl":0}`. */
export function storedList<C extends AnyCodec>(item: C): Like<C, List<Infer<C>>>;
export function storedList(codec: AnyCodec): unknown {
  const item = nodeOf(codec);
  const link = (items: unknown[]) => items.reduceRight((tl, hd) => ({ hd, tl }), 0);
  return new Node({
    read(json) {
      const items: unknown[] = [];
      const reject = (...path: string[]) => failUnder(...items.map(() => "tl"), ...path);
      for (let cell = json; cell !== 0; cell = cell.tl) {
        if (!isObject(cell) || !hasKey(cell, "hd")) {
          if (isObject(cell)) missingField("hd");
          else wrongType("list", cell);
          return reject();
        }
        const value = item.read(cell.hd);
        if (value === FAILED) return reject("hd");
        items.push(value);
      }
      return link(items);
    },
    write(first) {
      const items: unknown[] = [];
      for (let cell = first; isObject(cell); cell = cell.tl) items.push(item.write(cell.hd));
      return link(items);
    },
    fits: (value) => value === 0 || (isObject(value) && "tl" in value),
  });
}
