// Symbolic execution of a decoder that tests its JSON itself: one run for each path through it.
import type { Node } from "../../../languages/rescript/syntax.ts";
import { contains } from "../../../layout/edit.ts";
import { PathRun } from "./path-run.ts";
import {
  giveUp,
  ingredientsOf,
  placeOf,
  type Callable,
  type Computed,
  type Place,
  type Value,
  type Written,
} from "./values.ts";

/** The end of a path in an exception. */
export class Raised {
  /** Undefined where a codec of the runtime's rejects the input. */
  readonly place: Place | undefined;
  /** Whether it is the runtime's exception. */
  readonly isFailure: boolean;
  /** Set where `Option.getExn` or its like was given None. */
  readonly unwrap: Callable | undefined;

  constructor(place: Place | undefined, isFailure: boolean, unwrap?: Callable) {
    this.place = place;
    this.isFailure = isFailure;
    this.unwrap = unwrap;
  }
}

export interface Path<Run extends PathRun = PathRun> {
  readonly run: Run;
  readonly outcome: Value | Raised;
}

const MOST_PATHS = 1000;

/** Every path through the code that `start` evaluates, the one on which all tests pass first. */
export function explore<Run extends PathRun>(
  create: () => Run,
  start: (run: Run) => Value,
): Path<Run>[] {
  const inspected = new Set<Node>();
  for (;;) {
    const { size } = inspected;
    const paths: Path<Run>[] = [];
    const pending: boolean[][] = [[]];
    for (let answers = pending.pop(); answers; answers = pending.pop()) {
      const run = create();
      paths.push({ run, outcome: run.follow(answers, inspected, () => start(run)) });
      const given = run.facts.map((it) => it.holds);
      for (let n = answers.length; n < given.length; n++)
        pending.push([...given.slice(0, n), false]);
      if (paths.length > MOST_PATHS) giveUp(`it has more than ${MOST_PATHS} paths`);
    }
    if (inspected.size === size) return paths;
  }
}

/** The code in which a path ends. */
export function endOf({ outcome }: Path): Place | undefined {
  return outcome instanceof Raised ? outcome.place : placeOf(outcome);
}

/** What ran on a path, apart from the code in which it ends and the values of that code's variables. */
export function effectsBeforeEnd(path: Path): (Written | Computed)[] {
  const end = endOf(path);
  const used = end ? ingredientsOf(path.run.names, { kind: "computed", place: end }) : [];
  return path.run.effects.filter((effect) => {
    const place = placeOf(effect);
    return (
      !used.includes(effect) && !(end && place?.file === end.file && contains(end.node, place.node))
    );
  });
}
