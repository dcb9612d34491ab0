import { errorTag } from "../era.ts";
import type { Ladder } from "./run.ts";
import { textOf, type Step, type Term } from "./terms.ts";

/** All that the PPXs say. The text of these may change, and that of the user's own may not. */
export const wording =
  /Not an? (?:object|(?:poly)?variant|tuple|JSONString)|Not matched|Incorrect cardinality|Expected (?:poly)?variant, found empty array|Invalid (?:number of arguments to )?(?:(?:poly|polymorphic )?variant|polymorphic) constructor/;

const isWording = new RegExp(`^(?:${wording.source})$`);

export function isLibraryError(ladder: Ladder, term: Term): boolean {
  const error = errorIn(ladder, term);
  const [message = "", value] = [textOf(error?.get("message")), error?.get("value")];
  if (value?.kind !== "place") return false;
  return (
    isWording.test(message) || value.place.children.some(({ key }) => message === `${key} missing`)
  );
}

/** Whether it is the error of a step, at most with another path. */
export function passesOn(ladder: Ladder, term: Term, step: Step): boolean {
  if (term.kind === "result") return term.step === step;
  const error = errorIn(ladder, term);
  return ["message", "value"].every((name) => {
    const field = error?.get(name);
    return field?.kind === "errorField" && field.step === step && field.name === name;
  });
}

function errorIn({ numericTags }: Ladder, term: Term): ReadonlyMap<string, Term> | undefined {
  if (term.kind !== "object" || term.entries.size !== 2) return undefined;
  const [tag, error] = [term.entries.get("TAG"), term.entries.get("_0")];
  const isError = tag?.kind === "constant" && tag.value === errorTag(numericTags);
  const isFlat = error?.kind === "object" && error.entries.size === 3 && error.entries.has("path");
  return isError && isFlat ? error.entries : undefined;
}
