// Control characters other than tab, line separators, and the marks that reorder text.
const INVISIBLE = /[^\P{Cc}\t]|[\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

const NAMED: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r" };

/** The user's text as one line that cannot move a cursor, set a colour or start another line. */
export function visible(text: string): string {
  return text.replace(
    INVISIBLE,
    (character) =>
      NAMED[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
