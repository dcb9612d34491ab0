import {
  moduleNameOf,
  presumed,
  referenceIn,
  type Definition,
} from "../../../src/languages/rescript/names.ts";
import { sourceOf } from "../../../src/languages/rescript/source.ts";
import type { ModulePath } from "../../../src/languages/rescript/syntax.ts";
import { enclosing, findAll } from "../../../src/languages/rescript/tree.ts";
import { camelCase, subjectOf, successorName } from "../../../src/model/naming.ts";
import type { SourceFile } from "../../../src/project/project.ts";
import type { Survey } from "./survey.ts";

/** Chooses names for successors that hide nothing and are hidden by nothing, in any file. */
export class Naming {
  readonly #survey: Survey;
  readonly #chosen = new Map<Definition, string>();
  /**
   * The old name behind each new one that a file can see. Two successors may share a name if their
   * decoders did: they then hide each other exactly as those did.
   */
  readonly #claims = new Map<SourceFile, Map<string, string>>();
  #imports: readonly { file: SourceFile; module: ModulePath }[] | undefined;

  constructor(survey: Survey) {
    this.#survey = survey;
  }

  /** `isVacated` says that the old name goes. A `userDecoder` can then stay `userDecoder`. */
  successorOf(old: Definition, twoWay: boolean, isVacated = false): string {
    const known = this.#chosen.get(old);
    if (known !== undefined) return known;
    const subject = subjectOf(old.name.text).replace(/^(make|t)$/, "");
    const module = enclosing(old.node, "moduleBinding")?.name.text ?? moduleNameOf(old.file.path);
    const second = subject ? `${subject}Json` : camelCase(module.split("__").at(-1) ?? "");
    const wishes = [subject, second].map((it) => successorName(it, twoWay));
    if (isVacated && wishes[0] === old.name.text) return old.name.text;
    const files = this.#seeing(old);
    const isFree = (name: string): boolean =>
      files.every(
        (file) =>
          !sourceOf(file).values.has(name) &&
          (this.#claims.get(file)?.get(name) ?? old.name.text) === old.name.text,
      );
    let name = wishes.find(isFree);
    for (let n = 2; name === undefined; n++)
      if (isFree(`${wishes.at(-1)}${n}`)) name = `${wishes.at(-1)}${n}`;
    for (const file of files)
      this.#claims.set(
        file,
        (this.#claims.get(file) ?? new Map<string, string>()).set(name, old.name.text),
      );
    this.#chosen.set(old, name);
    return name;
  }

  /** The files in which the definition is in scope without a qualifier, somewhere. */
  #seeing(old: Definition): SourceFile[] {
    const { names, project } = this.#survey;
    if (old.node.parent?.parent?.parent?.kind === "block") return [old.file];
    const users = names
      .usesOf(old)
      .filter(({ node }) => referenceIn(node)?.path.modules.length === 0);
    // An `open` matters only in a file that has such a name already.
    this.#imports ??= project
      .search("rescript", /\binclude\b|([dD]ecoder|[cC]odec)\d*\b/)
      .flatMap((file) =>
        findAll(sourceOf(file).tree, "open", "include").flatMap(({ module }) =>
          module.kind === "modulePath" ? [{ file, module }] : [],
        ),
      );
    const importers = this.#imports.filter(({ file, module }) => {
      const member = names.memberOf(file, module, "value", old.name.text);
      return member && presumed(member) === old;
    });
    return [old.file, ...[...users, ...importers].map((it) => it.file)];
  }
}
