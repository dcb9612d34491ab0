// The builders with which a `build`'s function runs again, on the parts of one value.
import { at } from "./at.ts";
import { FAILED, takeError, type DecodeError } from "./error.ts";
import { isPlacement } from "./members.ts";
import { moveTo, type Cursor, type Made } from "./nested.ts";
import { ABSENT, nodeOf, type Node } from "./node.ts";
import type { Shape } from "./pattern.ts";
import type { AnyCodec } from "./types.ts";

/** Lies in a hole in place of JSON, where the input lacks that part's key. */
export const NO_KEY: unique symbol = /* @__PURE__ */ Symbol();

/** What a `build`'s function did when it ran on stand-ins. */
export interface Script {
  readonly layOut: Function;
  readonly steps: readonly Step[];
  readonly made: Made;
  /** The codecs that it gave when it ran a second time, by hole. */
  readonly rehearsed: readonly (Node | undefined)[];
}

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

/** A builder for one run of the function, which has to ask for what it asked for at first. */
abstract class Replay implements Cursor {
  declare private readonly steps: readonly Step[];
  declare readonly made: Made;
  declare step: number;
  declare count: number;

  constructor(script: Script) {
    this.steps = script.steps;
    this.made = script.made;
    this.step = 0;
    this.count = 0;
  }

  /** `codec` is undefined for a `rest`, whose codec is made from its siblings. */
  protected abstract hole(index: number, codec: Node | undefined): unknown;

  /** `first` is the value that the function fixed when it ran on stand-ins. */
  protected abstract fix(value: unknown, first: unknown): unknown;

  run(layOut: Function): unknown {
    const outer = moveTo(this);
    try {
      const value: unknown = layOut(this);
      if (this.step < this.steps.length) throw new OtherSteps();
      return value;
    } finally {
      moveTo(outer);
    }
  }

  field(key: string | undefined, codec: AnyCodec | undefined): unknown {
    const shape = this.next(key);
    if (shape.kind !== "hole") throw new OtherSteps();
    return this.hole(shape.index, codec && nodeOf(codec));
  }

  at(path: readonly string[], codec: AnyCodec): unknown {
    return this.field(String(path), at(path, codec));
  }

  read(codec: AnyCodec): unknown {
    return this.field(undefined, codec);
  }

  part(member: AnyCodec): unknown {
    if (!isPlacement(member)) return this.field(undefined, member);
    return this.field(undefined, member.among ? undefined : member["~member"]);
  }

  fixed(value: unknown): unknown {
    const shape = this.next(undefined);
    if (!("value" in shape)) throw new OtherSteps();
    return this.fix(value, shape.value);
  }

  private next(key: string | undefined): Shape {
    const step = this.steps[this.step++];
    this.count = 0;
    if (!step || step.key !== key) throw new OtherSteps();
    return step.shape;
  }
}

/** Reads each part with the codec that it is given. */
export class Reading extends Replay {
  /** By hole: its JSON or NO_KEY, and once it is read, its value or ABSENT. */
  declare readonly parts: unknown[];
  declare hasAbsent: boolean;
  /** With no error, the key is missing. */
  declare failure: { readonly index: number; readonly error: DecodeError | undefined } | undefined;

  constructor(script: Script, parts: unknown[]) {
    super(script);
    this.parts = parts;
    this.hasAbsent = false;
    this.failure = undefined;
  }

  // After a failure the function goes on with nothing, as an exception would cost far more.
  protected hole(index: number, codec: Node | undefined): unknown {
    if (this.failure) return undefined;
    const json = this.parts[index];
    if (!codec || typeof json === codec.passes) return json;
    // A codec that a callback defines on the way is none of this function's.
    moveTo(undefined);
    const isMissing =
      typeof json === "symbol" ? json === NO_KEY : json === undefined && codec.traits.definedOnly;
    const part = !isMissing ? codec.read(json) : codec.absent ? codec.absent() : FAILED;
    moveTo(this);
    this.parts[index] = part;
    if (typeof part !== "symbol") return part;
    if (part === FAILED)
      this.failure = { index, error: isMissing && !codec.absent ? undefined : takeError() };
    else if (part === ABSENT) this.hasAbsent = true;
    else return part;
    return undefined;
  }

  protected fix(value: unknown): unknown {
    return value;
  }
}

/** Gives the parts of a value, and notes the codecs that are meant for them. */
export class Writing extends Replay {
  declare private readonly parts: readonly unknown[];
  declare readonly codecs: (Node | undefined)[];

  constructor(script: Script, parts: readonly unknown[]) {
    super(script);
    this.parts = parts;
    this.codecs = [];
  }

  protected hole(index: number, codec: Node | undefined): unknown {
    this.codecs[index] = codec;
    return this.parts[index];
  }

  protected fix(_: unknown, first: unknown): unknown {
    return first;
  }
}

/** Throws at once if None or false makes the function read other fields. */
export function rehearsed(first: Omit<Script, "rehearsed">): Script {
  const writing = new Writing({ ...first, rehearsed: [] }, []);
  try {
    writing.run(first.layOut);
  } catch (thrown) {
    if (thrown instanceof OtherSteps) throw thrown;
  }
  return { ...first, rehearsed: writing.codecs };
}
