import type { Literal } from "../../model/model.ts";
import type { Behaviour } from "../protocol.ts";
import { answersTo } from "./answers.ts";
import { edgeValues, filled, formats, reshaped, unnormalised, wrongTypes } from "./near-misses.ts";
import { ABSENT, entriesOf, parsePath, replaced, typeOf } from "./paths.ts";
import { type Place, placeFinder } from "./places.ts";
import type { Tags } from "./tags.ts";

/** An input to try: `base`, or `base` with one place changed. */
export interface Trial {
  readonly input: unknown;
  readonly change?: Change;
  readonly priority?: number | undefined;
}

interface Change {
  readonly base: unknown;
  readonly read: string;
  readonly value: unknown;
  /** What the decoder gave for `base`, if it accepted that. */
  readonly output?: string;
  /** Worth trying only until some input is accepted. */
  readonly isLastResort?: boolean;
}

/** The last priority that tells one codec from another, or leads somewhere new. */
const LAST_PROMISING = 1;
const PRIORITIES = 8;
const MAX_READS = 300;
const MAX_ITEMS = 5;
const LAST_PROBES = 30;
/** How many values of one place are tried before the other places get their turn. */
const FIRST_ANSWERS = 12;

/**
 * Finds the inputs that matter to a decoder. It starts from valid ones, and changes each place that
 * the decoder was seen to read. An input that takes the decoder somewhere new is changed in turn:
 * that reaches every branch of a tag switch, and repairs an input that the user's own check rejected.
 * What either side compares a place with gives the values on both sides of that test.
 */
export class Search {
  /** Inputs that the old decoder accepted, each for a reason of its own. */
  readonly accepted: unknown[] = [];
  readonly #tags: Tags;
  readonly #isTag: ReadonlySet<unknown>;
  readonly #limit: number;
  #queues: Change[][] = Array.from({ length: PRIORITIES }, () => []);
  readonly #seen = new Set<string>();
  readonly #tried = new Set<string>();
  /** What an input leads to is no more promising than that input was, unless it took a new branch. */
  #floor = 0;

  /** No queue grows past `limit`, the most inputs that will be taken. */
  constructor(tags: Tags, limit: number) {
    this.#tags = tags;
    this.#isTag = new Set([...tags.known, ...tags.compared, ...tags.mentioned]);
    this.#limit = limit;
  }

  /** Up to `count` untried inputs, all of the most promising kind that is left. */
  take(count: number, kinds: "all" | "promising"): Trial[] {
    const trials: Trial[] = [];
    for (const [priority, queue] of this.#queues.entries()) {
      if (kinds === "promising" && priority > LAST_PROMISING) break;
      while (trials.length < count && queue.length > 0) {
        for (const change of queue.splice(0, count - trials.length)) {
          const input = replaced(change.base, parsePath(change.read), change.value);
          if (input !== ABSENT && this.isUntried(input)) trials.push({ input, change, priority });
        }
      }
      if (trials.length > 0) break;
    }
    return trials;
  }

  isUntried(input: unknown): boolean {
    return isFirst(this.#tried, JSON.stringify(input));
  }

  /** Whether an input was rejected at a place that the decoder has read in no other. */
  isWorthMending(
    { input, change, priority = 0 }: Trial,
    old: Behaviour,
    current: Behaviour,
  ): boolean {
    const last = current.reads.at(-1) ?? "";
    if (old.kind === "returns" || change?.read === last || priority > LAST_PROMISING + 1)
      return false;
    const { context } = placeFinder(input, this.#decides)(last);
    const isUnread = !this.#seen.has(`reads ${context} ${last}`);
    return isUnread && isFirst(this.#seen, `mends ${last} ${current.reads.length} ${old.branches}`);
  }

  learn({ input, change, priority = 0 }: Trial, legacy: Behaviour, current: Behaviour): void {
    const old = { ...legacy, reads: readsOf(legacy, current) };
    const isNewBranch = this.#isNewBranch(old, current);
    const isRepeat = change && (this.#isFiller(change, old) || this.#isRepeatedTag(change, old));
    if (isRepeat && !isNewBranch) return;
    this.#floor = isNewBranch ? 0 : priority;
    const reads = [...new Set(["", ...old.reads, ...current.reads])]
      .filter((read) => !isFarItem(read, change))
      .slice(0, MAX_READS);
    const places = reads.map(placeFinder(input, this.#decides));
    const newlyRead = places.filter((it) => isFirst(this.#seen, `reads ${it.context} ${it.read}`));
    // A PPX's decoder or a library's may read every field. The new one stops at the first fault.
    const rejecter = old.text === "" || isLibraryError(old, current) ? current : old;
    if (old.kind === "returns") {
      if (this.#learnAccepted(input, places, old.text, isNewBranch) || isNewBranch) {
        this.accepted.push(input);
        this.#answer(input, places, old, current);
      }
    } else if (newlyRead.length > 0 || isNewBranch || this.#isNewRejection(rejecter.text)) {
      this.#answer(input, places, old, current);
      const byHand = newlyRead.length === 0 ? readNamedIn(old) : undefined;
      const named = rejecter === current ? current.reads.at(-1) : byHand;
      const culprit = named ?? old.reads.at(-1) ?? "";
      for (const { read, value } of places) {
        const at = { base: input, read, isLastResort: newlyRead.length === 0 };
        if (read === culprit) this.#repair(at, value, at.isLastResort && !named ? 3 : 0);
        else if (Array.isArray(value) && isAbove(read, culprit)) {
          // An array may be rejected for its length after its items were read.
          this.#offer(2, at, reshaped(value));
        } else if (this.accepted.length === 0)
          this.#repair({ ...at, isLastResort: true }, value, 3);
      }
    }
  }

  /** Whether either side took a branch, or made a test, for the first time. */
  #isNewBranch(...sides: Behaviour[]): boolean {
    const marks = sides.flatMap(({ branches = [], probes = [] }, side) =>
      [...branches, ...probes.map(({ site }) => site)].map((it) => `branch ${side} ${it}`),
    );
    return marks.filter((it) => isFirst(this.#seen, it)).length > 0;
  }

  /** Offers the values that the tests of each place ask for. In a rejected input, the last tests are the cause. */
  #answer(base: unknown, places: readonly Place[], old: Behaviour, current: Behaviour): void {
    const isAccepted = old.kind === "returns";
    const progress = isAccepted
      ? ""
      : `${old.branches?.length} ${current.reads.length} ${current.probes?.length}`;
    const probes = [old, current].flatMap(
      (it) => it.probes?.slice(isAccepted ? 0 : -LAST_PROBES) ?? [],
    );
    for (const { read, context, value } of places) {
      const values = probes.flatMap((probe) => {
        const answers = answersTo(probe, value);
        const test = JSON.stringify({ ...probe, subject: typeof probe.subject });
        const key = `answer ${progress} ${context} ${read} ${test}`;
        return answers.length > 0 && isFirst(this.#seen, key) ? answers : [];
      });
      const at = { base, read };
      this.#offer(isAccepted ? 1 : 0, at, values.slice(0, FIRST_ANSWERS));
      this.#offer(2, at, values.slice(FIRST_ANSWERS));
    }
  }

  /** Returns true if the input is accepted for a new reason. */
  #learnAccepted(
    input: unknown,
    places: readonly Place[],
    output: string,
    isNewBranch: boolean,
  ): boolean {
    if (this.accepted.length === 0) {
      this.#queues = this.#queues.map((queue) => queue.filter((it) => !it.isLastResort));
    }
    let isNew = false;
    for (const place of places) {
      const { read, context, value } = place;
      // A value that comes out as it went in is seldom a tag, and is not hidden by a lenient codec.
      const isKept = isScalar(value) && output.includes(JSON.stringify(value));
      if (!isFirst(this.#seen, `accepts ${context} ${read} ${typeOf(value)} ${isKept}`)) continue;
      isNew = true;
      // Under another tag, other code reads this place.
      if (isNewBranch) this.#offer(0, { base: input, read, output }, wrongTypes);
      this.#vary({ base: input, read, output }, place, isKept);
    }
    return isNew;
  }

  /** If a decoder reads every field before it checks any, only a new message shows progress. */
  #isNewRejection(message: string): boolean {
    return this.accepted.length === 0 && isFirst(this.#seen, `says ${withoutQuotedValue(message)}`);
  }

  /** A tag that got no further than a string that is none. As a context, it would multiply the inputs. */
  #isFiller({ read, value }: Change, { kind, reads, branches }: Behaviour): boolean {
    if (typeof value !== "string" || kind === "returns") return false;
    const effect = `filler ${read} ${reads} ${branches}`;
    if (this.#isTag.has(value)) return this.#seen.has(effect);
    this.#seen.add(effect);
    return false;
  }

  /** A constant that had the same effect as another string at this place is not a tag of its own. */
  #isRepeatedTag({ base, read, value, output }: Change, { kind, text, reads }: Behaviour): boolean {
    if (typeof value !== "string" || !this.#isTag.has(value)) return false;
    if (kind !== "returns" && (reads.at(-1) ?? "") !== read) return false;
    const { context, value: before } = placeFinder(base, this.#decides)(read);
    const isPlain = typeof before === "string" && !this.#isTag.has(before);
    const passedOn =
      isPlain && output?.replaceAll(JSON.stringify(before), () => JSON.stringify(value));
    if (text === passedOn && !this.#tags.known.includes(value)) return true;
    const answer =
      kind === "returns" ? text.replaceAll(`"${value}"`, "") : withoutQuotedValue(text, value);
    return !isFirst(this.#seen, `tag ${context} ${read} ${reads} ${answer}`);
  }

  #vary(at: Omit<Change, "value">, { read, context, value }: Place, isKept: boolean): void {
    // A place in a recursive type, or under another tag, has mostly been tried before.
    const kind = String(parsePath(read).slice(-3)).replace(/\d+/g, "");
    const offer = (name: string, priority: number, values: readonly unknown[]): void => {
      if (!isFirst(this.#seen, `${name} ${context} ${read} ${isKept}`)) return;
      const isFresh = isFirst(this.#seen, `${name} ${kind} ${isKept}`);
      const isFreshHere = isFirst(this.#seen, `${name} ${read} ${isKept}`);
      this.#offer(priority + (isFresh ? 0 : isFreshHere ? 1 : 2), at, values);
    };
    offer("types", 0, wrongTypes);
    if (entriesOf(value).length === 0) offer(`items of ${typeOf(value)}`, 0, filled(value));
    offer("edges", 1, edgeValues);
    offer(`shapes of ${typeOf(value)}`, 1, reshaped(value));
    offer(`conversions of ${typeOf(value)}`, 1, unnormalised(value));
    if (!isScalar(value)) return;
    const delay = isKept && !this.#isTag.has(value) ? 2 : 0;
    for (const [rank, tags] of this.#rankedTags()) {
      const fitting = tags.filter((tag) => typeof tag === typeof value).flatMap(withNeighbours);
      offer(`${typeof value} tags ${rank}`, rank + delay, fitting);
    }
  }

  #repair(at: Omit<Change, "value">, value: unknown, priority: number): void {
    this.#offer(priority, at, [...wrongTypes, ...reshaped(value)]);
    this.#offer(priority + 1, at, edgeValues);
    // Where the model takes any JSON, an object is only a guess at what the user's check wants.
    this.#offer(priority + 2, at, formats);
    if (typeof value === "object" && value !== null) return;
    const type = typeof value === "number" ? "number" : "string";
    for (const [rank, tags] of this.#rankedTags()) {
      this.#offer(
        priority + rank,
        at,
        tags.filter((tag) => rank === 0 || typeof tag === type),
      );
    }
  }

  #rankedTags(): [number, readonly Literal[]][] {
    const { known, compared, mentioned } = this.#tags;
    return [
      [0, known],
      [1, compared],
      [3, mentioned],
    ];
  }

  #offer(priority: number, at: Omit<Change, "value">, values: readonly unknown[]): void {
    const queue = this.#queues[Math.min(Math.max(priority, this.#floor), PRIORITIES - 1)] ?? [];
    if (queue.length < this.#limit) queue.push(...values.map((value) => ({ ...at, value })));
  }

  /** Code compares many numbers that are no tags, so a number counts only if the model names it. */
  readonly #decides = (value: unknown): boolean =>
    this.#isTag.has(value) &&
    (typeof value === "string" || this.#tags.known.some((tag) => tag === value));
}

/** Code that copies or loops over an array reads each item that a change adds, without end. */
function isFarItem(read: string, change: Change | undefined): boolean {
  if (change === undefined || !Array.isArray(change.value)) return false;
  const index = parsePath(read)[parsePath(change.read).length];
  return isAbove(change.read, read) && typeof index === "number" && index >= MAX_ITEMS;
}

/** The paths that the old code read in order to decide. */
function readsOf(old: Behaviour, current: Behaviour): readonly string[] {
  if (isLibraryError(old, current)) return current.reads;
  // BuckleScript's `Some` looks at item 0 of whatever it is given.
  return old.reads.filter((read) => !/(^|,)"?0"?$/.test(read) || current.reads.includes(read));
}

/** A library that refuses an input may go on to read all of it, only to print it. */
function isLibraryError(old: Behaviour, current: Behaviour): boolean {
  return old.kind === "throws" && !old.ownMessage && current.kind === "rejects";
}

function isScalar(value: unknown): value is string | number {
  return typeof value === "string" || typeof value === "number";
}

function isFirst(seen: Set<string>, key: string): boolean {
  return seen.size < seen.add(key).size;
}

function isAbove(read: string, inner: string): boolean {
  return read === "" || read === inner || inner.startsWith(`${read},`);
}

/** A check that was written by hand mostly names the key that it objects to. */
function readNamedIn({ ownMessage = "", reads }: Behaviour): string | undefined {
  const words = new Set<unknown>(ownMessage.split(/\W+/));
  return reads.findLast((read) => words.has(parsePath(read).at(-1)));
}

/** A limit is wrong by one more often than by much. */
function withNeighbours(tag: Literal): Literal[] {
  return typeof tag === "number" ? [tag, tag - 1, tag + 1] : [tag];
}

/** A message without the value that it quotes. */
function withoutQuotedValue(message: string, value = ""): string {
  return message.replaceAll(value, "").replace(/\b(got|but|received|found)\b.*/gi, "");
}
