import type { Edit } from "../../src/layout/edit.ts";

export interface Fault {
  readonly kind: string;
  readonly edits: readonly Edit[];
}

type Replace = (found: string, ...groups: string[]) => string;

const LITERAL = String.raw`-?\d+(?:\.\d*)?|true|false|"[^"\n]*"`;

function changed(literal: string): string {
  if (literal.startsWith('"')) return `${literal.slice(0, -1)}x"`;
  if (/^\w+e$/.test(literal)) return String(literal !== "true");
  return literal.replace(/\d+/, (digits) => String(Number(digits) + 1));
}

const stricter: Record<string, string> = {
  lenient: "optional",
  lenientOrNull: "optionalOrNull",
  withFallback: "withDefault",
  withFallbackBy: "withDefaultBy",
  anyObject: "object",
  anyDate: "date",
  nullish: "option",
};

/** Slips that a codemod or a person could make, and that still parse. */
const slips: readonly (readonly [kind: string, pattern: RegExp, replace: Replace])[] = [
  ["A renamed key", /(?<=(?:[fF]ield|\.at)\((?:\w+, )?\[?)"[^"\n]*"/g, changed],
  [
    "A renamed key",
    /\b(\w+): (C\.\w+)(?=,| })/g,
    (_, key, it) => `${key}: C.field("${key}x", ${it})`,
  ],
  [
    "Strict for lenient",
    new RegExp(`(?<=C\\.)(${Object.keys(stricter).join("|")})\\b`, "g"),
    (it) => stricter[it] ?? it,
  ],
  ["Strict for lenient", /(?<=anyInput: )true/g, changed],
  [
    "A changed default",
    new RegExp(`(?<=with(?:Fallback|Default)\\(.*, )(?:${LITERAL})(?=\\))`, "g"),
    changed,
  ],
  ["Another type", /(?<=C\.)int\b/g, () => "int32"],
  ["Another type", /(?<=: |\()C\.(string|number|boolean)\b/g, () => "C.json"],
  ["Another type", /(?<=C\.)(int32|wrappingInt)\b/g, () => "int"],
  ["Another type", /(?<=C\.)nullable\b/g, () => "option"],
  ["A lost error", /\bC\.withError\(/g, () => "((codec) => codec)("],
  ["A lost error", /(?<=\bnew )[A-Z]\w*Error(?=\()/g, () => "Error"],
  ["A moved limit", /(?<=\s[<>]=? )-?\d+\b|(?<=\.length [!=]==? )\d+/g, changed],
  ["A moved limit", /(?<=\s)[<>]=?(?= [-\w])/g, (it) => (it.length > 1 ? it.charAt(0) : `${it}=`)],
  ["A changed pattern", /(?<=[(= !]\/)\^|\$(?=\/[a-z]*[.,);])/g, () => ""],
  ["A changed pattern", /(?<=\/\^.*(?:\]|\\[dwS]))\+/g, () => "*"],
  ["A changed pattern", /(?<=\/\^.*\{(?:\d+,)?)\d+(?=\})/g, changed],
  ["A dropped call", /\.(trim|to(Lower|Upper)Case|sort|reverse)\(\)/g, () => ""],
  ["A dropped call", /\bC\.(map|refine|check|andThen|tryMap)\(/g, () => "((codec) => codec)("],
  ["A dropped call", /(?<=(?:=>|return|:) )(?!async|function)[a-z]\w*(?=\(\w+\))/g, () => ""],
  [
    "A changed constant",
    new RegExp(`(?<=(?:return|=>|[=<>]=) )(?:${LITERAL})(?=[;,)\\s])`, "g"),
    changed,
  ],
];

export const BROKEN_CALLER = "A broken caller";

/** A call that gives a Result for a value or the reverse, or that names a codec which is not there. */
const callerSlips: typeof slips = [
  [BROKEN_CALLER, /(?<=\bC\.)decodeOrThrow(?=\()/g, () => "decode"],
  [BROKEN_CALLER, /(?<=\bC\.)decode(?=\()/g, () => "decodeOrThrow"],
  [BROKEN_CALLER, /(?<=\bC\.(?:de|en)code\w*\()\w+(?=,)/g, (name) => `${name}2`],
];

const TAG = /(?<=\bcase |\b(?:type|tag|kind): )"[^"\n]*"(?=[:,])/g;

/** Every fault that can be planted in the calls of codecs. */
export function faultsInCallers(text: string): Fault[] {
  return planted(callerSlips, text, 0);
}

function planted(table: typeof slips, text: string, offset: number): Fault[] {
  return table.flatMap(([kind, pattern, replace]) =>
    [...text.matchAll(pattern)].map((match) => ({
      kind,
      edits: [editOf(match, replace(match[0], ...match.slice(1)), offset)],
    })),
  );
}

function editOf({ index, 0: found }: RegExpExecArray, text: string, offset: number): Edit {
  return { start: offset + index, end: offset + index + found.length, text };
}

/** Every fault that can be planted in the text of a definition, which starts at `offset`. */
export function faultsIn(text: string, offset: number): Fault[] {
  const tags = [...text.matchAll(TAG)];
  const swaps = tags.flatMap((tag, index) => {
    const next = tags[index + 1];
    if (next === undefined || next[0] === tag[0]) return [];
    return [
      {
        kind: "A swapped tag",
        edits: [editOf(tag, next[0], offset), editOf(next, tag[0], offset)],
      },
    ];
  });
  return [...planted(slips, text, offset), ...swaps];
}
