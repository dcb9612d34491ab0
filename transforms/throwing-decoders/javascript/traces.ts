// What can be told from text alone. Most files are never parsed because of these tests.

export const libraryImport =
  /(?:\bfrom|\brequire\s*\(|\bimport\s*\(?)\s*["'](tiny-decoders|typescript-json-decoder|decoders)(?:\/[^"']*)?["']/;

export function importedLibraries(text: string): string[] {
  return [...text.matchAll(new RegExp(libraryImport, "g"))].map(([, name = ""]) => name);
}

export const refusal = /\bthrow\b|\b(?:assert|invariant|fail)\w*(?:\.ok)?\(/;

const shapeTest =
  /\btypeof\s[^=;]{1,60}[!=]==?\s*["'](?:string|number|boolean|object)["']|\bArray\.isArray\(|\bis[A-Z]\w*\(\s*\(?\w+[.[)]/;
const untrustedParameter =
  /(?<!catch\s?)[(,]\s*\w+\s*:\s*(?:unknown|any|Record<string,\s*(?:unknown|any)>|\w*(?:Json|JSON)\w*)\s*[,)]|:\s*\w*Decoder</;
const functionStart =
  /^(?:export\s+)?(?:default\s+)?(?:function\s|(?:const|let|var)\s+[\w$]+[^=\n]*=\s*(?:function\b|[(<]|[\w$]+\s*=>))/;

/** The text of each top-level function that may take an untrusted value. */
export function openFunctions(text: string, typescript: boolean): string[] {
  const margin = /^[ \t]*(?=[^\s*/])/m.exec(text)?.[0] ?? "";
  return text
    .split(new RegExp(`^${margin}(?=[A-Za-z])`, "m"))
    .filter((it) => functionStart.test(it) && (!typescript || untrustedParameter.test(it)));
}

/** Whether a file may have a function that tests the shape of a value, and throws. */
export function mayHoldGuard(text: string, typescript: boolean): boolean {
  if (typescript && !untrustedParameter.test(text)) return false;
  return openFunctions(text, typescript).some((it) => refusal.test(it) && shapeTest.test(it));
}

export function mentions(text: string, name: string): boolean {
  return text.includes(name) && new RegExp(`(?<![\\w$])${escaped(name)}(?![\\w$])`).test(text);
}

/** Whether a file hands parsed JSON, or a part of it, to the function of this name. */
export function feedsJson(text: string, name: string): boolean {
  if (!text.includes(name) || !/JSON\.parse\(|\.json\(\)/.test(text)) return false;
  const source = String.raw`\(?(?:await\s+)?(?:JSON\.parse\(|[\w$.]+\.json\(\)|\(await\b[^;\n]*\)\.json\(\))`;
  const held = text.matchAll(new RegExp(String.raw`([\w$]+)(?::\s*\w+)?\s*=\s*${source}`, "g"));
  const values = [source, ...[...held].map(([, it = ""]) => `${escaped(it)}\\b`)].join("|");
  const callee = String.raw`(?<![\w$])(?<!function\s+)${escaped(name)}`;
  const chained = String.raw`(?:\.json\(\)|JSON\.parse(?:\([^;\n]*\))?)\s*\)?\s*\.(?:then|map)\((?:[\w$]+\.)?${escaped(name)}\)`;
  return new RegExp(String.raw`${callee}\(\s*(?:${values})|${chained}`).test(text);
}

function escaped(name: string): string {
  return name.replaceAll("$", "\\$");
}
