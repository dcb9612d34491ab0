import { acceptsOnly, isWrapper } from "../../../../src/model/acceptance.ts";
import { pipe, type ComputedModel, type Member, type Model } from "../../../../src/model/model.ts";
import { resolved } from "../../../../src/model/properties.ts";
import { giveUp, type InputNames } from "./input.ts";
import { isSealed, type OwnError } from "./own-errors.ts";

/** What is done with a part of the input before its keys are read. */
export interface Checks {
  readonly model: Model | undefined;
  /** The latest checks of the part, which may be those of an earlier member. */
  readonly passed: Model | undefined;
  /** A key is read of a value that may be null or undefined. */
  readonly read: boolean;
  /** The error for the members that have none of their own. */
  readonly error?: OwnError | undefined;
}

/** An object that reads keys of whatever the checks let through. With `bare`, its only member's value. */
export function objectAfter(
  names: InputNames,
  { model: before, passed, read, error }: Checks,
  members: readonly Member[],
  bare = false,
  first: readonly string[] = [],
): Model {
  const isOnly = (...types: ("object" | "array")[]): boolean =>
    !!passed && acceptsOnly(passed, true, ...types);
  const loose = isOnly("object") ? undefined : isOnly("object", "array") ? "arrays" : "unchecked";
  const readsKeys = members.some(
    (it) => it.key !== undefined && resolved(it.model)?.kind !== "constant",
  );
  const anyInput = loose === "unchecked" && !read && !readsKeys;
  const make = (parts: readonly Member[]): Model => {
    const [only] = parts;
    if (!bare || only?.key === undefined) {
      return {
        kind: "object",
        layout: "named",
        members: parts,
        anyInput,
        ...(first.length > 0 && { first }),
        loose: anyInput ? undefined : loose,
      };
    }
    return { kind: "at", path: [only.key], item: only.model, loose };
  };
  const test =
    before?.kind === "withError" && isWrapper(before.item, "unchanged")
      ? before.item.item
      : undefined;
  const isBareTest = test?.kind === "object" && test.members.length === 0;
  if (error) {
    const item = make(members);
    if (!isSealed(names, item)) giveUp();
    const isSame = isBareTest && before?.kind === "withError" && before.errorAt === error.errorAt;
    return pipe(isSame ? undefined : before, { kind: "withError", item, ...error });
  }
  if (before?.kind !== "withError" || !isBareTest || !isSealed(names, make(members)))
    return pipe(before, make(members));
  // The object's own test is the guard's, and members that throw the same error need not say so.
  const isShared = (it: ComputedModel): boolean =>
    !it.namesValue && it.errorAt === before.errorAt && it.errorIn === before.errorIn;
  const simpler = members.map((it) =>
    it.model.kind === "withError" && isShared(it.model) ? { ...it, model: it.model.item } : it,
  );
  return { ...before, item: make(simpler) };
}
