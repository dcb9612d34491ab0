import type { Direction } from "../../../src/model/model.ts";
import { functionName, splitName } from "../functions.ts";
import type { Release } from "../releases.ts";

/** From spice 0.4 on, a type has this second encoder. But for an option, the two are the same. */
const nested = /(?<=_encode)Json$/;

/** Every name that a release gives to one coder of a type's codec. The plain one comes first. */
export function namesOf(
  release: Release | undefined,
  type: string,
  direction: Direction,
): string[] {
  const name = functionName(type, direction);
  return release?.splitsOptions && direction === "encode" ? [name, `${name}Json`] : [name];
}

/** Which coder a function of any of those names is. */
export function directionOf(name: string): Direction | undefined {
  return splitName(name.replace(nested, ""))?.direction;
}

/** The type that a function of any of those names is for. */
export function typeOf(name: string): string | undefined {
  return splitName(name.replace(nested, ""))?.type;
}

/** Finds those names in a text. */
export const functionMention = /_(decode|encode(Json)?)\b/;
