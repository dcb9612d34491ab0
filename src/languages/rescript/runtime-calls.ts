// Code that is written with recodec's runtime.
import type { SourceFile } from "../../project/project.ts";
import { applicationOf, core } from "./application.ts";
import { presumed, type Names } from "./names.ts";
import type { Expression, Node } from "./syntax.ts";
import { is } from "./tree.ts";

/** A function of the runtime, and all that it is given. */
export interface RuntimeCall {
  readonly file: SourceFile;
  readonly name: string;
  readonly node: Expression;
  /** Those with no label. */
  readonly args: readonly Expression[];
  readonly labelled: ReadonlyMap<string, Expression>;
}

/** The path below `Recodec` of what a node names, through any alias, or one that starts with `RecodecResult`. */
export function runtimeNameOf(names: Names, file: SourceFile, node: Node): string | undefined {
  const meaning = presumed(names.resolve(file, node));
  const path = is(node, "modulePath")
    ? names.foreignPath(file, node)
    : meaning?.kind === "foreign"
      ? meaning.path
      : undefined;
  return /^Recodec(?:\.|$|(?=Result\b))(.*)/
    .exec(path ?? "")?.[1]
    ?.replace(/^Result/, "RecodecResult");
}

/** The call that an expression is. A name that is not called has no arguments. */
export function runtimeCallOf(
  names: Names,
  file: SourceFile,
  expression: Expression,
  peel = core,
): RuntimeCall | undefined {
  const { callee, args } = applicationOf(expression, peel);
  const name = callee.kind === "identifier" ? runtimeNameOf(names, file, callee) : undefined;
  if (name === undefined) return undefined;
  const labelled = args.flatMap(({ label, value }) => (label ? [[label, value] as const] : []));
  const positional = args.filter((it) => !it.label).map((it) => it.value);
  return { file, name, node: peel(expression), args: positional, labelled: new Map(labelled) };
}
