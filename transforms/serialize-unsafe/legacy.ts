import type { Access } from "../../src/derive/findings.ts";

export type Direction = Access["direction"];

/** The two functions of `Js.Json`. */
export const legacyFunctions: ReadonlyMap<string, Direction> = new Map([
  ["serializeExn", "write"],
  ["deserializeUnsafe", "read"],
]);

/** Their names, and those that projects give to wrappers, which count only if they lead to one. */
export const mentions = /\b(de)?serialize(Exn|Unsafe)\b/;

export const accesses: Readonly<Record<Direction, Access>> = {
  read: { subject: "`deserializeUnsafe`", direction: "read" },
  write: { subject: "`serializeExn`", direction: "write" },
};

export function unusedAliasMessage(alias: string, direction: Direction): string {
  return `\`${alias}\`, a name for ${accesses[direction].subject}, loses its last use and goes.`;
}
