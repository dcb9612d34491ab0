import { Code } from "../../model/code.ts";
import { type LocalName, isLocalName, localText } from "./local/index.ts";
import type { Traits } from "./local/text.ts";

/** What the emitter has to know of the file that it writes into. */
export interface Surroundings extends Traits {
  readonly plain: boolean;
  readonly sharesParseFailure: boolean;
  /** The first of these names that hides no value of the file. */
  freeName(first: string, ...others: string[]): string;
  /** Whether a parameter of this name would hide nothing that the code in hand uses. */
  isFree(name: string): boolean;
  /** Whether a module of the standard library, or a built-in function, may be hidden by another of its name. */
  readonly hides: (name: string) => boolean;
}

const standardModules =
  /(?<![\w.])(Array|Date|Dict|Float|Int|JSON|JsError|JsExn|Lazy|List|Math|Null|Nullable|Option|RegExp|Result|String|Symbol|WeakMap)(?=\.)/g;

/** An exception is known by a string, so files can share one that none of them declares. */
const sharedException = [
  "module type JsonText = {exception ParseFailure(string)}",
  'module JsonText = unpack(Obj.magic({"ParseFailure": "JsonText.ParseFailure"}): JsonText)',
  "exception ParseFailure = JsonText.ParseFailure",
];

/** The names that new code uses in one file, and the local functions that it needs there. */
export class SuryFile {
  readonly surroundings: Surroundings;
  readonly #used = new Set<LocalName>();
  #namesParseFailure = false;

  constructor(surroundings: Surroundings) {
    this.surroundings = surroundings;
  }

  /** The name of a local function, which the file will then have. */
  local(name: LocalName): string {
    this.#used.add(name);
    return this.#nameOf(name);
  }

  call(name: LocalName, ...args: readonly Code[]): Code {
    return Code.call(this.local(name), args);
  }

  /** Text that names modules of the standard library. */
  standard(text: string): string {
    const { hides } = this.surroundings;
    return text
      .replace(standardModules, (it) => (hides(it) ? `Stdlib.${it}` : it))
      .replace(/(?<![\w.])typeof(?=\()/g, (it) => (hides(it) ? `Stdlib.Type.${it}` : it))
      .replace(/(?<![\w.])(ignore|throw)\b/g, (it) => (hides(it) ? `Pervasives.${it}` : it));
  }

  /** The parameter of the function that lays out an object or a tuple. */
  get builder(): string {
    return this.surroundings.isFree("s") ? "s" : this.surroundings.freeName("shape");
  }

  /** The exception for text that is not JSON. */
  get parseFailure(): string {
    this.#namesParseFailure = true;
    return "ParseFailure";
  }

  /** Takes over the needs of another piece of new code in the same file. */
  adopt(other: SuryFile): void {
    for (const name of other.#used) this.#used.add(name);
    this.#namesParseFailure ||= other.#namesParseFailure;
  }

  /** The declarations of the local functions, each after those that it uses. */
  declarations(): Code[] {
    const lines: string[] = [];
    const seen = new Set<LocalName>();
    const declare = (name: LocalName): void => {
      if (seen.has(name)) return;
      seen.add(name);
      let keyword = "let";
      const value = localText(name, this.surroundings).replace(
        /\$(\w+)/g,
        (whole, used: string) => {
          if (!isLocalName(used)) return whole;
          if (used === name) keyword = "let rec";
          declare(used);
          return this.#nameOf(used);
        },
      );
      const text = this.standard(
        `${keyword} ${this.#nameOf(name)} =${/^\n/.test(value) ? "" : " "}${value}`,
      );
      lines.push(text);
    };
    this.#used.forEach(declare);
    const parseFailure = this.surroundings.sharesParseFailure
      ? sharedException
      : ["exception ParseFailure(string)"];
    const [only = "", second] = lines;
    const isShort = second === undefined && !only.includes("\n") && only.length < 90;
    const block = isShort
      ? `%%private(${only})`
      : `// What Sury has no form for.\n%%private(\n${lines.join("\n").replace(/^/gm, "  ")}\n)`;
    const declarations = [
      ...(this.#namesParseFailure || this.#used.has("parseOrFail") ? parseFailure : []),
      ...(only ? [block] : []),
    ];
    return this.#withOwnMagic(declarations).map((it) => Code.join(Code.newline, it.split("\n")));
  }

  /** Stdlib has no `Obj`, so no path leads to one that is hidden. */
  #withOwnMagic(declarations: readonly string[]): readonly string[] {
    if (!this.surroundings.hides("Obj") || !declarations.some((it) => it.includes("Obj.magic")))
      return declarations;
    const magic = this.surroundings.freeName("magic", "magic_");
    return [
      `%%private(external ${magic}: 'a => 'b = "%identity")`,
      ...declarations.map((it) => it.replaceAll("Obj.magic", magic)),
    ];
  }

  #nameOf(name: LocalName): string {
    return this.surroundings.freeName(name, `${name}_`);
  }
}
