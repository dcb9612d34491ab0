import { isInherited } from "../../languages/rescript/attributes.ts";
import type { Exposure } from "../../languages/rescript/exposure.ts";
import {
  moduleNameOf,
  type Definition,
  type Names,
  type Use,
} from "../../languages/rescript/names.ts";
import { NameSupply } from "../../languages/rescript/naming.ts";
import { identifier } from "../../languages/rescript/spelling.ts";
import type { LetBinding, Node } from "../../languages/rescript/syntax.ts";
import { enclosing, is } from "../../languages/rescript/tree.ts";
import { contains } from "../../layout/edit.ts";
import type { Target } from "../../model/model.ts";
import { camelCase, subjectOf } from "../../model/naming.ts";
import type { Project, SourceFile } from "../../project/project.ts";
import type { PassContext } from "../../transform/transform.ts";
import { finding, Findings } from "../findings.ts";
import type { Decisions } from "./decisions.ts";
import type { FrontEnd, LegacyFunction } from "./front-end.ts";
import { emptiedModules, planImports, type Imports } from "./imports.ts";
import { Recogniser } from "./invocation.ts";
import { Rewriter } from "./rewriter.ts";
import { canDeclare, signatureEntries } from "./signatures.ts";
import { spentDefinitions } from "./spent.ts";

/** What stays the same from one round to the next. */
interface Setting {
  readonly project: Project;
  readonly context: PassContext;
  readonly frontEnd: FrontEnd;
  readonly exposure: Exposure;
  readonly decisions: Decisions;
}

/** One attempt at the whole project, under the decisions of the rounds before it. */
export class Round implements Setting {
  readonly project: Project;
  readonly context: PassContext;
  readonly frontEnd: FrontEnd;
  readonly exposure: Exposure;
  readonly decisions: Decisions;
  readonly names: Names;
  readonly findings = new Findings();
  readonly imports: Imports;
  readonly recogniser: Recogniser;
  readonly rewriters = new Map<SourceFile, Rewriter>();
  /** Each function that is replaced, by its own binding and by those that declare it in signatures. */
  readonly byBinding = new Map<Node, LegacyFunction>();
  /** Items to delete, besides imports. */
  readonly obsolete = new Set<Node>();
  /** Those of them that are combinators with no user left, their signatures too, with their files. */
  readonly spent = new Map<Node, SourceFile>();
  readonly functions: LegacyFunction[] = [];
  readonly #supply: NameSupply;
  readonly #chosen = new Map<LegacyFunction, string>();
  readonly #targets = new Map<LegacyFunction, Target>();
  /** The decoder that each encoder merges into. */
  readonly #partners = new Map<LegacyFunction, LegacyFunction>();
  /** The old names that go unless some code still needs them, by each of their uses. */
  readonly #retired = new Map<Node, Definition>();
  readonly #emptied = new Set<Node>();

  constructor({ project, context, frontEnd, exposure, decisions }: Setting) {
    this.project = project;
    this.context = context;
    this.frontEnd = frontEnd;
    this.exposure = exposure;
    this.decisions = decisions;
    this.names = frontEnd.names;
    this.#supply = new NameSupply(project, this.names);
    this.recogniser = new Recogniser(this);
    const uses = [...this.recogniser.mentions.values(), ...decisions.evaluated.values()];
    const spent = spentDefinitions(this);
    const files = new Set([...uses, ...spent, ...decisions.consumed.values()].map((it) => it.file));
    for (const { old, item } of spent) {
      this.spent.set(item, old.file);
      for (const { file, binding } of signatureEntries(this.names, old))
        if (binding.parent) this.spent.set(binding.parent, file);
    }
    this.imports = planImports(this, files);
    for (const item of this.spent.keys()) this.obsolete.add(item);
    for (const { old, item, isCombinator: isCounted } of spent) {
      this.retire(old);
      if (isCounted) this.#reportEvaluated(old, item);
    }
    for (const file of files) this.rewriterOf(file);
    for (const it of frontEnd.findFunctions(this)) this.#replace(it);
    frontEnd.pair?.(this);
    for (const file of files) for (const it of emptiedModules(this, file)) this.#emptied.add(it);
  }

  rewriterOf(file: SourceFile): Rewriter {
    const rewriter = this.rewriters.get(file) ?? new Rewriter(this, file);
    this.rewriters.set(file, rewriter);
    return rewriter;
  }

  /** Whether a codec may take the place of a binding, as far as the decisions and the user say. */
  mayReplace(file: SourceFile, binding: LetBinding): boolean {
    const { decisions } = this;
    return (
      !decisions.functions.has(binding) &&
      !decisions.stays(file, binding) &&
      !decisions.containsIgnored(binding)
    );
  }

  /** The cell of a function's model. It is empty while that is being read, as in a recursion. */
  targetOf(legacy: LegacyFunction): Target {
    const known = this.#targets.get(legacy);
    if (known) return known;
    const parameters = legacy.parameters.map(({ pattern }) =>
      pattern.kind === "variablePattern" ? identifier(pattern.name.text) : "_",
    );
    const target: Target = { parameters };
    this.#targets.set(legacy, target);
    target.model = legacy.read(this.rewriterOf(legacy.file));
    return target;
  }

  /** Makes the decoder's successor that of both functions. */
  merge(encoder: LegacyFunction, decoder: LegacyFunction): void {
    this.#partners.set(encoder, decoder);
    this.recogniser.follow(encoder);
    this.#replace(encoder);
    const { file, old, group, binding } = encoder;
    if (!this.decisions.kept.has(old)) return this.#remove(encoder);
    if (!this.followsCodec(encoder)) return;
    this.obsolete.add(group);
    // Its wrapper moves, and may not hide another value of its name or be missed by a use on the way.
    const there = this.names.lookup(file, decoder.group, "value", old.name.text);
    const isMissed = this.names
      .usesOf(old)
      .some(
        (use) =>
          this.#isBeforeWrapper(old, use) && (!use.certain || this.decisions.stays(file, use.node)),
      );
    const hides =
      there !== old && (there.kind === "definition" || group.start < decoder.group.start);
    if (group.parent !== decoder.group.parent || hides || isMissed)
      this.decisions.functions.add(binding);
  }

  /** Whether an encoder's wrapper cannot stand in its place, and comes right after its codec. */
  followsCodec(encoder: LegacyFunction): boolean {
    const { group } = this.homeOf(encoder);
    return (
      encoder.group.start < group.start ||
      (encoder.group !== group && encoder.group.bindings.length > 1)
    );
  }

  #isBeforeWrapper(old: Definition, use: Pick<Use, "file" | "node">): boolean {
    const home = [...this.#partners].find(([it]) => it.old === old)?.[1];
    return home?.file === use.file && use.node.start < home.group.end;
  }

  /** The function in whose place a function's successor stands. */
  homeOf(legacy: LegacyFunction): LegacyFunction {
    return this.#partners.get(legacy) ?? legacy;
  }

  /** The encoder that merges into a decoder. */
  encoderOf(decoder: LegacyFunction): LegacyFunction | undefined {
    return [...this.#partners].find(([, it]) => it === decoder)?.[0];
  }

  /** The name of a function's successor. A `userDecoder` whose function goes stays `userDecoder`. */
  nameOf(legacy: LegacyFunction): string {
    const home = this.homeOf(legacy);
    const name = this.#chosen.get(home) ?? this.#choose(home);
    this.#chosen.set(home, name);
    return name;
  }

  /** A name for a new decoder in front of a function that stays. */
  nameBeside(owner: Definition): string {
    return this.#supply.claim(owner, wishesFor(owner, "Decoder"));
  }

  goes(item: Node): boolean {
    return this.imports.removed.has(item) || this.obsolete.has(item) || this.#emptied.has(item);
  }

  /** Whether an item is a combinator or a merged encoder that goes, and the comments above it too. */
  isDissolved(item: Node): boolean {
    return this.spent.has(item) || [...this.#partners.keys()].some((it) => it.group === item);
  }

  /** Whether an item is a module that goes only because all that is in it does. */
  isEmptied(item: Node): boolean {
    return this.#emptied.has(item);
  }

  /** Lets an old name go, unless a use of it is in code that stays or turns up in the new code. */
  retire(old: Definition): void {
    for (const { file, node, certain } of this.names.usesOf(old)) {
      this.#retired.set(node, old);
      if (!certain) this.decisions.keep(old, `\`${file.path}\` may use it`);
      else if (this.decisions.stays(file, node))
        this.decisions.keep(old, `code in \`${file.path}\` that stays uses it`);
      if (file.editable) this.rewriterOf(file);
    }
  }

  /** Notes that a node is copied as it is, so that an old name which it uses has to stay. */
  noteUnmoved(file: SourceFile, node: Node): void {
    const old = node.kind === "identifier" ? this.#retired.get(node) : undefined;
    if (!old) return;
    const binding = old.node.parent;
    // A wrapper follows its definition, so it cannot serve inside it.
    const isInside = file === old.file && binding && contains(binding.parent ?? binding, node);
    if (is(binding, "letBinding") && (isInside || this.#isBeforeWrapper(old, { file, node })))
      this.decisions.functions.add(binding);
    else this.decisions.keep(old, `\`${file.path}\` still needs it as a function`);
  }

  #replace(legacy: LegacyFunction): void {
    const { old, binding } = legacy;
    if (this.spent.has(legacy.group)) return;
    this.targetOf(legacy);
    const reason = this.exposure.reasonToKeep(old, isInherited);
    if (reason !== undefined) this.decisions.keepExported(old, reason);
    this.retire(old);
    this.functions.push(legacy);
    this.byBinding.set(binding, legacy);
    if (this.#partners.has(legacy)) return;
    for (const piece of legacy.absorbs ?? []) {
      this.retire(piece.old);
      this.obsolete.add(piece.group);
    }
    const isDeclared = canDeclare(this.recogniser, legacy);
    for (const entry of signatureEntries(this.names, old)) {
      if (isDeclared) this.byBinding.set(entry.binding, legacy);
      else this.decisions.keep(old, `a signature in \`${entry.file.path}\` asks for it`);
    }
  }

  #reportEvaluated({ file, name }: Definition, at: Node): void {
    const w = this.rewriterOf(file);
    const message = `\`${name.text}\` is evaluated where it is used, and goes.`;
    w.report({ ...finding(w.site(at), "definition", message), form: "decoder" });
  }

  #remove({ old, group }: LegacyFunction): void {
    const entries = signatureEntries(this.names, old).flatMap((it) => it.binding.parent ?? []);
    for (const item of [group, ...entries]) this.obsolete.add(item);
  }

  #choose(legacy: LegacyFunction): string {
    const { old, direction, convention, form } = legacy;
    const own = old.name.text;
    const encoder = this.encoderOf(legacy);
    const isKept = this.decisions.kept.has(old);
    // What is a codec already gets a new name only where the old one has become untrue.
    if (convention.failure === "codec" && (isKept || !encoder || !/decoder$/i.test(own)))
      return own;
    const isTwoWay = encoder !== undefined || form === "codec";
    const role = direction === "encode" ? "Encoder" : isTwoWay ? "Codec" : "Decoder";
    const wishes = wishesFor(old, role, legacy.subject);
    return !isKept && wishes[0] === own ? own : this.#supply.claim(old, wishes, encoder?.old);
  }
}

/** `userDecoder` for `decodeUser`, and a second choice in case that is taken. */
function wishesFor(old: Definition, role: string, given = subjectOf(old.name.text)): string[] {
  const subject = given.replace(/^(make|t)$/, "");
  const module = enclosing(old.node, "moduleBinding")?.name.text ?? moduleNameOf(old.file.path);
  const second = subject ? `${subject}Json` : camelCase(module.split("__").at(-1) ?? "");
  return [subject, second].map((it) => (it ? it + role : role.toLowerCase()));
}
