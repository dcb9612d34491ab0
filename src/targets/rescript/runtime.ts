import { applicationOf } from "../../languages/rescript/application.ts";
import { Names, presumed } from "../../languages/rescript/names.ts";
import type { Expression, Node } from "../../languages/rescript/syntax.ts";
import { is, unwrap } from "../../languages/rescript/tree.ts";
import type { Project, SourceFile } from "../../project/project.ts";
import { libraries } from "./runtime-members.ts";

/** A function of the runtime, and all that it is given. */
export interface Call {
  readonly file: SourceFile;
  readonly name: string;
  readonly node: Expression;
  readonly args: readonly Expression[];
  readonly labelled: ReadonlyMap<string, Expression>;
}

/** Tells which names of a project are those of recodec's runtime. */
export class Runtime {
  readonly names: Names;

  constructor(project: Project) {
    const copies = new Set(project.paths.filter((it) => /(^|\/)Recodec(Result)?\.resi?$/.test(it)));
    this.names = new Names(project, { libraries, copies });
  }

  /** The path below `Recodec` of what a node names, or one that starts with `RecodecResult`. */
  nameOf(file: SourceFile, node: Node): string | undefined {
    if (!("path" in node)) return undefined;
    const meaning = presumed(this.names.resolve(file, node));
    const path = is(node, "modulePath")
      ? this.names.foreignPath(file, node)
      : meaning?.kind === "foreign"
        ? meaning.path
        : undefined;
    return /^Recodec(?:\.|$|(?=Result\b))(.*)/
      .exec(path ?? "")?.[1]
      ?.replace(/^Result/, "RecodecResult");
  }

  /** The call that an expression is. A name that is not called has no arguments. */
  callOf(file: SourceFile, expression: Expression): Call | undefined {
    const node = unwrap(expression);
    const callee = calleeOf(node);
    const name = is(callee, "identifier") ? this.nameOf(file, callee) : undefined;
    if (name === undefined || applicationAt(callee) !== node) return undefined;
    const { args } = applicationOf(node, unwrap);
    const labelled = args.flatMap(({ label, value }) => (label ? [[label, value] as const] : []));
    const positional = args.filter((it) => !it.label).map((it) => it.value);
    return { file, name, node, args: positional, labelled: new Map(labelled) };
  }
}

function calleeOf(node: Expression): Expression {
  const call = node.kind === "pipe" ? node.right : node;
  return call.kind === "call" ? call.callee : call;
}

/** The call and the pipe that give a function its arguments. */
export function applicationAt(callee: Expression): Expression {
  const call =
    is(callee.parent, "call") && callee.parent.callee === callee ? callee.parent : callee;
  return is(call.parent, "pipe") && call.parent.right === call ? call.parent : call;
}
