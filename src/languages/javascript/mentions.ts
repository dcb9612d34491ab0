import { escaped } from "../patterns.ts";

// What the text of a file says about a name, without a parse.

/** Finds a name, or any of a list, where it is not part of a longer one. */
export function wordPattern(names: string | readonly string[]): RegExp {
  return new RegExp(`(?<![\\w$])(?:${[names].flat().map(escaped).join("|")})(?![\\w$])`);
}

export function mentions(text: string, name: string): boolean {
  return text.includes(name) && wordPattern(name).test(text);
}

export function parsesJson(text: string): boolean {
  return text.includes("JSON.parse(") || text.includes(".json()");
}

/** Whether a file hands parsed JSON, or a part of it, to the function of this name. */
export function feedsJson(text: string, name: string): boolean {
  if (!text.includes(name) || !parsesJson(text)) return false;
  const source = String.raw`\(?(?:await\s+)?(?:JSON\.parse\(|[\w$.]+\.json\(\)|\(await\b[^;\n]*\)\.json\(\))`;
  const held = text.matchAll(
    new RegExp(String.raw`(?<![\w$])([\w$]+)(?::\s*\w+)?\s*=\s*${source}`, "g"),
  );
  const values = [source, ...[...held].map(([, it = ""]) => `${escaped(it)}\\b`)].join("|");
  const callee = String.raw`(?<![\w$])(?<!function\s+)${escaped(name)}`;
  const chained = String.raw`(?:\.json\(\)|JSON\.parse(?:\([^;\n]*\))?)\s*\)?\s*\.(?:then|map)\((?:[\w$]+\.)?${escaped(name)}\)`;
  return new RegExp(String.raw`${callee}\(\s*(?:${values})|${chained}`).test(text);
}
