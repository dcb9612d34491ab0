import { scriptOf } from "../../src/languages/javascript/script.ts";
import { rangeOf } from "../../src/languages/javascript/syntax.ts";
import { parseReScript } from "../../src/languages/rescript/parse.ts";
import { findAll } from "../../src/languages/rescript/tree.ts";
import type { Edit, Range } from "../../src/layout/edit.ts";
import type { SourceFile } from "../../src/project/project.ts";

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
  [
    "A changed constant",
    new RegExp(`(?<=(?:return|=>|[=<>]=) )(?:${LITERAL})(?=[;,)\\s])`, "g"),
    changed,
  ],
];

const TAG = /(?<=\bcase |\| |C\.case\(|(?:^\s*|\[|\), )\()"[^"\n]*"/gm;

/** Every fault that can be planted in the definition of this name. */
export function faultsIn(file: SourceFile, name: string): Fault[] {
  const range = definitionOf(file, name.slice(name.lastIndexOf(".") + 1));
  if (range === undefined) return [];
  const text = file.text.slice(range.start, range.end);
  const edit = ({ index, 0: found }: RegExpExecArray, replacement: string): Edit => ({
    start: range.start + index,
    end: range.start + index + found.length,
    text: replacement,
  });
  const single = slips.flatMap(([kind, pattern, replace]) =>
    [...text.matchAll(pattern)].map((match) => ({
      kind,
      edits: [edit(match, replace(match[0], ...match.slice(1)))],
    })),
  );
  const tags = [...text.matchAll(TAG)];
  const swaps = tags.flatMap((tag, index) => {
    const next = tags[index + 1];
    if (next === undefined || next[0] === tag[0]) return [];
    return [{ kind: "A swapped tag", edits: [edit(tag, next[0]), edit(next, tag[0])] }];
  });
  return [...single, ...swaps];
}

function definitionOf(file: SourceFile, name: string): Range | undefined {
  if (file.language === "rescript") {
    return findAll(parseReScript(file), "letBinding").findLast(
      ({ pattern }) => pattern.kind === "variablePattern" && pattern.name.text === name,
    );
  }
  const script = scriptOf(file);
  for (const node of script.nodes) {
    const binding = node.type === "Identifier" && node.name === name && script.binding(node);
    if (binding && script.isTopLevel(binding)) return rangeOf(binding.path.node);
  }
  return undefined;
}
