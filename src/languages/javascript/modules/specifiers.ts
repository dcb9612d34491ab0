const staticImport = /(?:\bfrom|\bimport|\brequire\s*\()\s*(["'`])([^"'`\n]+)\1/g;
/** A module named to something that takes it whole: `import()`, `jest.mock()`, `@module()`. */
const wholeImport =
  /(?:\bimport|\b(?:mock|doMock|unstable_mockModule|requireActual|importActual|proxyquire)|[@.]module)\s*\(\s*(?:\/\*.*?\*\/\s*)?(["'`])([^"'`\n]+)\1/g;
/** An import of a name that is computed, with the folder that it starts with, if any. */
const computedImport =
  /(?<![\w$.])(?:require|import)\(\s*(?:["'`]([^"'`\n$]*)(?:\$\{|["'`]\s*\+)|[\w$][^)\n]*\))|\b(?:require\.context|import\.meta\.glob)\(\s*\[?["'`]([^"'`\n*]*)/g;

/** What the text of a file imports. A comment or a string that looks like an import counts too. */
export interface Specifiers {
  readonly named: readonly string[];
  readonly whole: readonly { readonly specifier: string; readonly mocked: boolean }[];
  /** What each computed name is known to start with. */
  readonly computed: readonly string[];
}

/** Every transform asks, and few files change between them. */
const known = new WeakMap<object, Specifiers>();

export function specifiersOf(file: { readonly text: string | undefined }): Specifiers {
  const specifiers = known.get(file) ?? scan(file.text ?? "");
  known.set(file, specifiers);
  return specifiers;
}

function scan(text: string): Specifiers {
  return {
    named: Array.from(text.matchAll(staticImport), ([, , specifier = ""]) => specifier),
    whole: Array.from(text.matchAll(wholeImport), ([call, , specifier = ""]) => ({
      specifier,
      mocked: /^\w*mock|^proxyquire/i.test(call),
    })),
    computed: Array.from(text.matchAll(computedImport), ([, prefix, glob]) => prefix ?? glob ?? ""),
  };
}
