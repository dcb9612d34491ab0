// Compiled against the package's declarations, and never run.
import type { StandardSchemaV1 } from "@standard-schema/spec";
import * as C from "recodec/codec";

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function is<Expected>(): <Actual>(
  value: Actual & (Same<Actual, Expected> extends true ? unknown : never),
) => void;

const length = C.map(C.string, (text) => text.length);
const shown = C.writer((n: number) => String(n));

const user = C.object({
  id: C.int,
  name: C.field("full_name", C.string),
  email: C.optional(C.string),
  nick: C.field(
    "n",
    C.refine(C.optional(C.string), (nick) => nick !== "", "empty"),
  ),
  born: C.lenient(C.int),
  tags: C.withDefault(C.array(C.string), []),
  role: C.withDefault(C.literal("a", "b"), "a"),
  more: C.rest(C.int),
});
interface User {
  id: number;
  name: string;
  email?: string | undefined;
  nick?: string | undefined;
  born: number | undefined;
  tags: string[];
  role: "a" | "b";
  more: Record<string, number>;
}
true satisfies Same<C.Infer<typeof user>, { [K in keyof User]: User[K] }>;
user satisfies C.Codec<User>;
user satisfies StandardSchemaV1<unknown, User>;
true satisfies Same<StandardSchemaV1.InferOutput<typeof user>, C.Infer<typeof user>>;

is<C.Codec<[number, string | null]>>()(C.tuple(C.int, C.nullable(C.string)));
is<C.Codec<[number, string]>>()(C.fields([C.field("a", C.int), C.inline(C.string)]));
is<C.Codec<number | null>>()(C.withFallback(C.int, null));
is<C.Codec<"x">>()(C.constant("x"));
is<C.Codec<"a">>()(C.refine(C.string, (text): text is "a" => text === "a", "not a"));
is<C.Codec<number | undefined>>()(C.at("k", C.optional(C.int)));

// A combinator goes the ways that all its parts go.
is<C.Decoder<number[]>>()(C.array(length));
is<C.Encoder<number[]>>()(C.array(shown));
is<C.Decoder<{ a: number; b: number }>>()(C.object({ a: C.int, b: length }));
is<C.Decoder<number | boolean>>()(C.oneOf(C.boolean, length));
is<C.Decoder<number | string>>()(C.andThen(C.boolean, (flag) => (flag ? C.int : C.string)));
is<C.Codec<number>>()(C.codec(length, shown));
// @ts-expect-error A decoder cannot encode.
C.encode(C.array(length), []);
// @ts-expect-error An encoder cannot decode.
C.decode(C.array(shown), []);
// @ts-expect-error The value must have the codec's type.
C.encode(C.int, "1");
// @ts-expect-error A member is not a codec.
C.array(C.field("a", C.int));

const shape = C.variant({
  circle: { type: "circle", r: C.number, label: C.optional(C.string) },
  pair: { NAME: "pair", VAL: [C.int, C.field("b", C.string)] },
  none: 0,
});
is<
  C.Codec<
    | 0
    | { type: "circle"; r: number; label?: string | undefined }
    | { NAME: "pair"; VAL: [number, string] }
  >
>()(shape);
is<C.Codec<"a" | "other">>()(C.variant({ a: "a" }, { otherwise: C.constant("other") }));
is<C.Decoder<{ n: number }>>()(C.variant({ a: { n: length } }));
// @ts-expect-error There is no such case.
C.variant({ a: "a" }, { tags: { b: "B" } });

type Item = { type: "file" } | { type: "directory"; items: Item[] };
const item: C.Codec<Item> = C.variant({
  file: { type: "file" },
  directory: { type: "directory", items: C.array(C.lazy(() => item)) },
});

function page<T>(of: C.Codec<T>): C.Codec<{ items: T[]; first: T; last?: T | undefined }> {
  return C.object({ items: C.array(of), first: of, last: C.optional(of) });
}

const result = C.decode(page(item), null);
if (result.ok) is<Item>()(result.value.first);
else if (result.error.kind === "missingField") is<string>()(result.error.key);

type Light = { kind: "on"; level: number } | { kind: "off" };
const on = { kind: "on", level: C.int } as const;
export const whole: C.Exact<Light> = C.variant({ on, off: { kind: "off" } });
// @ts-expect-error: a case is forgotten
export const partial: C.Exact<Light> = C.variant({ on });
