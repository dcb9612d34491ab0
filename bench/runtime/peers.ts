import * as S from "sury";
import * as v from "valibot";
import * as z from "zod";
import type { Contender } from "./contender.ts";

export function zod(): Contender {
  const defineUser = () =>
    z.object({
      id: z.int(),
      name: z.string(),
      email: z.string(),
      active: z.boolean(),
      score: z.number(),
      tags: z.array(z.string()),
      born: z.int().optional(),
    });
  const user = defineUser();
  const users = z.array(user);
  const shapes = z.array(
    z.discriminatedUnion("type", [
      z.object({ type: z.literal("Circle"), r: z.number() }),
      z.object({ type: z.literal("Rect"), w: z.number(), h: z.number() }),
      z.object({ type: z.literal("Dot") }),
    ]),
  );
  return {
    users: (json) => users.parse(json),
    rejects: (json) => !user.safeParse(json).success,
    firstUse: (json) => defineUser().parse(json),
    encoder(json) {
      const values = users.parse(json);
      return () => users.encode(values);
    },
    shapes: (json) => shapes.parse(json),
  };
}

export function valibot(): Contender {
  const int = v.pipe(v.number(), v.integer());
  const defineUser = () =>
    v.object({
      id: int,
      name: v.string(),
      email: v.string(),
      active: v.boolean(),
      score: v.number(),
      tags: v.array(v.string()),
      born: v.optional(int),
    });
  const user = defineUser();
  const users = v.array(user);
  const shapes = v.array(
    v.variant("type", [
      v.object({ type: v.literal("Circle"), r: v.number() }),
      v.object({ type: v.literal("Rect"), w: v.number(), h: v.number() }),
      v.object({ type: v.literal("Dot") }),
    ]),
  );
  return {
    users: (json) => v.parse(users, json),
    rejects: (json) => !v.safeParse(user, json).success,
    firstUse: (json) => v.parse(defineUser(), json),
    shapes: (json) => v.parse(shapes, json),
  };
}

export function sury(arrays: "shares" | "copies"): Contender {
  const copy = (items: string[]) => items.slice();
  const strings = () =>
    arrays === "shares"
      ? S.array(S.string)
      : S.array(S.string).with(S.to, S.any, { decode: copy, encode: copy });
  const defineUser = () =>
    S.schema({
      id: S.int32,
      name: S.string,
      email: S.string,
      active: S.boolean,
      score: S.number,
      tags: strings(),
      born: S.optional(S.int32),
    });
  const user = defineUser();
  const users = S.parseOrThrow(S.array(user));
  const check = S.parseAsResult(user);
  const shape = S.union([
    { type: "Circle", r: S.number },
    { type: "Rect", w: S.number, h: S.number },
    { type: "Dot" },
  ]);
  // No encoder: for a schema without conversions, Sury's gives back its argument.
  return {
    users,
    rejects: (json) => !check(json).success,
    firstUse: (json) => S.parseOrThrow(defineUser(), json),
    shapes: S.parseOrThrow(S.array(shape)),
  };
}
