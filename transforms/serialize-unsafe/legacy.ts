export type Direction = "read" | "write";

/** The two functions of `Js.Json`. */
export const legacyFunctions: ReadonlyMap<string, Direction> = new Map([
  ["serializeExn", "write"],
  ["deserializeUnsafe", "read"],
]);

/** Their names, and those that projects give to wrappers, which count only if they lead to one. */
export const mentions = /\b(de)?serialize(Exn|Unsafe)\b/;

export function subjectOf(direction: Direction): string {
  return direction === "read" ? "`deserializeUnsafe`" : "`serializeExn`";
}
