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
