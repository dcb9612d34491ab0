import type { Observation } from "../../../src/findings/finding.ts";
import type { Edit, Range } from "../../../src/layout/edit.ts";
import type { FileChange } from "../../../src/project/change.ts";
import { emptyPlan, type Pass } from "../../../src/transform/transform.ts";
import { variantForms, type Project, type VariantForm } from "../../../src/project/project.ts";
import { reached, type Sketch, type VariantSketch } from "../sketch.ts";
import { misfit } from "./fit.ts";
import { hazardsIn, placeOf } from "./surroundings.ts";

/** The pass for `--variants` and `--read-variants`, from a language's way to list its codecs. */
export function changingForms(codecsOf: (project: Project) => readonly Sketch[]): Pass {
  return (project, context) => {
    const { variants: written, readVariants: read } = project;
    if (written === undefined && read === undefined) return emptyPlan;
    const all = reached(codecsOf(project));
    const requests = [...new Set([written, read])]
      .filter((form) => form !== undefined)
      .map((form) => {
        const hazards = all.flatMap((it) => hazardsIn(it, form));
        const reasons = new Map(hazards.map(([it, reason]) => [placeOf(it), reason]));
        return { form, writes: form === written, reasons };
      });

    const changes: FileChange[] = [];
    const observations: Observation[] = [];
    for (const uses of byPlace(all.filter((it) => it.kind === "variant"))) {
      const [variant] = uses;
      if (!variant?.file.editable || isOutOfScope(variant)) continue;
      const { file, offset, wire } = variant;
      const subject =
        variant.owner === undefined ? "A variant" : `The variant in \`${variant.owner}\``;
      const note = (rule: Observation["rule"], text: string): void => {
        observations.push({ file: file.path, offset, rule, message: `${subject} ${text}.` });
      };
      let forms = wire?.forms ?? [];
      for (const { form, writes, reasons } of requests) {
        if ((writes ? forms[0] === form : forms.includes(form)) || context.ignored(file, offset))
          continue;
        const reason =
          uses.map((it) => obstacleIn(it, forms, form)).find(Boolean) ??
          reasons.get(placeOf(variant));
        if (reason !== undefined) {
          note("kept-form", `cannot take the ${form} form: ${reason}`);
          continue;
        }
        const others = forms.filter((it) => it !== form);
        forms = writes ? [form, ...others] : [...others, form];
        const [verb, still] = writes
          ? ["writes", `reads ${others.join(" and ")}`]
          : ["reads", `writes ${others[0]}`];
        note("wire-format", `${verb} the ${form} form, and still ${still}`);
      }
      if (wire && forms !== wire.forms) changes.push({ file: file.path, edits: wire.edits(forms) });
    }
    return { ...emptyPlan, changes, observations };
  };
}

function byPlace(variants: readonly VariantSketch[]): VariantSketch[][] {
  const places = new Map<string, VariantSketch[]>();
  for (const it of variants) places.set(placeOf(it), [...(places.get(placeOf(it)) ?? []), it]);
  return [...places.values()];
}

function obstacleIn(
  { wire, cases }: VariantSketch,
  forms: readonly VariantForm[],
  form: VariantForm,
): string | undefined {
  return wire && cases
    ? misfit(cases, { ...wire, forms }, form)
    : `its ${wire ? "cases" : "options"} are not written out in the call`;
}

/** An enum and a union of object codecs describe JSON as it is: no library chose their form. */
function isOutOfScope({ wire, cases }: VariantSketch): boolean {
  const forms = wire?.forms.join();
  return forms === "string" || (forms === "tagged" && !!cases?.every((it) => it.whole));
}

/** Gives a list new items, of which there are no fewer. Its layout and comments stay. */
export function respelled(
  items: readonly Range[],
  forms: readonly VariantForm[],
  spell: (form: VariantForm) => string,
): Edit[] {
  return items.map(({ start, end }, index) => {
    const mine = forms.slice(index, index === items.length - 1 ? undefined : index + 1);
    return { start, end, text: mine.map(spell).join(", ") };
  });
}

/** The forms that these words name, if each names another. */
export function formsNamed(words: readonly (string | undefined)[]): VariantForm[] | undefined {
  const forms = words.flatMap((word) => variantForms.filter((it) => it === word));
  return forms.length > 0 && new Set(forms).size === words.length ? forms : undefined;
}
