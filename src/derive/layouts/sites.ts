import type { Observation } from "../../findings/finding.ts";
import { contains } from "../../layout/edit.ts";
import { Exposure } from "../../languages/rescript/exposure.ts";
import { Names, referenceIn, type Definition } from "../../languages/rescript/names.ts";
import type { Expression, Node, Open } from "../../languages/rescript/syntax.ts";
import { findAll, is, walk } from "../../languages/rescript/tree.ts";
import type { Project, SourceFile } from "../../project/project.ts";
import type { Plan } from "../../transform/transform.ts";
import {
  observationsOf,
  siteMigrations,
  type Access,
  type Derived,
  type Refusal,
  type SiteFunctions,
} from "../findings.ts";
import type { Format } from "../format.ts";
import { replaceRead } from "./reads.ts";
import { castOn, type Cast } from "./casts.ts";
import { Codecs } from "./codecs.ts";
import { Inference } from "./inference.ts";
import type { KnownType } from "./known.ts";
import { EditBuffers } from "../../emit/rescript/edit-buffer.ts";

/** A value that is read without a check, the casts that follow it, and the type it then has. */
export interface CastChain {
  readonly casts: readonly Cast[];
  readonly known: KnownType | undefined;
}

/** The reads and writes in ReScript that one pass gives codecs. */
export class ReScriptSites {
  readonly names: Names;
  readonly buffers: EditBuffers;
  readonly codecs: Codecs;
  readonly #exposure: Exposure;
  readonly #observations: Observation[] = [];
  readonly #retired: { file: SourceFile; node: Node }[] = [];

  constructor(project: Project, format: Format) {
    this.names = new Names(project, { aliases: { Js_json: "Js.Json" } });
    this.#exposure = new Exposure(project, this.names);
    this.buffers = new EditBuffers(project);
    this.codecs = new Codecs(project, this.names, this.buffers, format);
  }

  castChainOf(file: SourceFile, value: Expression): CastChain {
    const casts: Cast[] = [];
    let whole = value;
    for (let cast; (cast = castOn(this.names, file, whole)); whole = cast.whole) {
      // What is read may rely on an `open` that stands between it and the cast.
      if (findAll(cast.whole, "open").some((it) => !contains(value, it)))
        return { casts, known: undefined };
      casts.push(cast);
      if (cast.to) return { casts, known: cast.to };
    }
    return { casts, known: new Inference(this.names, file).expectedOf(whole) };
  }

  /** The casts go with the read, unless they still say more of the type than its codec does. */
  rewriteRead(
    file: SourceFile,
    value: Expression,
    input: Expression,
    { casts }: CastChain,
    derived: Derived,
    parsed = false,
  ): void {
    const last = casts.at(-1);
    const goes = last && (derived.type !== undefined || last.to === undefined);
    if (goes) for (const { callee } of casts) this.retire(file, callee);
    replaceRead(this.buffers.of(file), goes ? last.whole : value, input, derived, parsed);
  }

  /** Says that a name is no longer used here. Its external, wrapper or `open` may then go too. */
  retire(file: SourceFile, node: Node): void {
    this.#retired.push({ file, node });
  }

  report(file: SourceFile, node: Node, access: Access, outcome: Derived | Refusal): void {
    this.#observations.push(...observationsOf(file.path, node.start, access, outcome));
  }

  removed(file: SourceFile, node: Node, message: string): void {
    this.#observations.push({ file: file.path, offset: node.start, rule: "use", message });
  }

  /** Whether a definition had uses, and none that can be seen or suspected is left. */
  lostItsUses(definition: Definition): boolean {
    const uses = this.names.usesOf(definition);
    return (
      definition.file.editable &&
      uses.length > 0 &&
      uses.every(({ file, node }) => this.buffers.of(file).isSuperseded(node)) &&
      this.#exposure.unseenUse(definition) === undefined
    );
  }

  finish(replaced: SiteFunctions): Omit<Plan, "libraries"> {
    this.codecs.flush();
    const externals = new Set<Definition>();
    const opens = new Map<Open, SourceFile>();
    for (const { file, node } of this.#retired) {
      const meaning = this.names.resolve(file, node);
      if (meaning.kind === "definition" && meaning.node.kind === "external") externals.add(meaning);
      const open = this.names.openedBy(file, node);
      if (open && this.names.foreignPath(file, open.module) !== undefined) opens.set(open, file);
    }
    for (const external of externals) {
      if (this.lostItsUses(external)) this.buffers.of(external.file).remove(external.node);
    }
    for (const [open, file] of opens)
      if (!this.#isNeeded(file, open)) this.buffers.of(file).remove(open);
    const changes = this.buffers.changes();
    const migrations = this.codecs.defined().flatMap((it) => siteMigrations(it, replaced));
    return { changes, observations: this.#observations, migrations };
  }

  #isNeeded(file: SourceFile, open: Open): boolean {
    const buffer = this.buffers.of(file);
    let needed = buffer.isSuperseded(open) || !is(open.parent, "file", "structure", "block");
    walk(open.parent ?? open, (node) => {
      if (
        referenceIn(node) &&
        this.names.openedBy(file, node) === open &&
        !buffer.isSuperseded(node)
      )
        needed = true;
    });
    return needed;
  }
}
