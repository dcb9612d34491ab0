import { writeReadable } from "./choice.ts";
import { showValue } from "./explain.ts";
import { hasKey, isKeyed, isObject } from "./keys.ts";
import { noCaseError } from "./no-case.ts";
import { isNode, Node } from "./node.ts";
import { unwritable } from "./omission.ts";
import { constantsTest, partAt, type Pattern, type Shape } from "./pattern.ts";

export interface Writer {
  readonly node: Node;
  readonly pattern: Pattern;
  readonly tag: unknown;
  /** An earlier case has its tag, and would read what it writes. */
  readonly isShadowed: boolean;
  /** The compiler lays out its value, and leaves out the tag only if the type has no other block. */
  readonly isBuilt: boolean;
}

interface Options {
  readonly otherwise: Node | undefined;
  readonly writeOther: ((value: unknown) => unknown) | undefined;
  /** Set where an object with just this key and the tag is first read in the adjacent form. */
  readonly contentKey: string | undefined;
  /** Some cases are only read, so no pattern shows what their values look like. */
  readonly hasUnseenCases: boolean;
  read(json: unknown): unknown;
}

/** Finds the case of a value, and writes it. */
export function caseWriter(
  writers: readonly Writer[],
  options: Options,
): Pick<Node, "write" | "fits"> {
  const { otherwise, writeOther, contentKey, read } = options;
  const constants = new Map<unknown, Node>();
  const others: { node: Node; shape: Shape; test: (value: unknown) => boolean }[] = [];
  const blocks = writers.filter(({ pattern }) => pattern.shape.kind !== "constant");
  for (const writer of writers) {
    const { shape } = writer.pattern;
    const node = writer.isShadowed ? refusing(writer) : writer.node;
    const isSole = writer.isBuilt && blocks.length === 1 && !otherwise && !writeOther;
    if (shape.kind !== "constant")
      others.push({ node, shape, test: caseTest(writer.pattern, isSole) });
    else if (!constants.has(shape.value)) constants.set(shape.value, node);
  }
  const caseOf = (value: unknown): Node | undefined => {
    const constant = isKeyed(value) ? undefined : constants.get(value);
    if (constant) return constant;
    for (const { node, test } of others) if (test(value)) return node;
    return constants.get(value);
  };
  let overlaps: boolean | undefined;
  return {
    write(value) {
      const node = caseOf(value);
      if (!node) {
        if (otherwise?.traits.trusted) return otherwise.write(value);
        if (otherwise?.fits(value)) return writeReadable([otherwise], value, read, OF_OTHERWISE);
        if (writeOther) return writeOther(value);
        throw noCaseError(
          value,
          others.flatMap(({ shape }) => tagKeysOf(shape)),
        );
      }
      overlaps ??= others.some((a, at) =>
        others.slice(0, at).some((b) => !areApart(a.shape, b.shape)),
      );
      const rivals = overlaps ? others.filter((it) => it.test(value)).map((it) => it.node) : [];
      if (rivals.length > 1) return writeReadable(rivals, value, read, OF_RIVALS);
      const json = node.write(value);
      const looksAdjacent = contentKey !== undefined && isObject(json) && hasKey(json, contentKey);
      return looksAdjacent ? writeReadable([node], value, read, OF_CONTENT) : json;
    },
    fits(value) {
      const first = caseOf(value) ?? otherwise;
      return (
        options.hasUnseenCases ||
        !!first?.fits(value) ||
        others.some(({ node, test }) => node !== first && test(value) && node.fits(value))
      );
    },
  };
}

const OF_OTHERWISE =
  "What `otherwise` writes must have a tag of no case. Give the value a case of its own.";
const OF_RIVALS = "Give each case of the variant a constant that tells it from the others.";
const OF_CONTENT = "Its tagged form looks like the adjacent one. Give `content` another key.";

function refusing({ node, tag }: Writer): Node {
  const write = (): never => {
    throw unwritable(
      `two cases have the tag ${showValue(tag)}. Give each its own, or set sharedTags.`,
    );
  };
  return new Node({ write, fits: node.fits });
}

/** A case is known by its constants. Lacking those, by the types of its parts. */
function caseTest({ shape, holes }: Pattern, isSole: boolean): (value: unknown) => boolean {
  return (
    constantsTest(shape) ??
    (isSole && shape.kind !== "hole" ? isKeyed : undefined) ??
    ((value) =>
      (shape.kind === "hole" || typeof value === "object") &&
      holes.every(({ path, member }) =>
        (isNode(member) ? member : member["~member"]).fits(partAt(value, path)),
      ))
  );
}

/** Whether no value has the constants of both. */
function areApart(a: Shape, b: Shape): boolean {
  if (a.kind === "constant" && b.kind === "constant") return !Object.is(a.value, b.value);
  if (!("entries" in a) || !("entries" in b)) return false;
  return a.entries.some(([key, ours]) =>
    b.entries.some(([other, theirs]) => other === key && areApart(ours, theirs)),
  );
}

function tagKeysOf(shape: Shape): string[] {
  return "entries" in shape
    ? shape.entries.flatMap(([key, it]) => (it.kind === "constant" ? key : []))
    : [];
}
