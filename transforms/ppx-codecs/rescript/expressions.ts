import type { Site } from "../../../src/derive/rescript/site.ts";
import { isEffectless } from "../../../src/languages/rescript/evaluation.ts";
import { presumed, referenceIn, type Names } from "../../../src/languages/rescript/names.ts";
import type { Expression } from "../../../src/languages/rescript/syntax.ts";
import { is, pathText, walk } from "../../../src/languages/rescript/tree.ts";

/** Whether an expression has no effect, and gives the same whenever it is evaluated. */
export function isConstant(names: Names, { file, node }: Site<Expression>): boolean {
  let constant = isEffectless(node);
  walk(node, (part) => {
    if (part.kind !== "fieldAccess") return;
    const field = presumed(names.resolve(file, part));
    const declaration = field?.kind === "definition" ? field.node : undefined;
    constant &&= is(declaration, "fieldDeclaration") && !declaration.mutable;
  });
  return constant;
}

/** Whether every name in an expression, but for those it binds, means the same at another place. */
export function meansTheSame(
  names: Names,
  { file, node }: Site,
  there: Site,
  bound: readonly string[] = [],
): boolean {
  let same = true;
  walk(node, (part) => {
    const reference = referenceIn(part);
    if (!reference || bound.includes(pathText(reference.path))) return;
    const before = presumed(names.resolve(file, part));
    if (before?.kind === "definition" && before.file === file) {
      if (node.start <= before.node.start && before.node.end <= node.end) return;
    }
    const { space, path } = reference;
    const after = presumed(names.lookup(there.file, there.node, space, pathText(path)));
    const isForeign = before?.kind === "foreign" && after?.kind === "foreign";
    same &&= isForeign ? before.path === after.path : before !== undefined && before === after;
  });
  return same;
}
