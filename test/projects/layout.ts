import type { Random } from "../support/random.ts";
import { Module, type Syntax } from "./module.ts";

const systems = [
  "esm",
  "esm",
  "commonjs",
  "commonjs",
  "mixed",
  "mixed",
  "script",
  "typescript-esm",
  "typescript-commonjs",
  "import-equals",
] as const;

/** A project's module system, and the files that it has so far. */
export class Layout {
  readonly system: (typeof systems)[number];
  /** The `"type"` of its package.json. */
  readonly type: "module" | "commonjs" | undefined;
  readonly isTypeScript: boolean;
  readonly hasCycles: boolean;
  readonly modules: Module[] = [];
  /** The `"imports"` of its package.json. */
  readonly imports: Record<string, Record<string, string>> = {};
  readonly #random: Random;
  readonly #omitsExtensions: boolean;
  /** CommonJS cannot load an ES module, so in a mixed project the first files are CommonJS. */
  readonly #commonJsFiles: number;

  constructor(random: Random) {
    this.#random = random;
    const system = (this.system = random.pick(systems));
    const isEither = system === "mixed" || system === "script";
    const isEsm = system.endsWith("esm") || (isEither && random.chance(3));
    this.type = isEsm ? "module" : random.pick(["commonjs", undefined] as const);
    this.isTypeScript =
      /typescript|import-equals/.test(system) || (system === "script" && random.chance(3));
    this.hasCycles = system !== "script" && system !== "import-equals" && random.chance(5);
    this.#omitsExtensions = !isEsm && !isEither && random.chance(2);
    this.#commonJsFiles = 2 + random.below(5);
  }

  /** A new file, which may import all the earlier ones. A script is its project's only file. */
  add(stem: string, syntax = this.#nextSyntax()): Module {
    if (syntax === "script")
      return this.modules[0] ?? this.#create(`main${this.#suffix(syntax)}`, syntax);
    return this.#create(stem + this.#suffix(syntax), syntax);
  }

  /** A file with no extension, if Node would let one import all the others. */
  addCommand(path: string): Module | undefined {
    const syntax = this.#nextSyntax();
    return this.#suffix(syntax) === ".js" && syntax !== "script"
      ? this.#create(path, syntax)
      : undefined;
  }

  #create(path: string, syntax: Syntax): Module {
    const options = {
      path,
      syntax,
      inCycle: this.hasCycles,
      omitsExtension: this.#omitsExtensions,
    };
    const module = new Module(this.#random, options);
    this.modules.push(module);
    return module;
  }

  #nextSyntax(): Syntax {
    const { system } = this;
    if (system === "mixed") return this.modules.length < this.#commonJsFiles ? "commonjs" : "esm";
    return system === "typescript-esm" || system === "typescript-commonjs" ? "esm" : system;
  }

  #suffix(syntax: Syntax): string {
    if (this.isTypeScript) return ".ts";
    if (syntax === "script" || (syntax === "esm") === (this.type === "module")) return ".js";
    return syntax === "esm" ? ".mjs" : ".cjs";
  }
}
