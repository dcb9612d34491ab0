const literals = String.raw`'\\?"'|"(?:\\.|[^"\\])*"|(?:%[\w.]+\s*)?\{(?<id>[a-z_]*)\|.*?\|\k<id>\}`;

const tokens = {
  reason: new RegExp(String.raw`//[^\n]*|/\*.*?\*/|${literals}`, "gs"),
  ocaml: new RegExp(String.raw`\(\*.*?\*\)|${literals}`, "gs"),
};

/**
 * The converter prints `{|text|}` in backticks, where bytes outside ASCII are read as Unicode and a
 * backslash starts an escape. Such a string is given to it in double quotes, which keep their meaning.
 */
export function withPlainStrings(text: string, syntax: keyof typeof tokens): string {
  return text.replace(tokens[syntax], (token) =>
    token.startsWith("{|") && /[\\\x80-\uffff]/.test(token)
      ? `"${token.slice(2, -2).replace(/["\\]/g, "\\$&")}"`
      : token,
  );
}
