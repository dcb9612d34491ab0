import { type AST, RegExpParser } from "@eslint-community/regexpp";

const MAX_STRINGS = 150;
const MAX_REPEATS = 300;

/** Tried in this order for a class of characters, which is matched against each. */
const ALPHABET = [..."az09AZ_-. @/:+#,'\"!$%&*()<>=?[]\\^`{|}~;bfgmFG158é\t\n"];

/** A usual match of some part of a pattern, and strings that differ from it by one choice. */
interface Strings {
  readonly usual: string;
  readonly others: readonly string[];
}

const known = new Map<string, readonly string[]>();

/** Strings on both sides of each edge of a regular expression: its alternatives, counts, classes and anchors. */
export function stringsAround(source: string, flags: string): readonly string[] {
  const key = `${source}/${flags}`;
  const strings = known.get(key) ?? generate(source, flags);
  known.set(key, strings);
  return strings;
}

function generate(source: string, flags: string): string[] {
  const mode = { unicode: flags.includes("u"), unicodeSets: flags.includes("v") };
  const { usual, others } = ofAlternatives(
    new RegExpParser().parsePattern(source, 0, source.length, mode),
    flags.replace(/[^uv]/g, ""),
  );
  const around = [`!${usual}`, `${usual}!`, `${usual}\n`, usual.toUpperCase(), usual.toLowerCase()];
  const distinct = [...new Set(others)];
  // Evenly, so that the end of a long pattern gets its share.
  const step = Math.ceil(distinct.length / MAX_STRINGS);
  return [...new Set([usual, ...around, ...distinct.filter((_, index) => index % step === 0)])];
}

function ofAlternatives(
  { alternatives }: AST.Pattern | AST.Group | AST.CapturingGroup | AST.LookaroundAssertion,
  flags: string,
): Strings {
  const all = alternatives.map(({ elements }) =>
    inSequence(elements.map((it) => ofElement(it, flags))),
  );
  return {
    usual: all[0]?.usual ?? "",
    others: all.flatMap(({ usual, others }) => [usual, ...others]),
  };
}

function inSequence(parts: readonly Strings[]): Strings {
  const usual = parts.map((it) => it.usual);
  const others = parts.flatMap((part, index) =>
    part.others.map((it) => usual.with(index, it).join("")),
  );
  return { usual: usual.join(""), others };
}

function ofElement(element: AST.Element, flags: string): Strings {
  switch (element.type) {
    case "Character":
      return { usual: String.fromCodePoint(element.value), others: [] };
    case "Group":
    case "CapturingGroup":
      return ofAlternatives(element, flags);
    case "Assertion":
      // What a lookahead asks for is mostly allowed by what follows it, as in `(?=.*\d).{8,}`.
      return element.kind === "lookahead" && !element.negate
        ? ofLookahead(element, flags)
        : { usual: "", others: [] };
    case "Backreference":
      return { usual: "a", others: [] };
    case "Quantifier": {
      const { usual, others } = ofElement(element.element, flags);
      const { min, max } = element;
      const least = Math.min(Math.max(min, 1), max, MAX_REPEATS);
      const counts = [min - 1, min, min + 1, ...(max <= MAX_REPEATS ? [max, max + 1] : [12])];
      const rest = usual.repeat(Math.max(least - 1, 0));
      return {
        usual: usual.repeat(least),
        others: [
          ...counts.filter((it) => it >= 0 && it <= MAX_REPEATS + 1).map((it) => usual.repeat(it)),
          ...others.map((it) => it + rest),
        ],
      };
    }
    default:
      return ofClass(element, flags);
  }
}

function ofLookahead(assertion: AST.LookaheadAssertion, flags: string): Strings {
  const { usual } = ofAlternatives(assertion, flags);
  return { usual: usual.length > 2 ? "" : usual, others: ["", usual] };
}

/** The ends of each range and their neighbours, and a few characters from inside and outside. */
function ofClass(element: AST.Element, flags: string): Strings {
  const parts = element.type === "CharacterClass" ? element.elements : [];
  const edges = parts.flatMap((it) => {
    if (it.type === "Character") return [it.value];
    return it.type === "CharacterClassRange"
      ? [it.min.value, it.max.value, it.min.value - 1, it.max.value + 1]
      : [];
  });
  const named = edges
    .filter((it) => it >= 0 && it <= 0x10ffff)
    .map((it) => String.fromCodePoint(it));
  const test = new RegExp(`^${element.raw}$`, flags);
  const inside = [...ALPHABET, ...named].filter((it) => test.test(it));
  const outside = ALPHABET.filter((it) => !test.test(it));
  return {
    usual: inside[0] ?? "",
    others: [...named, ...inside.slice(1, 7), ...outside.slice(0, 4)],
  };
}
