import type { Keyed } from "./keys.ts";
import type { Site, Source } from "./compile.ts";
import { FAILED, takeError } from "./error.ts";
import { describe } from "./explain.ts";
import type { AnyCodec, StandardProperties } from "./types.ts";

/** What `absent` gives for a key that stays out of the result. */
export const ABSENT: unique symbol = /* @__PURE__ */ Symbol.for("recodec.absent");

export interface Parts {
  /** Gives the value, or FAILED. */
  read?(json: unknown): unknown;
  /** Gives the JSON, or undefined to write nothing. */
  write?(value: unknown): unknown;
  /** Whether a union should write `value` with this codec. Runs none of the user's code. */
  fits?(value: unknown): boolean;
  /** Stands in for `read` when the key is absent. Without it, that is an error. */
  absent?: (() => unknown) | undefined;
  /** Statements that do what `read` does, replacing the JSON in `variable` with the value. */
  emit?: ((source: Source, variable: string, site: Site) => string) | undefined;
  traits?: Traits | undefined;
  /** A `typeof` whose every value `read` gives back as it is, which saves the interpreter a call. */
  readonly passes?: string | undefined;
}

/** What a combinator may need to know about the codec inside it. */
export interface Traits {
  /** For an object whose value has another layout than its slots: the same with other slots. */
  readonly withSlots?: ((change: (slots: readonly Slot[]) => Slot[]) => Node) | undefined;
  /** Gives a string, number or boolean, and its code is too short to be worth a call. */
  readonly scalar?: boolean;
  /** `absent` may give ABSENT. */
  readonly optional?: boolean | undefined;
  /** A key whose value is undefined counts as absent. */
  readonly definedOnly?: boolean;
  /** Writes null for undefined. */
  readonly option?: boolean | undefined;
  /** What it writes is the user's own doing, so no check stands in its way. */
  readonly trusted?: boolean;
  /** It looks at the keys that it does not name: as a dictionary, or in some other way. */
  readonly everyKey?: "dict" | "other";
  /** The codecs that it hands its input to. */
  readonly within?: () => readonly Node[];
  /** The members of an object. */
  readonly slots?: readonly Slot[] | undefined;
  /** The items of a tuple, and the item of an array or a dictionary. */
  readonly items?: readonly Node[];
  readonly item?: Node;
  /** What `asIs` or `rejectBuiltIns` is around. */
  readonly checked?: Node;
  /** The parts of an `allOf`. */
  readonly parts?: readonly Node[];
  /** The keys that it is known to read from a JSON object, where it has no `slots` that show them. */
  readonly keys?: (() => string[]) | undefined;
}

/** One member of an object: the property `name`, read from `key` or else from the whole input. */
export interface Slot {
  readonly name: string;
  readonly key: string | undefined;
  readonly node: Node;
  /** For a member with no key: adds what it wrote to the object. */
  readonly merge?:
    ((json: Keyed, written: unknown, member: Node, slots: readonly Slot[]) => unknown) | undefined;
}

const NO_TRAITS: Traits = {};

/** Every codec at run time. One class, so that the engine sees one shape wherever codecs are called. */
export class Node {
  // Declared, because a bundler lowers a real class field to a slow `defineProperty`.
  declare read: (json: unknown) => unknown;
  declare write: (value: unknown) => unknown;
  declare readonly fits: (value: unknown) => boolean;
  declare readonly absent: Parts["absent"];
  declare readonly emit: Parts["emit"];
  declare readonly traits: Traits;
  declare readonly passes: Parts["passes"];
  /** The codecs made from this one, by the function that made them. */
  declare derived: Map<unknown, Node> | undefined;

  constructor(parts: Parts) {
    this.read = parts.read || cannotRead;
    this.write = parts.write || cannotWrite;
    this.fits = parts.fits || always;
    this.absent = parts.absent;
    this.emit = parts.emit;
    this.traits = parts.traits || NO_TRAITS;
    // Always a string, which engines compare by its address.
    this.passes = parts.passes || "";
    this.derived = undefined;
  }

  get "~standard"(): StandardProperties<unknown> {
    return {
      version: 1,
      vendor: "recodec",
      validate: (json) => {
        const value = this.read(json);
        if (value !== FAILED) return { value };
        const error = takeError();
        const path = error.kind === "missingField" ? [...error.path, error.key] : error.path;
        return { issues: [{ message: describe(error, false), path }] };
      },
    };
  }
}

/** Not `instanceof`, as the codec may come from another copy of the runtime. */
export function isNode(value: unknown): value is Node {
  return typeof value === "object" && value !== null && "emit" in value && "~standard" in value;
}

/** Catches, where a codec is built, a circular import or a function passed in place of a codec. */
export function nodeOf(codec: AnyCodec | undefined): Node {
  if (isNode(codec)) return codec;
  throw new TypeError(`Expected a codec, got ${typeof codec}`);
}

/**
 * `make(item)`, made once. Readers and migrated callers say `array(item)` anew for each input, and
 * that has to be cheap and still grow hot.
 */
export function derive(codec: AnyCodec, make: (item: Node) => Node): Node {
  const item = nodeOf(codec);
  const made = (item.derived ||= new Map());
  let node = made.get(make);
  if (!node) made.set(make, (node = make(item)));
  return node;
}

/** How a codec, or one that it hands its whole input to, looks at the keys that it does not name. */
export function everyKeyOf(node: Node, seen = new Set<Node>()): Traits["everyKey"] {
  const { everyKey, within, slots = [] } = node.traits;
  if (everyKey || seen.has(node)) return everyKey;
  seen.add(node);
  const inline = slots.filter(({ key }) => key === undefined).map((slot) => slot.node);
  return [...inline, ...(within?.() ?? [])].map((it) => everyKeyOf(it, seen)).find(Boolean);
}

export function asIs(value: unknown): unknown {
  return value;
}

function always(): boolean {
  return true;
}

function cannotRead(): never {
  throw new TypeError("Cannot decode with an Encoder");
}

function cannotWrite(): never {
  throw new TypeError("Cannot encode with a Decoder");
}
