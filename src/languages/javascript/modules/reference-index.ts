import type * as t from "@babel/types";
import type { Project } from "../../../project/project.ts";
import { append } from "../../keyed-lists.ts";
import { mentions } from "../mentions.ts";
import { placeOf, scriptOf, type Script } from "../script.ts";
import { keyOf, stringOf } from "../syntax.ts";
import { exportsOf, isExportsObject, type Export } from "./exports.ts";
import { ImportGraph } from "./graph.ts";
import { dynamicSpecifier, escapesLater, objectUse } from "./module-objects.ts";
import { namesSomething, type Origins, type Step } from "./origins.ts";
import { StrayMentions } from "./stray-mentions.ts";

/**
 * Who uses the exports of the files that a pass works on. The burden of proof is on the removal: an
 * old name may go only when every mention of it is a use in those files, or means something else.
 */
export class ReferenceIndex {
  readonly scripts: readonly Script[];
  readonly origins: Origins;
  readonly #project: Project;
  readonly #graph: ImportGraph;
  readonly #strays: StrayMentions;
  readonly #uses = new Map<Export, Step[]>();
  /** The modules of which any export may be used, each with a clause that says why. */
  readonly #shown = new Map<Script, string>();
  /** Those of them whose object may also be changed or listed. */
  readonly #escaped = new Set<Script>();
  readonly #stubbed = new Set<string>();

  /** `origins` must look into all of `scripts`. */
  constructor(project: Project, scripts: readonly Script[], origins: Origins) {
    this.scripts = scripts;
    this.origins = origins;
    this.#project = project;
    this.#graph = ImportGraph.of(project);
    this.#strays = new StrayMentions(project, scripts, origins);

    const own = new Set(scripts);
    const readers = new Set(scripts);
    for (const script of scripts) {
      const { path } = script.file;
      const unseen = this.#graph.unseenUse(path);
      if (unseen) this.#mark(script, unseen);
      // After `module.exports = parse`, importers hold that function, and any export is a key of it.
      if (exportsOf(script).named.get("default")?.statement.type === "ExpressionStatement")
        this.#mark(script, `${path} assigns a value to \`module.exports\``, true);
      for (const { file, byName, passesOn } of this.#graph.importsInto(path)) {
        if (byName) continue;
        const importer = scriptOf(file);
        if (passesOn && !own.has(importer)) this.#mark(script, `${file.path} passes it on`);
        readers.add(importer);
      }
      for (const file of this.#graph.loadersOf(path)) readers.add(scriptOf(file));
    }
    for (const script of readers) for (const node of script.nodes) this.#index(script, node);
  }

  /** The places that take an export by name. */
  usesOf(exported: Export): readonly Step[] {
    return this.#uses.get(exported) ?? [];
  }

  /** What may use the export that the pass cannot rewrite, so that it has to stay, as a clause. */
  holderOf({ script, name }: Pick<Export, "script" | "name">): string | undefined {
    if (name === "default") return "it is a default export";
    const stray = this.#shown.has(script) ? undefined : this.#strays.fileThatMayMean(script, name);
    return this.#shown.get(script) ?? (stray && `${stray} may use it`);
  }

  /** Whether a module has an export of this name, or may get one through a star. */
  mayExport(module: Script, name: string): boolean {
    return this.origins.withStars(module).some((script) => {
      const { named, stars } = exportsOf(script);
      const unread = stars
        .map((it) => this.origins.module(script, it))
        .flatMap((it) => (it.kind === "external" && it.file) || []);
      const behind = unread.flatMap((it) => [it, ...this.#graph.reachableFrom(it)]);
      return named.has(name) || behind.some((it) => mentions(this.#project.read(it) ?? "", name));
    });
  }

  /** Whether a file that nothing imports exports the same name, so that a config may swap it in. */
  hasStandIn(exported: Export): boolean {
    return this.#strays.hasStandIn(exported.script, exported.name);
  }

  /**
   * Whether an importer may get other functions than the module's, as under a stub, or may list its
   * exports. Importers then keep the old names, and the module gains none.
   */
  isReplaceable(module: Script): boolean {
    return this.#escaped.has(module) || this.#graph.isReplaceable(module.file.path);
  }

  /**
   * Whether a stub may also stand in for a function within its own file. Compiled to CommonJS,
   * TypeScript reads an exported constant from `exports` at every use.
   */
  isStubbedAtHome(script: Script, use: t.Node): boolean {
    const isConstant = script.typescript && script.binding(use)?.kind === "const";
    return isConstant && this.#stubbed.has(`${script.slice(use)} ${script.file.path}`);
  }

  #mark(module: Script, reason: string, escapes = false): void {
    for (const script of this.origins.withStars(module)) {
      if (!this.#shown.has(script)) this.#shown.set(script, reason);
      if (escapes) this.#escaped.add(script);
    }
  }

  #index(script: Script, node: t.Node): void {
    const mark = (module: Script, escapes: boolean): void =>
      this.#mark(module, `${placeOf(script, node)} uses its module as a whole`, escapes);
    if (isExportsObject(script, node)) {
      const parent = script.parent(node);
      const isDeclared = isAssignedTo(script, node);
      // A function may assign an export at any time, and `Object.assign` may add any.
      const mayChange = isDeclared
        ? script.enclosingFunction(node) !== undefined
        : parent?.type === "CallExpression" && !script.slice(parent).includes("__esModule");
      if (mayChange || !isDeclared) mark(script, mayChange);
    }
    const specifier = dynamicSpecifier(node);
    const loaded = specifier === undefined ? undefined : this.origins.module(script, specifier);
    if (loaded?.kind === "module" && escapesLater(script, node)) mark(loaded.script, true);

    const origin = namesSomething(script, node) ? this.origins.of(script, node) : undefined;
    const step = origin?.route.find((it) => it.site === node);
    if (step) append(this.#uses, step.export, step);
    if (origin?.kind !== "module" || /^Import|ObjectProperty/.test(node.type)) return;
    const use = isPassedOn(script, node) ? "shows" : objectUse(script, node);
    if (use !== "picks") mark(origin.script, use === "escapes");
    if (use !== "escapes") return;
    const call = script.parent(node);
    const name = call?.type === "CallExpression" ? stringOf(call.arguments[1]) : undefined;
    if (name !== undefined) this.#stubbed.add(`${name} ${origin.script.file.path}`);
  }
}

/** Whether `exports` or `module.exports` stands here only to be given a value or a member. */
function isAssignedTo(script: Script, node: t.Node): boolean {
  const parent = script.parent(node);
  const isPicked = parent?.type === "MemberExpression" && keyOf(parent) !== undefined;
  return script.isAssigned(isPicked ? parent : node);
}

/** Whether a CommonJS file exports the module's object, or all that is in it. */
function isPassedOn(script: Script, node: t.Node): boolean {
  const [parent, object] = script.ancestors(node);
  const whole = parent?.type === "SpreadElement" && object ? script.parent(object) : parent;
  return (
    (whole?.type === "AssignmentExpression" &&
      node.type === "CallExpression" &&
      isExportsObject(script, whole.left)) ||
    [...exportsOf(script).named.values()].some((it) => it.value === node)
  );
}
