import { optional, withDefault } from "./absence.ts";
import { attempt } from "./callback.ts";
import { FAILED, failWith, takeError, wrongType, wrongValue } from "./error.ts";
import { asIs, Node, nodeOf, type Parts } from "./node.ts";
import { option } from "./nulls.ts";
import type { AnyCodec, Codec, Infer, Like } from "./types.ts";

// What decco and spice do, where no other function does exactly that.

/** An absent key, null or undefined, which give undefined, or what `item` accepts. Writes null. */
export function nullish<C extends AnyCodec>(item: C): Like<C, Infer<C> | undefined>;
export function nullish(codec: AnyCodec): unknown {
  const item = nodeOf(codec);
  return new Node({
    ...emptyWhen(item, (json) => json == null, null),
    absent: () => undefined,
    emit: (source, v, site) => `if(${v}==null)${v}=undefined;else{${source.read(item, v, site)}}`,
    traits: { option: true },
  });
}

/** Like `option`, and an absent key gives undefined too. Writes null. */
export function optionOrAbsent<C extends AnyCodec>(item: C): Like<C, Infer<C> | undefined>;
export function optionOrAbsent(item: AnyCodec): unknown {
  return withDefault(option(item), undefined);
}

/** An absent key or null, which give undefined, or what `item` accepts. Undefined is left out. */
export function optionalOrNull<C extends AnyCodec>(item: C): Like<C, Infer<C> | undefined>;
export function optionalOrNull(item: AnyCodec): unknown {
  return withDefault(optional(option(item)), undefined);
}

/** Like `optionalOrNull`, and a key whose value is undefined counts as absent. */
export function optionalOrNullish<C extends AnyCodec>(item: C): Like<C, Infer<C> | undefined>;
export function optionalOrNullish(item: AnyCodec): unknown {
  return undefinedAsAbsent(optionalOrNull(item));
}

/** What `item` accepts. For undefined it does what `item` does for an absent key. Parsed JSON never needs it. */
export function undefinedAsAbsent<C extends AnyCodec>(item: C): Like<C, Infer<C>>;
export function undefinedAsAbsent(codec: AnyCodec): unknown {
  const item = nodeOf(codec);
  const absent = item.traits.optional ? () => undefined : item.absent;
  return new Node({
    read(json) {
      if (json !== undefined) return item.read(json);
      return absent ? absent() : wrongType("a value", json);
    },
    absent,
    write: (value) => item.write(value),
    fits: item.fits,
  });
}

/** False, which stands for undefined, or what `item` accepts. */
export function falseable<C extends AnyCodec>(item: C): Like<C, Infer<C> | undefined>;
export function falseable(item: AnyCodec): unknown {
  return new Node(emptyWhen(nodeOf(item), (json) => json === false, false));
}

function emptyWhen(item: Node, isEmpty: (json: unknown) => boolean, written: unknown): Parts {
  return {
    read: (json) => (isEmpty(json) ? undefined : item.read(json)),
    write: (value) => (value === undefined ? written : item.write(value)),
    fits: (value) => value === undefined || item.fits(value),
  };
}

/** What `item` accepts. An absent key is handed to it as null. */
export function absentAsNull<C extends AnyCodec>(item: C): Like<C, Infer<C>>;
export function absentAsNull(codec: AnyCodec): unknown {
  const item = nodeOf(codec);
  return new Node({
    read: (json) => item.read(json),
    absent: () => item.read(null),
    write: (value) => item.write(value),
    fits: item.fits,
    emit: (source, v, site) => source.read(item, v, site),
  });
}

/** Like `withDefault`, but `make` runs at every read, even of a key that is there. */
export function withEagerDefault<C extends AnyCodec>(
  item: C,
  make: () => Infer<C>,
): Like<C, Infer<C>>;
export function withEagerDefault(codec: AnyCodec, make: () => unknown): unknown {
  const item = nodeOf(codec);
  const absent = () => attempt(() => make(), undefined);
  return new Node({
    read(json) {
      const value = item.read(json);
      // `make` may decode something itself, which would replace the pending error.
      const error = value === FAILED ? takeError() : undefined;
      if (absent() === FAILED) return FAILED;
      return error ? failWith(error) : value;
    },
    absent,
    write: (value) => item.write(value),
    fits: item.fits,
  });
}

function primitive<T>(parts: Parts): Codec<T>;
function primitive(parts: Parts): Node {
  return new Node(parts);
}

/** Anything, which gives undefined, ReScript's `()`. Writes 0. */
export const unit: Codec<undefined> = /* @__PURE__ */ primitive({
  read: () => undefined,
  write: () => 0,
  fits: (value) => value === undefined,
});

/** Any number without a fraction, cut to 32 signed bits, so that 2147483648 gives -2147483648. */
export const wrappingInt: Codec<number> = /* @__PURE__ */ primitive({
  read(json) {
    if (typeof json !== "number") return wrongType("integer", json);
    return Math.floor(json) === json ? json | 0 : wrongValue("integer", json);
  },
  write: asIs,
  fits: (value) => Number.isInteger(value),
  traits: { scalar: true },
});
