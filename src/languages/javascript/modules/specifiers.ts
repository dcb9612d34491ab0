import { escaped } from "../../patterns.ts";

/** The text in front of the specifier tells whether names are picked, or the module is passed on. */
const staticImport =
  /(?:(\bexport\s*(?:type\s*)?(?:\*|\{[^{}]*\})\s*)?\bfrom|\bimport|\brequire\s*\()\s*(["'`])([\w@#~$./][^"'`\n]*)\2/g;
/** A module named to something that takes it whole: `import()`, `jest.mock()`, `@module()`. */
const wholeImport =
  /(?:\bimport|\b(?:mock|doMock|esmock|unstable_mockModule|requireActual|importActual|proxyquire|rewire)|[@. ]module)\s*\(?\s*(?:import\s*\(\s*)?(?:\/\*.*?\*\/\s*)?(["'`])([^"'`\n]+)\1/g;
/** An import of a name that is computed, with the folder that it starts with, if any. */
const computedImport =
  /(?<![\w$.])(?:require|import)\(\s*(?:["'`]([^"'`\n$]*)(?:\$\{|["'`]\s*\+)|[\w$](?![^)\n]*\.json["'`]\))[^)\n]*\))|\b(?:requireAll|requireDir\w*)\(|\b(?:require\.context|import\.meta\.glob\w*)(?:<[^(]*>)?\(\s*\[?["'`]([^"'`\n*]*)/g;
/** A string that starts like a specifier or ends like a script. */
const pathLike = /(["'`])((?:\.\.?\/|[#@~])[\w$@./-]+|[\w$@<>./-]*\w\.[cm]?[jt]sx?)\1/g;

export interface Import {
  readonly specifier: string;
  /** It takes listed names, and cannot get at any other. */
  readonly byName: boolean;
  /** What it takes is exported again: all of it for `*`, or the listed names. */
  readonly passesOn: "all" | "some" | undefined;
}

/** What the text of a file imports. A comment or a string that looks like an import counts too. */
export interface Specifiers {
  readonly imports: readonly Import[];
  readonly whole: readonly { readonly specifier: string; readonly mocked: boolean }[];
  /** What each computed name is known to start with. */
  readonly computed: readonly string[];
  /** It loads a module by a computed name, if only to run it or for its default export. */
  readonly loadsUnknown: boolean;
  /** It may go through the exports of the modules whose names it computes. */
  readonly listsModules: boolean;
  /** The strings outside any import that may name a file, each with the text in front of it. */
  readonly paths: readonly { readonly path: string; readonly after: string }[];
}

/** Every transform asks, and few files change between them. */
const known = new WeakMap<object, Specifiers>();

export function specifiersOf(file: { readonly text: string | undefined }): Specifiers {
  const specifiers = known.get(file) ?? scan(file.text ?? "");
  known.set(file, specifiers);
  return specifiers;
}

function scan(source: string): Specifiers {
  const text = withPlainRequire(source);
  const before = (index: number): string => text.slice(Math.max(0, index - 40), index);
  const ends = new Set<number>();
  const imports = Array.from(text.matchAll(staticImport), (match): Import => {
    const [code, exported = "", , specifier = ""] = match;
    const lead = before(match.index);
    ends.add(match.index + code.length);
    const isStar = exported.includes("*") || /(\.\.\.|\bexports\s*=|__exportStar\()\s*$/.test(lead);
    const passesOn = isStar ? "all" : exported === "" ? undefined : "some";
    const isPicked = /\}\s*=?\s*$/.test(lead) && !lead.includes("...");
    return { specifier, passesOn, byName: !isStar && (passesOn === "some" || isPicked) };
  });
  const whole = [...text.matchAll(wholeImport)]
    .filter(([code]) => !/^import\s*["'`]/.test(code))
    .map((match) => {
      const [code, , specifier = ""] = match;
      ends.add(match.index + code.length);
      const replaces =
        /(mock(\.?module)?|proxyquire|rewire|declare module)\s*\(?\s*(import\s*\(\s*)?["'`][^"'`]+.$/i;
      return { specifier, mocked: replaces.test(before(match.index) + code) };
    });
  const mayCompute = ["require", "import(", "import.meta"].some((it) => text.includes(it));
  const computed = mayCompute ? [...text.matchAll(computedImport)] : [];
  const mayTakeNames = ({ 0: code, index }: RegExpExecArray): boolean => {
    const after = text.slice(index + code.length, index + code.length + 10);
    const isAlone = /[;{}]\s*(await )?$/.test(before(index)) && after.startsWith(";");
    return !/^\w+\([^()]*\)$/.test(code) || !(isAlone || /^\.default\b/.test(after));
  };
  return {
    imports,
    whole,
    listsModules:
      /readdir|glob|require\.context|require(All|Dir)/i.test(text) &&
      /Object\.(keys|values|entries|assign)|\bfor\s*\([^)]*\bin\b|\.\.\.\w/.test(text),
    computed: computed.filter(mayTakeNames).map(([, prefix, glob]) => prefix ?? glob ?? ""),
    loadsUnknown: computed.length > 0,
    paths: [...text.matchAll(pathLike)]
      .filter((match) => !ends.has(match.index + match[0].length))
      // The title of a test names the file that it is about.
      .filter((match) => !/\b(describe|it|test|suite)\(\s*$/.test(before(match.index)))
      .map((match) => ({ path: match[2] ?? "", after: before(match.index) })),
  };
}

/** Spells each call of `require` under another name as a call of `require`. */
function withPlainRequire(text: string): string {
  const aliases = /\b(?:const|let|var) ([\w$]+)\s*=\s*(?:[\w.]*createRequire\(|require\s*[;\n])/g;
  const names = text.includes("equire")
    ? Array.from(text.matchAll(aliases), ([, it = ""]) => escaped(it))
    : [];
  if (names.length === 0) return text;
  return text.replace(new RegExp(String.raw`(?<![\w$.])(?:${names.join("|")})\(`, "g"), "require(");
}
