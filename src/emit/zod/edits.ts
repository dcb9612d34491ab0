import { builders } from "prettier/doc";
import { startWithComments } from "../../languages/javascript/comments.ts";
import type { EditBuffer } from "../../languages/javascript/edit-buffer.ts";
import { leadingImports } from "../../languages/javascript/runtime-import.ts";
import type { Hole } from "../../model/code.ts";
import { replaceAll } from "../javascript/replacements.ts";
import type { ZodFile } from "./file.ts";
import { helperLines, isHelper, type HelperName } from "./helpers.ts";

const { hardline, join } = builders;

/** Puts zod code into a file, with its import and the helpers that it calls. `own` is the file's name for zod. */
export function writeZod(
  buffer: EditBuffer,
  replacements: readonly Hole[],
  own: string | undefined,
  { hasOwnMessages, tellsZodErrors }: Pick<ZodFile, "hasOwnMessages" | "tellsZodErrors">,
): void {
  const { script, style } = buffer;
  const namespace = (): string => own ?? buffer.imports.namespace("zod", "z");
  const names = new Map<HelperName, string>();
  const nameOf = (helper: HelperName): string => {
    const name = names.get(helper) ?? buffer.freeName(helper);
    names.set(helper, name);
    return name;
  };
  replaceAll(buffer, replacements, {
    namespace,
    helper: (name) => (isHelper(name) ? nameOf(name) : name),
  });

  const declared = new Map<HelperName, string[]>();
  const declare = (helper: HelperName): void => {
    if (declared.has(helper)) return;
    const needed: HelperName[] = [];
    const lines = helperLines(helper, {
      ...style,
      typescript: script.typescript,
      tellsZodErrors,
      zod: namespace,
      nameOf(other) {
        if (other === "explain" && helper !== other && !hasOwnMessages)
          return `${namespace()}.prettifyError`;
        needed.push(other);
        return nameOf(other);
      },
    });
    for (const other of needed) if (other !== helper) declare(other);
    declared.set(helper, lines);
  };
  for (const helper of [...names.keys()]) declare(helper);
  const first = script.program.body[leadingImports(script).length];
  if (declared.size === 0 || !first) return;
  const start = startWithComments(script, first);
  buffer.replace(
    { start, end: start },
    [...declared.values()].map((lines) => [join(hardline, lines), hardline, hardline]),
  );
}
