// The function of a `build` shows where each part goes by running on stand-ins. It may also test a
// part, as ReScript's `Option.getOr` and `switch` do, or make one part's codec from an earlier part,
// and no stand-in can notice that. So it runs again for every value, and what it does then counts.
import { fill } from "./arrange.ts";
import { attempt, guarded } from "./callback.ts";
import { FAILED, failWith } from "./error.ts";
import { layoutOf } from "./layout.ts";
import { ABSENT, asIs, isNode, Node, type Parts } from "./node.ts";
import { unwritable } from "./omission.ts";
import type { Hole, Pattern } from "./pattern.ts";
import { NO_KEY, Reading, Writing, type Script } from "./runs.ts";
import { state } from "./state.ts";

/** A read through the function takes several times the stack. Past this depth, it is avoided if it can be. */
const DEEP = 64;

/** The codec that `arrange` makes of a pattern, for the pattern's function or another closure of it. */
export function replayed<N extends Node | undefined>(
  pattern: Pattern,
  arrange: (pattern: Pattern) => N,
): (layOut?: Function) => N | Node {
  const { shape, holes, script } = pattern;
  const node = arrange(pattern);
  if (!node || !script) return () => node;

  /** The same arrangement, with these parts in place of each hole's codec. */
  const arrangeWith = (partsOf: (own: Node, index: number) => Parts, as = shape): Node => {
    const others = holes.map(({ path, member }, index): Hole => {
      const own = codecOf(member);
      if (!own) return { path, member };
      const parts = partsOf(own, index);
      const codec = new Node({ ...parts, traits: { ...own.traits, ...parts.traits } });
      return { path, member: isNode(member) ? codec : { ...member, "~member": codec } };
    });
    return arrange({ shape: as, holes: others }) ?? node;
  };
  const keys = holes.map((_, index) => `${index}`);
  // Gives the JSON of each part, unread, in an array. A value that is just one part has its own forms.
  let finder: Node | undefined;
  const isWhole = shape.kind === "hole";
  const findParts = () =>
    arrangeWith(
      () => UNREAD,
      isWhole
        ? shape
        : { kind: "array", entries: keys.map((key, index) => [key, { kind: "hole", index }]) },
    );
  // The same but for one part, which fails, so that the error gets that part's path.
  const blamers: Node[] = [];
  const blame = (json: unknown, { index, error }: NonNullable<Reading["failure"]>) => {
    const blamer = (blamers[2 * index + (error ? 1 : 0)] ??= arrangeWith((_, at) =>
      at !== index ? UNREAD : error ? FAILING : MISSING,
    ));
    if (error) failWith(error);
    return blamer.read(json);
  };
  // Writes each part with the codec that the function has just chosen for it.
  let writer: Node | undefined;
  let chosen: Writing["codecs"] = [];
  const writeWith = (codecs: Writing["codecs"], value: unknown) => {
    writer ??= arrangeWith(({ absent, fits }, index) => ({
      absent,
      fits,
      read: (json) => chosen[index]?.read(json),
      write: (part) => chosen[index]?.write(part),
    }));
    const outer = chosen;
    chosen = codecs;
    try {
      return writer.write(value);
    } finally {
      chosen = outer;
    }
  };
  const layout = layoutOf(pattern);
  const ownCodecs = holes.map(({ member }) => codecOf(member));
  const areOwn = (codecs: Script["rehearsed"]) =>
    ownCodecs.every((own, index) => codecs[index] === own);

  return (layOut = script.layOut) => {
    const readThrough = guarded((json) => {
      const found = (finder ??= findParts()).read(json);
      if (found === FAILED) return found;
      const reading = new Reading(script, isWhole || !Array.isArray(found) ? [found] : found);
      let value: unknown;
      try {
        value = reading.run(layOut);
      } catch (thrown) {
        if (!reading.failure) throw thrown;
      }
      if (reading.failure) return blame(json, reading.failure);
      if (!reading.hasAbsent) return value;
      // A function cannot leave a key out, so it has put undefined there.
      const present = Object.entries(reading.parts).filter(([, part]) => part !== ABSENT);
      const without = fill(shape, Object.fromEntries(present), keys);
      return layout.agrees(value, without) ? without : value;
    }, asIs);
    /** What the function makes of a value that was read without it. */
    const settle = (json: unknown, value: unknown) => {
      const writing = new Writing(script, layout.partsOf(value));
      const laidOut = attempt((it) => writing.run(it), layOut);
      if (laidOut !== FAILED && !areOwn(writing.codecs)) return readThrough(json);
      return layout.agrees(laidOut, value) ? value : laidOut;
    };
    return new Node({
      read(json) {
        if (state.depth < DEEP || !areOwn(script.rehearsed)) return readThrough(json);
        const value = node.read(json);
        return value === FAILED ? value : settle(json, value);
      },
      write(value) {
        const writing = new Writing(script, layout.partsOf(value));
        if (!layout.agrees(writing.run(layOut), value))
          throw unwritable("the function that lays this value out would change it. Use transform.");
        return areOwn(writing.codecs) ? node.write(value) : writeWith(writing.codecs, value);
      },
      fits: node.fits,
      traits: node.traits,
    });
  };
}

const failed = () => FAILED;
const traits = { optional: false, definedOnly: false };
const UNREAD: Parts = { read: asIs, absent: () => NO_KEY, emit: () => "", traits };
const FAILING: Parts = { read: failed, absent: failed };
const MISSING: Parts = { read: asIs, traits: { definedOnly: true } };

/** Undefined for a `rest`, whose codec is made from its siblings. */
function codecOf(member: Hole["member"]): Node | undefined {
  return isNode(member) ? member : member.among ? undefined : member["~member"];
}
