import { posix } from "node:path";
import { parse } from "jsonc-parser";
import type { Project, SourceFile, UnparsedFile } from "../../project/project.ts";
import { configOf } from "./config.ts";
import { moduleNameOf, type Definition, type Names } from "./names.ts";
import { parseReScript } from "./parse.ts";
import type { Attribute } from "./syntax.ts";
import { enclosing, findAll, is, isExpression } from "./tree.ts";

/** These tell reanalyze what a function raises, so they go when it does. */
const aboutRaising = /^(raises?|throws?|doesNot(Raise|Throw))$/;

/** A doc comment, as the converter from Reason writes it. */
export function isDocumentation({ name }: Attribute): boolean {
  return /^(ocaml|res)\.doc$/.test(name.text);
}

/** Who may use a project's definitions without that showing in its ReScript. */
export class Exposure {
  readonly #project: Project;
  readonly #names: Names;
  #outsiders: readonly UnparsedFile[] | undefined;
  #mentioned: ReadonlySet<string> | undefined;

  constructor(project: Project, names: Names) {
    this.#project = project;
    this.#names = names;
  }

  /**
   * Why a value must keep its name even when every use that can be seen has moved. An attribute is
   * a reason, here or in a signature, unless the caller `moves` it to the value's successor.
   */
  reasonToKeep(
    definition: Definition,
    moves: (attribute: Attribute) => boolean = () => false,
  ): string | undefined {
    const { file, name, node } = definition;
    const binding = enclosing(node, "letBinding");
    const word = wordPattern(name.text);
    const uses = this.#names.usesOf(definition);
    const attribute = [binding, ...uses.map((use) => use.node)]
      .flatMap((it) => (it?.kind === "letBinding" ? it.attributes : []))
      .find((it) => !aboutRaising.test(it.name.text) && !moves(it));
    if (attribute) return `it has the attribute \`@${attribute.name.text}\``;
    const raw = findAll(parseReScript(file), "extension").filter(
      (it) => it.name.text !== "private",
    );
    if (raw.some((it) => word.test(file.text.slice(it.start, it.end))))
      return "raw code may use it";
    if (binding?.parent?.parent?.kind === "block") return undefined;

    const isDeclared = uses.some((use) => use.node.kind === "letBinding");
    if (this.#names.escapes(definition)) return "its module is handed on whole";
    if (!isDeclared && this.#project.file(`${file.path}i`)) return undefined;
    const outside = this.outsideUser(file, word);
    if (outside !== undefined) return outside;
    const callers = uses.filter((use) => use.node.kind !== "letBinding");
    if (callers.some((use) => use.file !== file)) return undefined;
    // Without an interface file everything is exported, so local use alone says little.
    const isLocal = callers.length > 0 && !isDeclared && this.#hasKnownPurpose(file);
    return isLocal ? undefined : "it is exported, and no importer can be seen";
  }

  /** Who else may use a module, or the part of it that a pattern finds. */
  outsideUser(file: SourceFile, part?: RegExp): string | undefined {
    const project = this.#project;
    if (!project.complete) return "other files may use it";
    const manifest: unknown = parse(
      project.read(posix.join(configOf(project, file.path).folder, "package.json")) ?? "{}",
    );
    const isPublished =
      typeof manifest === "object" &&
      manifest !== null &&
      "version" in manifest &&
      !("private" in manifest && manifest.private);
    if (isPublished) return "its package can be published";

    const module = new RegExp(wordPattern(moduleNameOf(file.path)).source, "i");
    const user = this.#outside().find(({ path, text }) => {
      if (text === undefined) return true;
      // Another module may pass this one on, so to name any of them is enough.
      if (/\.(res|re|ml)i?$/.test(path))
        return part ? part.test(text) && this.#namesReScript(text) : module.test(text);
      const specifiers = text.match(/(?<=\b(?:from|import|require)\s*\(?\s*["'`])[^"'`\n]+/g) ?? [];
      return (
        specifiers.some((it) => module.test(posix.basename(it))) &&
        (!part || part.test(text) || /\bexport\s*\*/.test(text))
      );
    });
    return user && `\`${user.path}\` may use it`;
  }

  #namesReScript(text: string): boolean {
    const words = new Set(text.match(/\b[A-Z]\w*/g));
    return this.#project.paths.some(
      (path) => path.endsWith(".res") && words.has(moduleNameOf(path)),
    );
  }

  /** Code in other languages and code that cannot be parsed, apart from the compiler's output. */
  #outside(): readonly UnparsedFile[] {
    const project = this.#project;
    if (this.#outsiders) return this.#outsiders;
    const modules = new Set(
      project.paths.filter((path) => /\.(res|re|ml)$/.test(path)).map(moduleNameOf),
    );
    const isOutput = ({ path, text }: SourceFile): boolean =>
      modules.has(moduleNameOf(path)) && /generated (by|from)/i.test(text.slice(0, 200));
    this.#outsiders = [
      ...project.search("javascript", /\b(import|require|from)\b/).filter((it) => !isOutput(it)),
      ...project.search("reason", /\S/),
      ...project.unparsed("javascript"),
      ...project.unparsed("rescript"),
    ];
    return this.#outsiders;
  }

  /** Whether a file runs as a script or is used by another, and so is not there for unseen users. */
  #hasKnownPurpose(file: SourceFile): boolean {
    const runs = parseReScript(file).items.some((item) =>
      item.kind === "let"
        ? item.bindings.some(({ pattern }) => is(pattern, "anyPattern", "literalPattern"))
        : isExpression(item) && item.kind !== "extension",
    );
    this.#mentioned ??= new Set(
      this.#project
        .search("rescript", /[A-Z]/)
        .flatMap(({ path, text }) =>
          [...new Set(text.match(/\b[A-Z]\w*/g))].filter((it) => it !== moduleNameOf(path)),
        ),
    );
    return (
      runs || this.#mentioned.has(moduleNameOf(file.path)) || this.outsideUser(file) !== undefined
    );
  }
}

function wordPattern(word: string): RegExp {
  return new RegExp(`(?<!\\w)${word.replace(/\W/g, "\\$&")}(?!\\w)`);
}
