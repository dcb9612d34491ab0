import type * as t from "@babel/types";
import type { Project } from "../../../project/project.ts";
import { memoize } from "../../memoize.ts";
import { acts, isInert } from "../evaluation.ts";
import { scriptOf, type Script } from "../script.ts";
import { childrenOf, descendants, evaluatedWith } from "../syntax.ts";
import { exportsOf, requiredSpecifier } from "./exports.ts";
import type { ImportGraph } from "./graph.ts";
import { namesSomething, type Origins } from "./origins.ts";

/**
 * A function declaration can be called from above, and from an import cycle before its file has run.
 * A constant cannot. This tells which top-level statements may be needed before control gets to them.
 */
export class LoadOrder {
  readonly #project: Project;
  readonly #graph: ImportGraph;
  readonly #origins: Origins;
  readonly #isHarmless: (script: Script, call: t.Node) => boolean;
  readonly #early = new Map<Script, ReadonlySet<t.Node>>();

  /** `isHarmless` names the calls that only build a value, and run nothing that they are given. */
  constructor(
    project: Project,
    graph: ImportGraph,
    origins: Origins,
    isHarmless: (script: Script, call: t.Node) => boolean,
  ) {
    this.#project = project;
    this.#graph = graph;
    this.#origins = origins;
    this.#isHarmless = isHarmless;
  }

  isNeededEarly(script: Script, statement: t.Node): boolean {
    const early = this.#early.get(script) ?? this.#findEarly(script);
    this.#early.set(script, early);
    return early.has(statement);
  }

  /** Whether `needed` may be reached before control gets to `statement`. */
  isNeededBefore(script: Script, needed: t.Node, statement: t.Node): boolean {
    const reached = this.#reachedFromCycle(script);
    for (const it of script.program.body) {
      if (it === statement) break;
      this.#run(script, it, reached);
    }
    return reached.has(needed);
  }

  #findEarly(script: Script): Set<t.Node> {
    const reached = this.#reachedFromCycle(script);
    const early = new Set<t.Node>();
    for (const statement of script.program.body) {
      if (reached.has(statement)) early.add(statement);
      this.#run(script, statement, reached);
    }
    return early;
  }

  #reachedFromCycle(script: Script): Set<t.Node> {
    const { path } = script.file;
    const reached = new Set<t.Node>();
    const cycle = this.#graph.cycleOf(path);
    if (cycle === undefined) return reached;
    for (const other of cycle) {
      const file = other !== path && this.#project.file(other);
      if (!file || file.language !== "javascript") continue;
      for (const it of this.#reachedByLoading(scriptOf(file))) reached.add(it);
    }
    // A CommonJS file in a cycle is read half done, so what it exports on top is in use at once.
    for (const { statement } of script.system === "commonjs"
      ? exportsOf(script).named.values()
      : []) {
      const last = script.program.body.findLast((it) => it.type === "FunctionDeclaration");
      if (last && (statement.start ?? 0) < (last.start ?? 0))
        this.#reach(script, statement, reached);
    }
    return reached;
  }

  readonly #reachedByLoading = memoize((script: Script): ReadonlySet<t.Node> => {
    const reached = new Set<t.Node>();
    for (const statement of script.program.body) this.#run(script, statement, reached);
    return reached;
  });

  #run(script: Script, statement: t.Node, reached: Set<t.Node>): void {
    for (const node of evaluatedWith(statement)) {
      if (!acts(node) || node.type === "AssignmentExpression" || onlyDeclares(node)) continue;
      if (requiredSpecifier(script, node) !== undefined || this.#isHarmless(script, node)) continue;
      this.#reach(script, node, reached);
    }
  }

  #reach(from: Script, root: t.Node, reached: Set<t.Node>): void {
    const pending: [Script, t.Node][] = [[from, root]];
    const add = (script: Script, node: t.Node): void => {
      const statement = script.topStatement(node);
      if (reached.has(statement)) return;
      reached.add(statement);
      pending.push([script, statement]);
    };
    for (const [script, code] of pending) {
      const { path } = script.file;
      const cyclic = this.#graph.inCycle(path, path);
      // A name leads to what it imports, and not to all that is imported beside it.
      for (const node of descendants(
        code,
        (it) => !/^(ImportDeclaration|TSTypeAnnotation)$/.test(it.type),
      )) {
        const binding = script.binding(node);
        if (binding && script.isTopLevel(binding)) add(script, binding.identifier);
        if (!cyclic || !namesSomething(script, node)) continue;
        const origin = this.#origins.of(script, node);
        if (origin?.kind === "value") add(origin.script, origin.node);
      }
    }
  }
}

/** Whether it is a class, or a part of one, that runs none of its code as it is declared. */
function onlyDeclares(node: t.Node): boolean {
  const runs = (it: t.Node): boolean =>
    it.type === "Decorator" ||
    it.type === "StaticBlock" ||
    ("static" in it &&
      it.static === true &&
      it.type.includes("Property") &&
      childrenOf(it).some((part) => !isInert(part)));
  return node.type.startsWith("Class") && !descendants(node).some(runs);
}
