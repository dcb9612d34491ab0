import { append } from "../../../src/languages/keyed-lists.ts";
import { applicationOf } from "../../../src/languages/rescript/application.ts";
import { isAboutRaising } from "../../../src/languages/rescript/attributes.ts";
import { configOf } from "../../../src/languages/rescript/config.ts";
import {
  moduleNameOf,
  Names,
  presumed,
  referenceIn,
  wordPattern,
  type Meaning,
} from "../../../src/languages/rescript/names.ts";
import { parseReScript } from "../../../src/languages/rescript/parse.ts";
import type { Item, ModulePath, Node } from "../../../src/languages/rescript/syntax.ts";
import { findAll, isExpression, pathText, walk } from "../../../src/languages/rescript/tree.ts";
import type { Mention } from "../../../src/plan/rescript/front-end.ts";
import { importAt } from "../../../src/plan/rescript/imports.ts";
import type { Project, SourceFile } from "../../../src/project/project.ts";
import { decodeError, isLegacyPath, Installation, parseError } from "./library.ts";

/** Where a project uses bs-json. Nothing here depends on what is migrated. */
export class LibraryUses {
  readonly project: Project;
  readonly library: Installation;
  readonly names: Names;
  /** The files that have annotations. */
  readonly annotated = new Set<SourceFile>();
  readonly mentions = new Map<Node, Mention>();
  /** The library's exceptions that `@raises` names. The compiler does not read it, so they need nothing. */
  readonly annotations = new Map<Node, string>();
  /** The `C.bridge(...)` lines of an earlier run. What they name is no mention. */
  readonly bridges = new Map<Item, { file: SourceFile; name: string }>();
  readonly #byFile = new Map<SourceFile, Mention[]>();

  constructor(project: Project) {
    this.project = project;
    this.library = new Installation(project);
    this.names = new Names(project, this.library.options);
    const opensEverywhere = (file: SourceFile): boolean =>
      configOf(project, file.path).opens.length > 0;
    const pending = new Set(
      project
        .search("rescript", /\bJson|\b(Decode|field|object_)\b/)
        .filter(
          (file) =>
            /(?<!\bJs\.)\bJson(_decode|_encode)?\b/.test(file.text) || opensEverywhere(file),
        ),
    );
    for (const file of pending) {
      if (!this.library.reaches(file.path)) continue;
      this.#read(file);
      if (!this.#passesOn(file)) continue;
      const name = moduleNameOf(file.path);
      const signature = project.file(`${file.path}i`);
      if (signature) pending.add(signature);
      for (const user of project.search("rescript", wordPattern(name), name)) pending.add(user);
    }
    if (this.mentions.size > 0) this.#readAnnotations();
  }

  mentionsIn(file: SourceFile): readonly Mention[] {
    return this.#byFile.get(file) ?? [];
  }

  /** Whether a module is one of the library's, or has members that are. */
  #reachesLibrary(file: SourceFile, module: ModulePath): boolean {
    return ["Json.Decode.field", "Decode.field", "Encode.int", "field", "int", "parse"].some(
      (name) => {
        const member = this.names.memberOf(file, module, "value", name);
        const meaning = member && presumed(member);
        return meaning?.kind === "foreign" && isLegacyPath(meaning.path);
      },
    );
  }

  #read(file: SourceFile): void {
    const { names } = this;
    const tree = parseReScript(file);
    for (const item of tree.items.filter(isExpression)) {
      const { callee } = applicationOf(item);
      const name = /^Recodec\.(bridge\w*)$/.exec(names.foreignPath(file, callee) ?? "")?.[1];
      if (name !== undefined) this.bridges.set(item, { file, name });
    }
    const bridges: ReadonlyMap<Node, unknown> = this.bridges;
    walk(tree, (node) => {
      if (bridges.has(node)) return "skip";
      const meaning = this.#meaningOf(file, node);
      const guess = meaning && presumed(meaning);
      if (guess?.kind === "foreign" && isLegacyPath(guess.path)) {
        const mention = { file, node, path: guess.path, certain: guess === meaning };
        this.mentions.set(node, mention);
        append(this.#byFile, file, mention);
      }
      return undefined;
    });
  }

  /** reanalyze knows an exception by its last name, so `@raises(DecodeError)` needs no `open`. */
  #readAnnotations(): void {
    const { project } = this;
    for (const path of [decodeError, parseError]) {
      const name = path.slice(path.lastIndexOf(".") + 1);
      const owners = project.search(
        "rescript",
        new RegExp(`\\bexception\\s+${name}\\b(?![^\\n]*=>)`),
      );
      if (owners.some((it) => !this.library.copies.has(it.path))) continue;
      for (const file of project.search(
        "rescript",
        new RegExp(`@(raise|throw)s?\\([^)]*\\b${name}\\b`),
      )) {
        if (!file.editable || this.library.copies.has(file.path)) continue;
        const attributes = findAll(parseReScript(file), "attribute").filter(isAboutRaising);
        for (const node of attributes.flatMap((it) => findAll(it, "construct"))) {
          if (pathText(node.path) !== name || this.mentions.has(node)) continue;
          this.annotations.set(node, path);
          this.annotated.add(file);
        }
      }
    }
  }

  #meaningOf(file: SourceFile, node: Node): Meaning | undefined {
    const { names } = this;
    if (node.kind === "constructorDeclaration" && node.alias) {
      return names.lookup(file, node, "variant", pathText(node.alias));
    }
    if (node.kind === "letBinding" && !node.value)
      return names.implementationOf(file, node, "value");
    if (node.kind !== "modulePath") return referenceIn(node) && names.resolve(file, node);
    const isHandedOn = importAt(node) === undefined && this.#reachesLibrary(file, node);
    const path = names.foreignPath(file, node) ?? (isHandedOn ? "Json" : undefined);
    return path === undefined ? undefined : { kind: "foreign", path };
  }

  /** Whether other files can reach the library through this one, by an alias or an `include`. */
  #passesOn(file: SourceFile): boolean {
    return findAll(parseReScript(file), "modulePath").some(
      (module) => module.parent?.kind !== "open" && this.#reachesLibrary(file, module),
    );
  }
}
