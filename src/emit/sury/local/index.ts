// What Sury has no means for, as ReScript that goes into the file that needs it. `$name` is another of
// these. Sury hands an absent key to a schema as undefined, so each treats undefined as an absent key.
import { absence } from "./absence.ts";
import { errors } from "./errors.ts";
import { running } from "./running.ts";
import { stored } from "./stored.ts";
import { choices, structures } from "./structures.ts";
import type { Traits } from "./text.ts";
import { basics, scalars } from "./values.ts";

const table = {
  ...basics,
  ...scalars,
  ...absence,
  ...structures,
  ...choices,
  ...errors,
  ...running,
  ...stored,
};

export const localNames = Object.keys(table).filter(isLocalName);

export type LocalName = keyof typeof table;

export function isLocalName(name: string): name is LocalName {
  return Object.hasOwn(table, name);
}

/** The value of a local function. With nothing that throws, Sury's own operation needs no wrapper. */
export function localText(name: LocalName, traits: Traits): string {
  const entry = table[name];
  const text = typeof entry === "string" ? entry : entry(traits);
  const needed = traits.lacksItems ? text : text.replace("json => guard($asGiven(json))", "guard");
  return traits.throws ? needed : needed.replaceAll("$attempt", "S.parseAsResult");
}
