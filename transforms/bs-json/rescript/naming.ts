import { moduleNameOf, type Definition } from "../../../src/languages/rescript/names.ts";
import { NameSupply } from "../../../src/languages/rescript/naming.ts";
import { enclosing } from "../../../src/languages/rescript/tree.ts";
import { camelCase, subjectOf, successorName } from "../../../src/model/naming.ts";
import type { Survey } from "./survey.ts";

/** The names of the decoders' successors. */
export class Naming {
  readonly #supply: NameSupply;
  readonly #chosen = new Map<Definition, string>();

  constructor({ project, names }: Survey) {
    this.#supply = new NameSupply(project, names);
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
    const name = this.#supply.claim(old, wishes);
    this.#chosen.set(old, name);
    return name;
  }
}
