const SHOWN = 200;

/** How two outputs first differ, as a clause, or undefined if they do not. */
export function firstDifferingLine(
  old: readonly string[],
  current: readonly string[],
): string | undefined {
  const length = Math.max(old.length, current.length);
  const index = Array.from({ length }).findIndex((_, at) => old[at] !== current[at]);
  if (index === -1) return undefined;
  const shown = (line: string | undefined): string =>
    line === undefined ? "nothing" : quoted(line);
  return `the old code prints ${shown(old[index])} where the new code prints ${shown(current[index])}`;
}

export function quoted(line: string): string {
  return shortened(line.trim().replaceAll("`", "'"), SHOWN);
}

/** Between backticks, and otherwise as it is up to that length. */
export function shortened(text: string, longest: number): string {
  return `\`${text.length > longest ? `${text.slice(0, longest)}…` : text}\``;
}

/** The items of `current` that `old` lacks, counting each. Of equal ones, the last are taken for new. */
export function addedTo<T>(
  old: readonly T[],
  current: readonly T[],
  keyOf: (item: T) => string,
): T[] {
  const counts = new Map<string, number>();
  for (const key of old.map(keyOf)) counts.set(key, (counts.get(key) ?? 0) + 1);
  return current.filter((item) => {
    const left = counts.get(keyOf(item)) ?? 0;
    counts.set(keyOf(item), left - 1);
    return left <= 0;
  });
}
