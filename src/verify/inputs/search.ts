import type { Literal } from "../../model/model.ts";
import type { Behaviour } from "../protocol.ts";
import { edgeValues, formats, reshaped, wrongTypes } from "./near-misses.ts";
import { ABSENT, type Path, entriesOf, parsePath, replaced, typeOf, valueAt } from "./paths.ts";
import type { Tags } from "./tags.ts";

/** An input to try: `base`, or `base` with one place changed. */
export interface Trial {
  readonly input: unknown;
  readonly change?: Change;
}

interface Change {
  readonly base: unknown;
  readonly read: string;
  readonly value: unknown;
}

const PRIORITIES = 8;
const MAX_READS = 300;

/**
 * Finds the inputs that matter to a decoder. It starts from valid ones, and changes each place that
 * the decoder was seen to read. An input that takes the decoder somewhere new is changed in turn:
 * that reaches every branch of a tag switch, and mends an input that the user's own check rejected.
 */
export class Search {
  /** Inputs that the old decoder accepted, each for a reason of its own. */
  readonly accepted: unknown[] = [];
  readonly #tags: Tags;
  readonly #isTag: ReadonlySet<unknown>;
  readonly #limit: number;
  readonly #queues: Change[][] = Array.from({ length: PRIORITIES }, () => []);
  readonly #seen = new Set<string>();
  readonly #tried = new Set<string>();

  /** No queue grows past `limit`, the most inputs that will be taken. */
  constructor(tags: Tags, limit: number) {
    this.#tags = tags;
    this.#isTag = new Set([...tags.known, ...tags.compared, ...tags.mentioned]);
    this.#limit = limit;
  }

  /** Up to `count` untried inputs, all of the most promising kind that is left. */
  take(count: number): Trial[] {
    const trials: Trial[] = [];
    for (const queue of this.#queues) {
      while (trials.length < count && queue.length > 0) {
        for (const change of queue.splice(0, count - trials.length)) {
          const input = replaced(change.base, parsePath(change.read), change.value);
          if (input !== ABSENT && this.isUntried(input)) trials.push({ input, change });
        }
      }
      if (trials.length > 0) break;
    }
    return trials;
  }

  isUntried(input: unknown): boolean {
    return isFirst(this.#tried, JSON.stringify(input));
  }

  learn({ input, change }: Trial, old: Behaviour, current: Behaviour): void {
    const isAccepted = old.kind === "returns";
    if (change && this.#isRepeatedTag(change, old)) return;
    const reads = [...new Set(["", ...old.reads, ...current.reads])].slice(0, MAX_READS);
    const places = reads.map((read) => this.#placeOf(input, read));
    const facts = places.map(({ read, context, value }) =>
      isAccepted ? `accepts ${context} ${read} ${typeOf(value)}` : `reads ${context} ${read}`,
    );
    // A decoder that reads all before it checks shows progress only in what it complains of.
    if (this.accepted.length === 0) facts.push(`says ${complaintOf(old.text)}`);
    if (isAccepted) for (const it of places) this.#seen.add(`reads ${it.context} ${it.read}`);
    if (facts.filter((fact) => isFirst(this.#seen, fact)).length === 0) return;

    if (isAccepted) this.accepted.push(input);
    const culprit = old.reads.at(-1) ?? "";
    for (const place of places) {
      if (isAccepted) this.#vary(input, place, old.text);
      else if (isAbove(place.read, culprit))
        this.#mend(input, place, place.read === culprit ? 0 : 2);
      else if (this.accepted.length === 0) this.#mend(input, place, 3);
    }
  }

  /** A constant that had the same effect as another at this place is not a tag of its own. */
  #isRepeatedTag({ base, read, value }: Change, { kind, text, reads }: Behaviour): boolean {
    if (!this.#isTag.has(value) || typeof value !== "string") return false;
    if (kind !== "returns" && (reads.at(-1) ?? "") !== read) return false;
    const answer = kind === "returns" ? text.replaceAll(value, "") : complaintOf(text, value);
    const { context } = this.#placeOf(base, read);
    return !isFirst(this.#seen, `tag ${context} ${read} ${reads} ${answer}`);
  }

  #vary(base: unknown, { read, context, value }: Place, output: string): void {
    // A place in a recursive type, or under another tag, has mostly been tried before.
    const kind = parsePath(read)
      .slice(-3)
      .map((step) => (typeof step === "number" ? 0 : step));
    const isKept = value !== ABSENT && output.includes(JSON.stringify(value));
    const offer = (name: string, priority: number, values: readonly unknown[]): void => {
      if (!isFirst(this.#seen, `${name} ${context} ${read} ${isKept}`)) return;
      const isFresh = isFirst(this.#seen, `${name} ${kind} ${isKept}`);
      const isFreshHere = isFirst(this.#seen, `${name} ${read} ${isKept}`);
      this.#offer(priority + (isFresh ? 0 : isFreshHere ? 1 : 2), base, read, values);
    };
    offer("types", 0, wrongTypes);
    offer("edges", 1, edgeValues);
    offer(`shapes of ${typeOf(value)}`, 1, reshaped(value));
    if (typeof value !== "string" && typeof value !== "number") return;
    // A value that comes out as it went in is seldom a tag.
    const delay = isKept && !this.#isTag.has(value) ? 2 : 0;
    for (const [rank, tags] of this.#rankedTags()) {
      const fitting = tags.filter((tag) => typeof tag === typeof value).flatMap(withNeighbours);
      offer(`${typeof value} tags ${rank}`, rank + delay, fitting);
    }
  }

  #mend(base: unknown, { read, value }: Place, priority: number): void {
    this.#offer(priority, base, read, [...wrongTypes, ...reshaped(value)]);
    this.#offer(priority + 1, base, read, edgeValues);
    if (typeof value === "object" && value !== null) return;
    this.#offer(priority + 2, base, read, formats);
    const type = typeof value === "number" ? "number" : "string";
    for (const [rank, tags] of this.#rankedTags()) {
      const fitting = tags.filter((tag) => rank === 0 || typeof tag === type);
      this.#offer(priority + rank, base, read, fitting);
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

  #offer(priority: number, base: unknown, read: string, values: readonly unknown[]): void {
    const queue = this.#queues[Math.min(priority, PRIORITIES - 1)] ?? [];
    if (queue.length < this.#limit) queue.push(...values.map((value) => ({ base, read, value })));
  }

  /** The context is the tags around a place, since they may decide how it is read. */
  #placeOf(input: unknown, read: string): Place {
    const path: Path = parsePath(read);
    let [value, context] = [input, ""];
    for (const step of path) {
      for (const [key, item] of entriesOf(value).slice(0, MAX_READS)) {
        const decides =
          this.#isTag.has(item) &&
          (typeof item === "string" || this.#tags.known.includes(Number(item)));
        if (key !== step && decides) context += `${key}=${String(item)};`;
      }
      value = valueAt(value, [step]);
    }
    return { read, context, value };
  }
}

interface Place {
  readonly read: string;
  readonly context: string;
  readonly value: unknown;
}

function isFirst(seen: Set<string>, key: string): boolean {
  return seen.size < seen.add(key).size;
}

function isAbove(read: string, inner: string): boolean {
  return read === "" || read === inner || inner.startsWith(`${read},`);
}

/** A limit is wrong by one more often than by much. */
function withNeighbours(tag: Literal): Literal[] {
  return typeof tag === "number" ? [tag, tag - 1, tag + 1] : [tag];
}

/** A message without the value that it quotes. */
function complaintOf(message: string, value = ""): string {
  return message.replaceAll(value, "").replace(/\b(got|but|received|found)\b.*/gi, "");
}
