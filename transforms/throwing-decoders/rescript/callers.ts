import type { Observation } from "../../../src/findings/finding.ts";
import { catchesExceptions } from "../../../src/languages/rescript/evaluation.ts";
import { findAll } from "../../../src/languages/rescript/tree.ts";
import { contains, type Edit, type Range } from "../../../src/layout/edit.ts";
import type { PassContext } from "../../../src/transform/transform.ts";
import type { Rewriter } from "./rewriter.ts";

/** Moves a file's calls of decoders, outside the definitions that are `replaced` as a whole. */
export function moveCallers(
  w: Rewriter,
  replaced: readonly Range[],
  context: PassContext,
): { edits: Edit[]; observations: Observation[] } {
  const { source, file } = w;
  const ignored = findAll(source.tree, "identifier").filter(
    (it) => w.decoderAt(it) && context.ignored(file, it.start),
  );
  const handled = findAll(source.tree, "try", "switch")
    .filter(catchesExceptions)
    .map((it) => (it.kind === "try" ? it.body : it.subject));
  const sites = w.callsIn(source.tree, [...replaced, ...ignored]);
  const observations = sites.flatMap((site): Observation[] => {
    const place = { file: file.path, offset: site.start };
    const name = `\`${source.slice(site).replace(/\(\s*$/, "")}\``;
    const message = `This use of ${name} moves to its codec, and raises what it did.`;
    const moved: Observation = { ...place, rule: "use", message };
    return handled.some((it) => contains(it, site))
      ? [moved]
      : [
          moved,
          { ...place, rule: "still-throws", message: `${name} still raises on bad data here.` },
        ];
  });
  return { edits: sites.map((it) => source.replace(it, it.doc)), observations };
}
