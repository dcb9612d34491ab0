import type { Doc } from "prettier";
import { emit } from "../../emit/rescript/code.ts";
import { EditBuffer } from "../../emit/rescript/edit-buffer.ts";
import { deletions, reflow, rescueComments } from "../../emit/rescript/rearrange.ts";
import type { Observation } from "../../findings/finding.ts";
import type { RuleName } from "../../findings/rules.ts";
import type { Unsupported } from "../../findings/unsupported.ts";
import { applicationAround } from "../../languages/rescript/application.ts";
import type { Names } from "../../languages/rescript/names.ts";
import type { ReScriptSource } from "../../languages/rescript/source.ts";
import { identifier } from "../../languages/rescript/spelling.ts";
import type { Node } from "../../languages/rescript/syntax.ts";
import {
  childrenOf,
  is,
  isPunned,
  nodeAround,
  nodeAt,
  walk,
} from "../../languages/rescript/tree.ts";
import { contains, type Edit, type Range } from "../../layout/edit.ts";
import type { Substitution } from "../../layout/verbatim.ts";
import { Code, type Hole, type Link, type Source } from "../../model/code.ts";
import type { ComputedModel, Model } from "../../model/model.ts";
import { blankLine, lambda } from "../../model/rescript-code.ts";
import type { SourceFile } from "../../project/project.ts";
import { plain } from "../../simplify/plain.ts";
import { finding, stays, type Site } from "../findings.ts";
import { handlesOwnExceptions, noticesOf } from "../plain.ts";
import { qualifierFor } from "./codecs.ts";
import { siteOf } from "./decisions.ts";
import type { Recogniser } from "./invocation.ts";
import { rewrite } from "./rewrite.ts";
import type { Round } from "./round.ts";

/** A `C.reader` that is being emitted. */
export interface Reader {
  readonly name: string;
  /** The identifiers that named its JSON. */
  readonly inputs: ReadonlySet<Node>;
  readonly code: Node;
  /** The type that was written for its result. */
  readonly type: Node | undefined;
}

/** Emits one file. Each range of the user's text that it copies has its legacy parts rewritten. */
export class Rewriter extends EditBuffer {
  readonly round: Round;
  readonly names: Names;
  readonly recogniser: Recogniser;
  readonly file: SourceFile;
  /** Codecs that go in front of the item that uses them. */
  readonly hoisted = new Map<Node, Doc>();
  readonly #readers: Reader[] = [];
  /** The nodes whose new code is being emitted. That code may copy all of their text. */
  readonly #active = new Set<Node>();
  readonly #swallowing: Range[] = [];
  /** The holes of the ranges that are being copied, and the operands that were given names. */
  #replaced: ReadonlyMap<Node, Doc> = new Map();

  constructor(round: Round, file: SourceFile) {
    super(round.project, file);
    this.round = round;
    this.names = round.names;
    this.recogniser = round.recogniser;
    this.file = file;
  }

  /** The user's text as code, with other code in place of some of its parts. */
  code(range: Range, holes: readonly Hole[] = []): Source {
    const named = [...this.#replaced].flatMap(([node, doc]) =>
      typeof doc === "string" ? [hole(node, doc)] : [],
    );
    return Code.source(
      range,
      [...named, ...holes].filter((it) => contains(range, it)),
    );
  }

  /** Builds code in which some nodes stand for variables. */
  replacing<T>(names: ReadonlyMap<Node, Doc>, build: () => T): T {
    const before = this.#replaced;
    this.#replaced = new Map([...before, ...names]);
    try {
      return build();
    } finally {
      this.#replaced = before;
    }
  }

  isReplaced(node: Node): boolean {
    return this.#replaced.has(node);
  }

  /** The reader whose JSON an identifier names. */
  readerOf(node: Node): Reader | undefined {
    return this.#readers.findLast((reader) => reader.inputs.has(node));
  }

  /** Whether a node is being copied into new code. The cases of a handler stay the user's own. */
  isInNewCode(node: Node): boolean {
    const writers = [...this.#active].filter((it) => !is(it, "switch", "try"));
    return writers.some((it) => it.kind === "let" || contains(it, node));
  }

  get isInReader(): boolean {
    return this.#readers.length > 0;
  }

  site(range: Range): Site {
    return siteOf(this.file, range);
  }

  simplify(model: Model): Model {
    const { project } = this.round;
    if (!project.plain) return model;
    const givesWay = (it: ComputedModel): boolean =>
      it.errorText !== undefined && !handlesOwnExceptions(project);
    const { model: simpler, givenUp } = plain(model, { givesWay, keepsTypeErrors: true });
    for (const it of noticesOf({ file: this.file.path, start: 0, end: 0 }, givenUp))
      this.report(it);
    return simpler;
  }

  report(observation: Observation): void {
    this.round.findings.add(observation);
  }

  note(range: Range, rule: RuleName, message: string): void {
    this.report(finding(this.site(range), rule, message));
  }

  /** Notes where a model swallows errors, unless the code around it has said so. */
  noteSwallowed(range: Range, model: Model): void {
    const message = this.round.frontEnd.swallowedErrors?.(model);
    if (message === undefined || this.#swallowing.some((it) => contains(it, range))) return;
    this.#swallowing.push(range);
    this.note(range, "swallowed-error", message);
  }

  /** Leaves a node for the next round, with a finding. */
  leave(node: Node, why: Unsupported): void {
    const whole = node.kind === "identifier" ? applicationAround(node) : node;
    const text = this.source.slice(whole.kind === "pipe" ? whole.right : whole);
    const cause = stays(this.site(node), text, why, "unknown-use");
    this.round.decisions.leave(node, cause);
  }

  /**
   * A name for a variable around some code, which hides nothing that the code uses. If it only goes
   * in a `hole` that is evaluated first, the code's own variables cannot hide it.
   */
  localName(
    around: Node,
    wishes: readonly string[],
    taken: readonly string[] = [],
    hole?: Node,
  ): string {
    const allowed = wishes.filter((it) => !this.isReserved(it));
    return this.#freeName(around, allowed, taken, hole);
  }

  /** Whether it may be the name of a reader or of a successor, which are chosen later. */
  isReserved(name: string): boolean {
    return /^(r|input)\d*$|([dD]ecoder|[eE]ncoder|[cC]odec)\d*$/.test(name);
  }

  link(link: Link): Doc {
    if (link.kind !== "successor") throw new Error(`ReScript has no link of the kind ${link.kind}`);
    const node = nodeAt(this.source.tree, link);
    const { recogniser, round } = this;
    const legacy = node && (recogniser.functions.get(node) ?? round.byBinding.get(node));
    const qualifier = legacy && qualifierFor(this, node, legacy);
    if (!legacy || qualifier === undefined) throw new Error(`no successor at ${link.start}`);
    if (round.goes(legacy.group) && round.homeOf(legacy) === legacy)
      round.decisions.named.add(legacy.binding);
    return qualifier + identifier(round.nameOf(legacy));
  }

  override copy(range: Range | Source, holes: readonly Substitution[] = []): Doc {
    const { tree } = this.source;
    const nodes = holes.map((it) => [nodeAt(tree, it), it] as const);
    const docs = new Map(nodes.flatMap(([node, it]) => (node ? [[node, it.doc] as const] : [])));
    const others = nodes.flatMap(([node, it]) => (node ? [] : [it]));
    return this.replacing(docs, () => {
      if ("reader" in range && range.reader) return this.#reader(range, range.reader);
      const given = [...others, ...this.replacementsIn(range, holes)];
      const all = [...given, ...this.#inRange(nodeAround(tree, range), range, given)];
      const [only] = all;
      return only && all.length === 1 && contains(only, range)
        ? only.doc
        : this.source.copy(range, all);
    });
  }

  override edits(): Edit[] {
    const { source } = this;
    const rewritten = this.#substitutionsIn(source.tree, this.changedRanges);
    const edits = rewritten.map((it) => source.replace(it, it.doc));
    const hoisted = [...this.hoisted].map(([item, doc]) => {
      const start = source.startWithComments(source.withDocComments(item));
      return source.replace({ start, end: start }, [doc, emit(blankLine, this)]);
    });
    const moved = hoisted.map((it) => it.text).join("");
    // The comments of a combinator that goes are about nothing any more.
    const spent = [...this.round.spent].filter(([, file]) => file === this.file);
    const written = [
      ...edits.map((it) => it.text),
      ...spent.map(([item]) => source.slice(this.#extentOf(item))),
    ].join("");
    const rescued = edits.flatMap((it) => rescueComments(source, it, it.text ? moved : written));
    return super.edits([...hoisted, ...rescued, ...edits]);
  }

  #extentOf(item: Node): Range {
    const range = this.source.withDocComments(item);
    if (!this.round.isDissolved(item)) return range;
    return { start: this.source.startWithComments(range), end: range.end };
  }

  #reader(range: Range, { variable, type: annotation }: NonNullable<Source["reader"]>): Doc {
    const { tree } = this.source;
    const [code, pattern] = [nodeAt(tree, range), nodeAt(tree, variable)];
    const type = annotation && nodeAt(tree, annotation);
    const definition = pattern && this.names.definitionAt(this.file, pattern, "value");
    if (!code || !definition) throw new Error(`no reader at ${range.start}`);
    const uses = this.names.usesOf(definition).filter((it) => it.file === this.file);
    const inputs = new Set(uses.map((it) => it.node).filter((it) => contains(code, it)));
    const taken = this.#readers.map((it) => it.name);
    const name = this.#freeName(code, ["r", "input"], taken);
    this.#readers.push({ name, inputs, code, type });
    const head = annotation ? ["(", name, "): ", this.code(annotation)] : name;
    const doc = emit(lambda(head, this.code(range)), this);
    this.#readers.pop();
    return doc;
  }

  /** The substitutions for the nodes that lie wholly inside a range. */
  #inRange(node: Node, range: Range, given: readonly Range[]): Substitution[] {
    if (contains(range, node)) return this.#substitutionsIn(node, given);
    return childrenOf(node)
      .filter((it) => it.start < range.end && range.start < it.end)
      .flatMap((it) => this.#inRange(it, range, given));
  }

  /** In code that `isLeft`, only the variables that the new code no longer has are replaced. */
  #substitutionsIn(node: Node, given: readonly Range[], inLeft = false): Substitution[] {
    const { round, source } = this;
    if (round.goes(node) || given.some((it) => contains(it, node))) return [];
    const isLeft = inLeft || round.decisions.isLeft(node);
    const own = this.#rewrite(node, isLeft);
    if (own) return own;
    const inner = childrenOf(node).flatMap((child) =>
      this.#substitutionsIn(child, given, isLeft).map((it) => withLabel(source, child, it)),
    );
    if (is(node, "file", "structure", "signature", "block")) {
      const gone = deletions(
        source,
        node.items.filter((it) => round.goes(it)).map((it) => this.#extentOf(it)),
      );
      return [...inner, ...gone.map((range) => ({ ...range, doc: "" }))];
    }
    const isFree = inner.length > 0 && !given.some((it) => contains(node, it));
    const whole = isFree && reflow(source, node, inner);
    return whole ? [whole] : inner;
  }

  #rewrite(node: Node, isLeft: boolean): Substitution[] | undefined {
    const reader = this.readerOf(node);
    const doc = this.#replaced.get(node) ?? (reader && emit(rawInput(reader), this));
    if (doc !== undefined) return [{ start: node.start, end: node.end, doc }];
    if (isLeft || this.#active.has(node)) return undefined;
    const holes = rewrite(this, node);
    if (!holes) return undefined;
    this.#active.add(node);
    const all = holes.map(({ start, end, code }) => ({ start, end, doc: emit(code, this) }));
    this.#active.delete(node);
    const isWhole = all.some((it) => contains(it, node));
    const rest = isWhole ? [] : childrenOf(node).flatMap((it) => this.#substitutionsIn(it, all));
    return [...all, ...rest];
  }

  #freeName(
    around: Node,
    wishes: readonly string[],
    taken: readonly string[],
    hole?: Node,
  ): string {
    const used = new Set(taken);
    walk(around, (node) => {
      const replaced = this.#replaced.get(node);
      if (typeof replaced === "string") used.add(replaced);
      if (node === hole) return "skip";
      if (node.kind === "identifier" && node.path.modules.length === 0) {
        const meaning = hole && this.names.resolve(this.file, node);
        const isInner =
          meaning?.kind === "definition" &&
          meaning.file === this.file &&
          contains(around, meaning.node);
        if (!isInner) used.add(node.path.name.text);
      }
      if (!hole && is(node, "variablePattern", "aliasPattern")) used.add(node.name.text);
      return undefined;
    });
    const isFree = (name: string): boolean =>
      !used.has(name) && !this.source.interpolates(around, name);
    const last = wishes.at(-1) ?? "value";
    let name = [...wishes, last].find(isFree);
    for (let n = 2; name === undefined; n++) if (isFree(last + n)) name = last + n;
    return name;
  }
}

export function hole({ start, end }: Range, code: Code): Hole {
  return { start, end, code };
}

function rawInput({ name }: Reader): Code {
  return [Code.runtime("raw"), `(${name})`];
}

/** `{json}`, `~json` and `<A json />` name the value as well as give it. */
function withLabel(source: ReScriptSource, node: Node, substitution: Substitution): Substitution {
  const holder = node.parent?.kind === "constraint" ? node.parent.parent : node.parent;
  if (!holder || !isPunned(node) || node.kind !== "identifier") return substitution;
  const { doc } = substitution;
  const label = source.slice(node);
  if (holder.kind === "recordField") return { ...substitution, doc: [label, ": ", doc] };
  return {
    ...substitution,
    doc: holder.kind === "jsxProp" ? [label, "={", doc, "}"] : [label, "=", doc],
  };
}
