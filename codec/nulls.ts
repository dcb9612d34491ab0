import { FAILED } from "./error.ts";
import { isObject } from "./keys.ts";
import { derive, Node } from "./node.ts";
import { present } from "./omission.ts";
import type { AnyCodec, Infer, Like } from "./types.ts";

/** Null, or what `item` accepts. The key must be there. */
export function nullable<C extends AnyCodec>(item: C): Like<C, Infer<C> | null>;
export function nullable(item: AnyCodec): unknown {
  return derive(item, nullableNode);
}

/** Like `nullable`, but null stands for undefined, which is ReScript's None. */
export function option<C extends AnyCodec>(item: C): Like<C, Infer<C> | undefined>;
export function option(item: AnyCodec): unknown {
  return derive(item, optionNode);
}

const nullableNode = (item: Node) => orNull(item, null);
const optionNode = (item: Node) => orNull(item, undefined);

function orNull(item: Node, empty: null | undefined): Node {
  const node: Node = new Node({
    read: (json) => (json === null ? empty : item.read(json)),
    write: (value) => (value === empty ? null : present(item.write(value), item, value, node)),
    fits: (value) => value === empty || item.fits(value),
    emit: (source, v, site) => `if(${v}===null)${v}=${empty};else{${source.read(item, v, site)}}`,
    traits: { option: empty === undefined, within: () => [item] },
    passes: item.passes,
  });
  return node;
}

/** How ReScript tells `Some(None)` from `None`. */
export interface NestedNone {
  readonly BS_PRIVATE_NESTED_SOME_NONE: number;
}

/** ReScript's `Some(value)`: the value itself, unless it could be taken for None. */
export function some<C extends AnyCodec>(
  item: C,
): Like<C, undefined extends Infer<C> ? Exclude<Infer<C>, undefined> | NestedNone : Infer<C>>;
export function some(item: AnyCodec): unknown {
  return derive(item, someNode);
}

function someNode(item: Node): Node {
  if (item.traits.scalar) return item;
  return new Node({
    read(json) {
      const value = item.read(json);
      return value === FAILED ? value : box(value);
    },
    write: (value) => present(item.write(unbox(value)), item, unbox(value)),
    fits: (value) => item.fits(unbox(value)),
    traits: { within: () => [item] },
    emit: (source, v, site) => `${source.read(item, v, site)}${v}=${source.value(box)}(${v});`,
  });
}

function nesting(value: unknown): number | undefined {
  const depth = isObject(value) ? value.BS_PRIVATE_NESTED_SOME_NONE : undefined;
  return typeof depth === "number" ? depth : undefined;
}

function box(value: unknown): unknown {
  const depth = value === undefined ? -1 : nesting(value);
  return depth === undefined ? value : { BS_PRIVATE_NESTED_SOME_NONE: depth + 1 };
}

function unbox(value: unknown): unknown {
  const depth = nesting(value);
  if (depth === undefined) return value;
  return depth === 0 ? undefined : { BS_PRIVATE_NESTED_SOME_NONE: depth - 1 };
}
