import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { block, declaration } from "../../../src/languages/javascript/compose.ts";
import { exportsOf } from "../../../src/languages/javascript/modules/exports.ts";
import type { Pruning } from "../../../src/languages/javascript/modules/pruning.ts";
import { printModel } from "../../../src/emit/javascript/model.ts";
import { isVariableName, rangeOf } from "../../../src/languages/javascript/syntax.ts";
import type { Deferred, Model } from "../../../src/model/model.ts";
import { directionsOf, type Definition } from "./definitions.ts";
import type { Coder } from "./coders.ts";
import { dropLabels } from "./labels.ts";
import { modelOf, noteCutShort, type Site } from "./models.ts";
import { nameApart } from "./naming.ts";
import type { Uses } from "./uses.ts";
import { printWrapper } from "./wrappers.ts";

const { hardline } = builders;

/** One definition on its way to being a codec. Its wrappers are decided last, once all uses are known. */
export class Succession {
  readonly definition: Definition;
  readonly #site: Site;
  readonly #docs = new Map<Coder, Doc[]>();

  /** `shared` has the names of the codecs that the file's definitions have declared for each other. */
  constructor(definition: Definition, uses: Uses, shared: Map<string, string>) {
    const { script, statement, coders, signature } = definition;
    const site = uses.site(statement, directionsOf(definition));
    const code = coders.map((coder) => script.slice(coder.statement)).join(" ");
    const parameters = signature.parameters.map((it) =>
      nameApart(isVariableName(it) ? it : `${it}Codec`, `${code} C`),
    );
    const share = (key: string, base: string, value: Deferred): string => {
      const known = shared.get(key);
      if (known !== undefined) return known;
      const name = site.buffer.freeName(base);
      shared.set(key, name);
      this.#docs
        .get(coders[0])
        ?.push(declaration(site.buffer.style, name, value()), hardline, hardline);
      return name;
    };
    this.definition = definition;
    this.#site = {
      ...site,
      definition,
      parameters,
      ...(script.isTopLevel(coders[0].binding) && { share }),
    };
    for (const coder of coders) this.#docs.set(coder, []);
  }

  build(): Model {
    return modelOf(this.#site, this.definition.sketch);
  }

  print(model: Model): void {
    const { migrator, script, buffer, parameters, directions } = this.#site;
    const { statement, coders, name } = this.definition;
    const { style } = buffer;
    for (const [coder, doc] of this.#docs) buffer.replace(rangeOf(coder.statement), doc);
    dropLabels(
      buffer,
      coders.map((coder) => coder.statement),
    );
    const value = printModel(model, buffer);
    const prefix = migrator.routes.exportKeyword(this.definition);
    const codec =
      parameters.length === 0
        ? declaration(style, name, value)
        : [
            `function ${name}(`,
            builders.join(", ", [...parameters]),
            ") ",
            block([["return ", value, style.semicolon]]),
          ];
    this.#docs.get(coders[0])?.push(prefix, codec);
    const message = `${namesOf(coders)} ${coders.length > 1 ? "become" : "becomes"} \`${name}\`.`;
    migrator.observe(
      script,
      statement,
      "definition",
      message,
      directions.includes("encode") ? "codec" : "decoder",
    );
    noteCutShort(this.#site);
  }

  /** Keeps each old name that anything may still use. */
  keepWrappers(pruning: Pruning): void {
    const { migrator, script, buffer } = this.#site;
    const exports = [...exportsOf(script).named.values()];
    const kept = [...this.#docs].flatMap(([coder, doc]) => {
      const isExported = exports.some(
        (it) => it.statement === coder.statement && !pruning.lostItsUses(it),
      );
      if (!isExported && !script.references(coder.binding).some((it) => buffer.survives(it))) {
        if (doc.length === 0) buffer.removeReplaced(coder.statement);
        return [];
      }
      if (doc.length > 0) doc.push(hardline, hardline);
      doc.push(printWrapper(buffer, coder, this.definition, migrator.eras.hasNumericTags(script)));
      return [coder];
    });
    if (kept.length === 0) return;
    const message = `${namesOf(kept)} ${kept.length > 1 ? "stay as wrappers" : "stays as a wrapper"}: not every use could be seen or moved.`;
    migrator.observe(script, this.definition.statement, "kept-wrapper", message);
  }
}

export function namesOf(coders: readonly Coder[]): string {
  return coders.map(({ binding }) => `\`${binding.identifier.name}\``).join(" and ");
}
