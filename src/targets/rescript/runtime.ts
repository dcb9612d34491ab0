import { Names } from "../../languages/rescript/names.ts";
import {
  runtimeCallOf,
  runtimeNameOf,
  type RuntimeCall,
} from "../../languages/rescript/runtime-calls.ts";
import type { Expression, Node } from "../../languages/rescript/syntax.ts";
import { is, unwrap } from "../../languages/rescript/tree.ts";
import type { Project, SourceFile } from "../../project/project.ts";
import { libraries } from "./runtime-members.ts";

/** Tells which names of a project are those of recodec's runtime. */
export class Runtime {
  readonly names: Names;

  constructor(project: Project) {
    const copies = new Set(project.paths.filter((it) => /(^|\/)Recodec(Result)?\.resi?$/.test(it)));
    this.names = new Names(project, { libraries, copies });
  }

  nameOf(file: SourceFile, node: Node): string | undefined {
    return runtimeNameOf(this.names, file, node);
  }

  /** Only a call that is written in one piece can be rewritten as one. */
  callOf(file: SourceFile, expression: Expression): RuntimeCall | undefined {
    const node = unwrap(expression);
    const call = node.kind === "pipe" ? node.right : node;
    const callee = call.kind === "call" ? call.callee : call;
    const isWhole = callee.kind === "identifier" && applicationAt(callee) === node;
    return isWhole ? runtimeCallOf(this.names, file, node, unwrap) : undefined;
  }
}

/** The call and the pipe that give a function its arguments. */
export function applicationAt(callee: Expression): Expression {
  const call =
    is(callee.parent, "call") && callee.parent.callee === callee ? callee.parent : callee;
  return is(call.parent, "pipe") && call.parent.right === call ? call.parent : call;
}
