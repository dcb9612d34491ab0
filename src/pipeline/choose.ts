import { Refusal } from "../project/refusal.ts";

export interface Choice {
  readonly only?: readonly string[] | undefined;
  readonly skip?: readonly string[] | undefined;
}

interface Choosable {
  readonly name: string;
  readonly optIn: boolean;
}

/** Refuses a name in `--from` that is not one of the `known`. */
export function checkLibraries(
  from: readonly string[] | undefined,
  known: readonly string[],
): void {
  const unknown = from?.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new Refusal(`--from does not take "${unknown}". Choose from: ${known.join(", ")}.`);
}

/** The transforms to run, in the registry's order whatever the order of the names. */
export function choose<T extends Choosable>(all: readonly T[], { only, skip = [] }: Choice): T[] {
  const names = all.map(({ name }) => name);
  const unknown = [...(only ?? []), ...skip].find((name) => !names.includes(name));
  if (unknown !== undefined) {
    throw new Refusal(`There is no transform "${unknown}". Choose from: ${names.join(", ")}.`);
  }
  const chosen = all.filter(
    ({ name, optIn }) => (only?.includes(name) ?? !optIn) && !skip.includes(name),
  );
  if (chosen.length === 0 && all.length > 0) throw new Refusal("No transform is left to run.");
  return chosen;
}
