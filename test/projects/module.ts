import { posix } from "node:path";
import type { Random } from "../support/random.ts";

/** `import-equals` is TypeScript's own CommonJS. A `script` neither imports nor exports. */
export type Syntax = "esm" | "commonjs" | "import-equals" | "script";

/** What can be imported: a file, a package or an entry of `"imports"`. */
export interface Source {
  readonly name: string;
  readonly syntax: Syntax;
  /** Whether Node finds its exports by name when an ES module imports it as CommonJS. */
  readonly hasNamedExports: boolean;
  specifierFor(importer: Module): string;
}

/** A value, by the properties that lead to it from the exports of its source. */
export interface Reference {
  readonly source: Source;
  readonly path: readonly string[];
  /** What its own file calls it. */
  readonly local: string;
}

export interface ModuleOptions {
  readonly path: string;
  readonly syntax: Syntax;
  /** It may be imported before it has run, so its CommonJS exports stay one object. */
  readonly inCycle: boolean;
  readonly omitsExtension: boolean;
}

const exportForms = {
  esm: ["declaration", "declaration", "declaration", "below", "above", "renamed", "default"],
  commonjs: ["property", "assigned", "Object.assign", "below", "above", "renamed", "whole"],
  "import-equals": ["below", "renamed"],
  script: ["none"],
} as const;

type ImportForm = "named" | "renamed" | "namespace" | "member";

interface Import {
  readonly form: ImportForm;
  /** What loads it as CommonJS, unless an import declaration does. */
  readonly loader: string | undefined;
  /** Local names by exported name. The module object has the empty name. */
  readonly names: Map<string, string>;
}

/** One generated file. It hands out free names, and writes the imports and exports that they need. */
export class Module implements Source {
  readonly path: string;
  readonly name: string;
  readonly syntax: Syntax;
  readonly isTypeScript: boolean;
  readonly #random: Random;
  readonly #options: ModuleOptions;
  readonly #exportForm: (typeof exportForms)[Syntax][number];
  readonly #taken = new Set(["json", "value", "error"]);
  readonly #imports = new Map<Source, Import>();
  readonly #exports: Reference[] = [];
  readonly #statements: string[] = [];
  readonly #functions = new Map<string, string>();
  #loader: string | undefined;
  #isBarrel = false;

  constructor(random: Random, options: ModuleOptions) {
    this.#random = random;
    this.#options = options;
    this.path = options.path;
    this.name = posix.parse(options.path).name.replace(/\W/g, "");
    this.syntax = options.syntax;
    this.isTypeScript = options.path.endsWith(".ts");
    const keepsObject = options.inCycle && this.syntax === "commonjs";
    this.#exportForm = random.pick(exportForms[this.syntax].slice(0, keepsObject ? 3 : undefined));
  }

  get hasNamedExports(): boolean {
    return !this.#isBarrel && !["Object.assign", "whole"].includes(this.#exportForm);
  }

  get isEmpty(): boolean {
    return this.#statements.length + this.#functions.size === 0;
  }

  specifierFor(importer: Module): string {
    const relative = posix.relative(posix.dirname(importer.path), this.path);
    const specifier = relative.startsWith(".") ? relative : `./${relative}`;
    return this.#options.omitsExtension
      ? specifier.replace(/(\/index)?\.[jt]s$/, "").replace(/^\.+$/, "$&/index")
      : specifier.replace(/\.ts$/, ".js");
  }

  /** A type annotation, where the file has them. */
  typed(type: string): string {
    return this.isTypeScript ? `: ${type}` : "";
  }

  fresh(wanted: string): string {
    let name = wanted;
    for (let count = 2; this.#taken.has(name); count++) name = `${wanted}${count}`;
    this.#taken.add(name);
    return name;
  }

  /** Reserves a name that is not exported. */
  declare(name: string): Reference {
    return { source: this, path: [], local: this.fresh(name) };
  }

  /** Reserves an export. Its path is `[name]` for certain only if `exactly` is set. */
  declareExport(name: string, exactly = false): Reference {
    const form = this.#exportForm;
    const local =
      form === "assigned"
        ? `exports.${name}`
        : this.fresh(form === "renamed" ? `${name}Impl` : name);
    const isMain = !exactly && this.#exports.length === 0;
    const path =
      isMain && form === "default" ? ["default"] : isMain && form === "whole" ? [] : [name];
    const reference = { source: this, path, local };
    this.#exports.push(reference);
    return reference;
  }

  add(statement: string): void {
    this.#statements.push(statement);
  }

  /** Marks the file as one whose exports are statements that `add` was given. */
  markAsBarrel(): void {
    this.#isBarrel = true;
  }

  defineConstant(reference: Reference, value: string): void {
    const { local } = reference;
    const binding = local.includes(".") ? local : `${this.#keyword(reference)}const ${local}`;
    this.add(`${this.#comment()}${binding} = ${value};`);
  }

  defineClass(reference: Reference, tail: string): void {
    const { local } = reference;
    if (local.includes("."))
      return this.defineConstant(reference, `class ${reference.path[0]} ${tail}`);
    this.add(`${this.#keyword(reference)}class ${local} ${tail}`);
  }

  defineFunction(reference: Reference, parameters: string, body: string[], prefix = ""): void {
    const { local } = reference;
    const block = `{\n${indent(body).join("\n")}\n}`;
    if (local.includes(".") || this.#random.chance(4)) {
      const head = this.#random.chance(3) ? `function (${parameters})` : `(${parameters}) =>`;
      return this.defineConstant(reference, `${prefix}${head} ${block}`);
    }
    const keyword = this.#keyword(reference, "export default ");
    const head = `${keyword}${prefix}function ${local}(${parameters})`;
    this.#functions.set(local, `${this.#comment()}${head} ${block}`);
  }

  /** The expression for a value in this file. */
  use({ source, path, local }: Reference): string {
    if (source === this) return local;
    const { form, names } = this.#importOf(source);
    const [first, ...rest] = path;
    if (first === undefined || form === "namespace") return [this.whole(source), ...path].join(".");
    const wanted = first === "default" ? local : form === "renamed" ? `${first}Of` : first;
    if (!names.has(first)) names.set(first, this.fresh(wanted.replace(/^\$\$/, "")));
    return [names.get(first), ...rest].join(".");
  }

  /** The name of another module's exports as one object. */
  whole(source: Source): string {
    const { names } = this.#importOf(source);
    if (!names.has("")) names.set("", this.fresh(`${source.name}Module`));
    return names.get("")!;
  }

  /** The top-level statements, in an order that works. */
  statements(): string[] {
    const body = [...this.#statements];
    const inOrder = this.#random.chance(2);
    for (const text of [...this.#functions.values()].reverse())
      body.splice(inOrder ? 0 : this.#random.below(body.length + 1), 0, text);
    const imports = [...this.#imports].flatMap(([source, it]) => this.#importLines(source, it));
    if (this.#loader !== undefined) {
      const loader = `const ${this.#loader} = createRequire(import.meta.url);`;
      imports.unshift('import { createRequire } from "node:module";', loader);
      imports.sort((a, b) => Number(b.startsWith("import")) - Number(a.startsWith("import")));
    }
    const exports = this.#exportLines().join("\n");
    const isHoisted = this.#exports.every(({ local }) => this.#functions.has(local));
    const isAbove = this.#exportForm === "above" && (this.syntax === "esm" || isHoisted);
    return [imports.join("\n"), ...(isAbove ? [exports, ...body] : [...body, exports])].filter(
      (text) => text !== "",
    );
  }

  #comment(): string {
    if (!this.#random.chance(5)) return "";
    return this.#random.pick([
      "// Kept in step with the server.\n",
      "/** Part of the public format. */\n",
      "// eslint-disable-next-line complexity\n",
    ]);
  }

  #keyword(reference: Reference, ofDefault = ""): string {
    const inPlace = ["declaration", "default"].includes(this.#exportForm);
    if (!inPlace || !this.#exports.includes(reference)) return "";
    return reference.path[0] === "default" ? ofDefault : "export ";
  }

  #importOf(source: Source): Import {
    const known = this.#imports.get(source);
    if (known) return known;
    const random = this.#random;
    let loader = this.syntax === "commonjs" ? "require" : undefined;
    const crosses = this.syntax === "esm" && source.syntax === "commonjs";
    if (crosses && !this.isTypeScript && random.chance(3))
      loader = this.#loader ??= this.fresh(random.pick(["require", "load"]));
    const mayBeEmpty = this.#options.inCycle && source instanceof Module && loader !== undefined;
    const needsObject =
      this.syntax === "import-equals" ||
      mayBeEmpty ||
      (crosses && !loader && !source.hasNamedExports);
    const forms: ImportForm[] = ["named", "named", "named", "renamed", "namespace"];
    const form = needsObject
      ? "namespace"
      : random.pick(loader ? [...forms, "member" as const] : forms);
    const created = { form, loader, names: new Map<string, string>() };
    this.#imports.set(source, created);
    return created;
  }

  #importLines(source: Source, { form, loader, names }: Import): string[] {
    const specifier = `"${source.specifierFor(this)}"`;
    const whole = names.get("");
    if (this.syntax === "import-equals") return [`import ${whole} = require(${specifier});`];
    const named = [...names].filter(([name]) => name !== "");
    const lines: string[] = [];
    if (loader !== undefined) {
      const call = `${loader}(${specifier})`;
      if (whole) lines.push(`const ${whole} = ${call};`);
      if (form === "member")
        lines.push(...named.map(([name, local]) => `const ${local} = ${call}.${name};`));
      else if (named.length > 0) lines.push(`const ${list(named, ": ")} = ${call};`);
      return lines;
    }
    const star = source.syntax === "commonjs" ? "" : "* as ";
    if (whole) lines.push(`import ${star}${whole} from ${specifier};`);
    const others = named.filter(([name]) => name !== "default");
    const clauses = [names.get("default"), others.length > 0 && list(others, " as ")];
    if (named.length > 0)
      lines.push(`import ${clauses.filter(Boolean).join(", ")} from ${specifier};`);
    return lines;
  }

  #exportLines(): string[] {
    const [first] = this.#exports;
    if (first === undefined) return [];
    const pairs = this.#exports.map(({ path, local }): [string, string] => [path[0] ?? "", local]);
    switch (this.#exportForm) {
      case "none":
      case "declaration":
      case "assigned":
        return [];
      case "default":
        return first.path[0] === "default" && !this.#functions.has(first.local)
          ? [`export default ${first.local};`]
          : [];
      case "property":
        return pairs.map(([name, local]) => `exports.${name} = ${local};`);
      case "whole":
        return pairs.map(([name, local]) => `module.exports${name && `.${name}`} = ${local};`);
      case "Object.assign":
        return [`Object.assign(module.exports, ${list(pairs, ": ")});`];
      case "above":
      case "below":
      case "renamed": {
        if (this.syntax === "commonjs") return [`module.exports = ${list(pairs, ": ")};`];
        if (this.syntax === "import-equals") return [`export = ${list(pairs, ": ")};`];
        return [
          `export ${list(
            pairs.map(([name, local]) => [local, name]),
            " as ",
          )};`,
        ];
      }
    }
  }
}

function list(pairs: readonly (readonly [string, string])[], separator: string): string {
  return `{ ${pairs.map(([a, b]) => (a === b ? a : a + separator + b)).join(", ")} }`;
}

export function indent(lines: readonly string[]): string[] {
  return lines.flatMap((line) => line.split("\n")).map((line) => `  ${line}`);
}
