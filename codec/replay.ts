// The function of a `build` shows where each part goes by running on stand-ins. It may also test a
// part, as ReScript's `Option.getOr` and `switch` do, and no stand-in can notice that. So it runs
// again on the parts of every value.
import { attempt } from "./callback.ts";
import { FAILED } from "./error.ts";
import { getKey, isKeyed } from "./keys.ts";
import { keysReadBy } from "./members.ts";
import { Node } from "./node.ts";
import { unwritable } from "./omission.ts";
import { partAt, type Pattern, type Shape } from "./pattern.ts";

/** One call of the builder: what it asked for, and the hole or the fixed value that it got. */
export interface Step {
  readonly key: string | undefined;
  readonly shape: Shape;
}

class OtherSteps extends TypeError {
  constructor() {
    super("Which fields are read must not depend on the value of another. Use a reader.");
  }
}

let running = 0;

/** A builder that gives the parts of one value, in the order in which they were first asked for. */
class Replay {
  declare private readonly steps: readonly Step[];
  declare private readonly partOf: (hole: number) => unknown;
  declare next: number;

  constructor(steps: readonly Step[], partOf: (hole: number) => unknown) {
    this.steps = steps;
    this.partOf = partOf;
    this.next = 0;
  }

  field(key?: string): unknown {
    const step = this.steps[this.next++];
    if (!step || step.key !== key) throw new OtherSteps();
    const { shape } = step;
    return shape.kind === "hole" ? this.partOf(shape.index) : "value" in shape && shape.value;
  }

  at(path: readonly string[]): unknown {
    return this.field(String(path));
  }

  read(): unknown {
    return this.field();
  }

  part(): unknown {
    return this.field();
  }

  fixed(): unknown {
    return this.field();
  }
}

/** `layOut` as a function of its parts. Throws at once if None or false makes it read other fields. */
export function replayOf(layOut: Function, steps: readonly Step[]): NonNullable<Pattern["replay"]> {
  const replay = (partOf: (hole: number) => unknown): unknown => {
    const builder = new Replay(steps, partOf);
    running++;
    try {
      const value: unknown = layOut(builder);
      if (builder.next < steps.length) throw new OtherSteps();
      return value;
    } finally {
      running--;
    }
  };
  try {
    replay(() => undefined);
  } catch (thrown) {
    if (thrown instanceof OtherSteps) throw thrown;
  }
  return replay;
}

/** A replay builds its fields' codecs again, and then ignores them. So those wait until they are used. */
export function putOffInReplay(make: () => Node): Node {
  if (running === 0) return make();
  let made: Node | undefined;
  const real = () => (made ??= make());
  return new Node({
    read: (json) => real().read(json),
    write: (value) => real().write(value),
    fits: (value) => real().fits(value),
    traits: {
      keys: () => keysReadBy(real()),
      within: () => [real()],
      get slots() {
        return real().traits.slots;
      },
    },
  });
}

/** `node`, which fills and takes apart `pattern`, with what the pattern's function does to the parts. */
export function replayed(node: Node, { shape, holes, replay }: Pattern): Node {
  if (!replay) return node;
  const finish = (value: unknown) => {
    const laidOut = replay((hole) => partAt(value, holes[hole]?.path ?? []));
    return agrees(shape, laidOut, value) ? value : laidOut;
  };
  return new Node({
    read(json) {
      const value = node.read(json);
      return value === FAILED ? value : attempt(finish, value);
    },
    write(value) {
      if (Object.is(finish(value), value)) return node.write(value);
      throw unwritable("the function that lays this value out would change it. Use transform.");
    },
    fits: node.fits,
    emit: (source, v, site) =>
      source.read(node, v, site) +
      source.call(`${source.value(attempt)}(${source.value(finish)},${v})`, v, site),
    traits: node.traits,
  });
}

function agrees(shape: Shape, laidOut: unknown, value: unknown): boolean {
  if (!("entries" in shape)) return Object.is(laidOut, "value" in shape ? shape.value : value);
  if (!isKeyed(laidOut) || !isKeyed(value)) return false;
  for (const [key, part] of shape.entries)
    if (!agrees(part, getKey(laidOut, key), getKey(value, key))) return false;
  return true;
}
