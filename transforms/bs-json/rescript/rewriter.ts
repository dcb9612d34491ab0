import type { Doc } from "prettier";
import type { RuleName } from "../../../src/findings/rules.ts";
import { lambda, tuple } from "../../../src/languages/rescript/compose.ts";
import { Emitter } from "../../../src/languages/rescript/emitter.ts";
import { printModel, runtimeName } from "../../../src/emit/rescript/model.ts";
import { deletions, reflow } from "../../../src/languages/rescript/rearrange.ts";
import type { ReScriptSource } from "../../../src/languages/rescript/source.ts";
import type {
  Expression,
  FunctionExpression,
  Identifier,
  Node,
  Parameter,
  Type,
} from "../../../src/languages/rescript/syntax.ts";
import { childrenOf, is, walk } from "../../../src/languages/rescript/tree.ts";
import { contains, type Range } from "../../../src/layout/edit.ts";
import type { Substitution } from "../../../src/layout/verbatim.ts";
import type { Model } from "../../../src/model/model.ts";
import type { SourceFile } from "../../../src/project/project.ts";
import type { Recogniser } from "./invocation.ts";
import { Refused } from "./decisions.ts";
import { rewrite } from "./rewrite.ts";
import type { Round } from "./round.ts";
import type { Survey } from "./survey.ts";
import { Tally } from "./tally.ts";

/** A `C.reader` that is being printed. */
export interface Reader {
  readonly name: string;
  /** The identifiers that named its JSON. */
  readonly inputs: ReadonlySet<Node>;
  readonly code: Expression;
  /** The type that was written for its result. */
  readonly type: Type | undefined;
}

/** Copies the code of one file with its legacy parts rewritten. All the user's text passes here. */
export class Rewriter {
  readonly round: Round;
  readonly survey: Survey;
  readonly recogniser: Recogniser;
  readonly file: SourceFile;
  readonly emitter: Emitter;
  readonly source: ReScriptSource;
  readonly tally: Tally;
  /** Codecs that go in front of the item that uses them. */
  readonly hoisted = new Map<Node, Doc>();
  readonly #readers: Reader[] = [];
  readonly #models = new Map<Node, Model | undefined>();
  #replaced: ReadonlyMap<Node, Doc> = new Map();
  #depth = 0;

  constructor(round: Round, file: SourceFile) {
    this.round = round;
    this.survey = round.survey;
    this.recogniser = round.recogniser;
    this.file = file;
    this.emitter = new Emitter(round.survey.project, file);
    this.source = this.emitter.source;
    this.tally = new Tally(file);
  }

  name(word: string): string {
    return runtimeName(this.emitter, word);
  }

  /** What to write before a name: its modules, each with its dot. */
  qualifierOf(node: Identifier): string {
    const added = this.round.qualifiers.get(node);
    return added
      ? `${added.join(".")}.`
      : this.source.text.slice(node.path.start, node.path.name.start);
  }

  print(model: Model): Doc {
    return printModel(model, this.emitter);
  }

  refuse(node: Node, message: string, rule: RuleName = "unknown-use"): never {
    throw new Refused({ file: this.file, node, rule, message });
  }

  copy(node: Node): Doc {
    const substitutions = this.substitutionsIn(node);
    const [only] = substitutions;
    const isWhole = only && substitutions.length === 1 && contains(only, node);
    return isWhole ? only.doc : this.source.copy(node, substitutions);
  }

  /** Some text, with the nodes in it rewritten and with further substitutions between them. */
  copyRange(range: Range, nodes: readonly Node[], more: readonly Substitution[] = []): Doc {
    return this.source.copy(range, [
      ...more,
      ...nodes.flatMap((node) => this.substitutionsIn(node)),
    ]);
  }

  substitutionsIn(node: Node): Substitution[] {
    if (this.round.decisions.isLeft(node) || this.round.goes(node)) return [];
    const own = this.#rewrite(node);
    if (own) return own.map((it) => withLabel(this.source, node, it));
    const inner = childrenOf(node).flatMap((child) => this.substitutionsIn(child));
    if (is(node, "file", "structure", "signature", "block")) {
      const gone = deletions(this.source, node.items, (item) => this.round.goes(item));
      return [...inner, ...gone.map((range) => ({ ...range, doc: "" }))];
    }
    const whole = inner.length > 0 && reflow(this.source, node, inner);
    return whole ? [whole] : inner;
  }

  /** What cannot be rewritten stays, together with the outermost rewrite that it is part of. */
  #rewrite(node: Node): Substitution[] | undefined {
    const replaced = this.#replaced.get(node);
    if (replaced !== undefined) return [{ start: node.start, end: node.end, doc: replaced }];
    this.#depth++;
    try {
      return rewrite(this, node);
    } catch (error) {
      if (!(error instanceof Refused) || this.#depth > 1) throw error;
      this.round.decisions.leave(node, error.refusal);
      return [];
    } finally {
      this.#depth--;
    }
  }

  /** Prints with some nodes standing for other text. */
  replacing<T>(docs: ReadonlyMap<Node, Doc>, print: () => T): T {
    const before = this.#replaced;
    this.#replaced = new Map([...before, ...docs]);
    try {
      return print();
    } finally {
      this.#replaced = before;
    }
  }

  isReplaced(node: Node): boolean {
    return this.#replaced.has(node);
  }

  reading(reader: Reader, print: () => Doc): Doc {
    this.#readers.push(reader);
    try {
      return print();
    } finally {
      this.#readers.pop();
    }
  }

  /** The reader whose JSON an identifier names. */
  readerOf(node: Node): Reader | undefined {
    return this.#readers.findLast((reader) => reader.inputs.has(node));
  }

  readerNames(): string[] {
    return this.#readers.map((reader) => reader.name);
  }

  /** Nested functions are asked for their models several times over. */
  once(node: Node, build: () => Model | undefined): Model | undefined {
    if (!this.#models.has(node)) this.#models.set(node, build());
    return this.#models.get(node);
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
    const used = new Set([...taken, ...this.readerNames()]);
    walk(around, (node) => {
      const replaced = this.#replaced.get(node);
      if (typeof replaced === "string") used.add(replaced);
      if (node === hole) return "skip";
      if (node.kind === "identifier" && node.path.modules.length === 0) {
        const meaning = hole && this.survey.names.resolve(this.file, node);
        const isInner =
          meaning?.kind === "definition" &&
          meaning.file === this.file &&
          contains(around, meaning.node);
        if (!isInner) used.add(node.path.name.text);
      }
      if (!hole && is(node, "variablePattern", "aliasPattern")) used.add(node.name.text);
      return undefined;
    });
    // The names that successors take end in these words.
    const isFree = (name: string): boolean =>
      !used.has(name) &&
      !/(decoder|codec)\d*$/i.test(name) &&
      !this.source.interpolates(around, name);
    const last = wishes.at(-1) ?? "value";
    let name = wishes.find(isFree);
    for (let n = 2; name === undefined; n++) if (isFree(last + n)) name = last + n;
    return name;
  }

  parameterList(
    parameters: readonly Parameter[],
    type?: Type,
    print = (it: Parameter): Doc => this.copy(it),
  ): Doc {
    const [only, ...others] = parameters;
    const isBare =
      only &&
      others.length === 0 &&
      !type &&
      !only.label &&
      !only.type &&
      is(only.pattern, "variablePattern", "anyPattern");
    if (isBare) return print(only);
    return [
      tuple(parameters.map((it) => ({ doc: print(it) }))),
      type ? [": ", this.copy(type)] : "",
    ];
  }

  /** A function of the user's, laid out anew to be the last argument of a call. */
  callback(node: FunctionExpression): Doc {
    const gap = this.source.text.slice(node.start, node.body.start);
    const head = /^([^]*?)\s*=>\s*$/.exec(gap)?.[1];
    if (head === undefined || this.isReplaced(node) || /\/[/*]/.test(gap)) return this.copy(node);
    const parts = childrenOf(node).filter((child) => child !== node.body);
    return lambda(
      this.copyRange({ start: node.start, end: node.start + head.length }, parts),
      this.copy(node.body),
    );
  }
}

/** `{json}`, `~json` and `<A json />` name the value as well as give it. */
function withLabel(source: ReScriptSource, node: Node, substitution: Substitution): Substitution {
  const holder = node.parent?.kind === "constraint" ? node.parent.parent : node.parent;
  if (!is(holder, "recordField", "argument", "jsxProp") || !holder.punned) return substitution;
  const { doc } = substitution;
  const label = source.slice(node);
  if (holder.kind === "recordField") return { ...substitution, doc: [label, ": ", doc] };
  return {
    ...substitution,
    doc: holder.kind === "jsxProp" ? [label, "={", doc, "}"] : [label, "=", doc],
  };
}
