import type * as t from "@babel/types";
import { placeOf, type Script } from "../../languages/javascript/script.ts";
import { rangeOf } from "../../languages/javascript/syntax.ts";
import type { BrokenLink } from "../link.ts";
import type { EditedScript } from "./edited-script.ts";

const STANDARD_TYPES =
  /^(const|Record|Partial|Required|Readonly(Array|Map|Set)?|Pick|Omit|Extract|Exclude|NonNullable|ReturnType|InstanceType|Parameters|Awaited|require|module|exports)$/;

/** Within one file: every name means what it meant, and every new one is declared. */
export function brokenNames(file: EditedScript): BrokenLink[] {
  const { before, after } = file;
  const broken: BrokenLink[] = [];
  for (const old of before.nodes) {
    if (!before.isVariable(old) || !file.isUntouched(old)) continue;
    const node = file.counterpart(old);
    const [was, is] = [before.binding(old), after.binding(node)];
    if (!node || was?.identifier === old) continue;
    const name = (): string => `\`${old.name}\` at ${placeOf(before, old)}`;
    if (was && after.globals(old.name).includes(node)) {
      broken.push(
        file.brokenNear(rangeOf(was.identifier).start, `${name()} would not be declared`),
      );
    } else if (
      is &&
      (was
        ? file.isUntouched(was.identifier) && file.counterpart(was.identifier) !== is.identifier
        : before.globals(old.name).includes(old))
    ) {
      broken.push(file.brokenAt(is.identifier, `${name()} would mean a new declaration`));
    }
  }
  if (broken.length > 0) return broken;

  for (const name of after.topLevelNames) {
    const [use] = before.globals(name);
    const id = use && after.lookup(after.program, name)?.identifier;
    if (id)
      broken.push(
        file.brokenAt(
          id,
          `a new \`${name}\` would hide the global that ${placeOf(before, use)} uses`,
        ),
      );
  }
  for (const name of after.names) {
    const use = after.globals(name).find((it) => !isTypeParameter(after, it, name));
    if (!use || before.globals(name).length > 0) continue;
    const wasDeclared = before.topLevelNames.includes(name);
    if (wasDeclared || !(name in globalThis || STANDARD_TYPES.test(name)))
      broken.push(
        file.brokenAt(use, `\`${name}\` would be used in ${before.file.path}, but not declared`),
      );
  }
  return broken;
}

/** Babel keeps no binding for the `T` of `function f<T>`, or the `K` of `{ [K in Keys]: ... }`. */
function isTypeParameter(script: Script, use: t.Node, name: string): boolean {
  return script.ancestors(use).some((it) => {
    if (it.type === "TSMappedType" && it.typeParameter.name === name) return true;
    const declared = "typeParameters" in it ? it.typeParameters : undefined;
    return (
      declared?.type === "TSTypeParameterDeclaration" &&
      declared.params.some((one: t.TSTypeParameter) => one.name === name)
    );
  });
}
