import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { call, callbackCall, identifier } from "../../languages/rescript/compose.ts";
import type { Emitter } from "../../languages/rescript/emitter.ts";
import { printModel } from "../../emit/rescript/model.ts";
import type { TypeDeclaration } from "../../languages/rescript/syntax.ts";
import { findAll, is } from "../../languages/rescript/tree.ts";
import { deferredTarget, type Model, type ReferenceModel } from "../../model/model.ts";

const { hardline, join } = builders;

export interface GroupMember {
  readonly declaration: TypeDeclaration;
  /** The name of its codec. */
  readonly name: string;
  readonly model: Model;
  /** Only the others of its cycle use it, so it needs no name of its own. */
  readonly internal?: boolean;
  /** Whether the codec's type has to be stated, because it does not follow from the model. */
  readonly annotated?: boolean;
}

interface Link {
  readonly from: TypeDeclaration;
  readonly to: TypeDeclaration;
  /** Whether it hands on the type's own parameters, in their order. */
  readonly regular: boolean;
}

/**
 * The codecs of one `type ... and ...`. While deriving, take the models of type variables and of
 * references within the group from here: how those are written depends on the cycles they make.
 */
export class Group {
  readonly #emitter: Emitter;
  readonly #links: Link[] = [];
  readonly #variables = new Map<Model, string>();
  #members: readonly GroupMember[] = [];

  constructor(emitter: Emitter) {
    this.#emitter = emitter;
  }

  /** The codec that a generic codec is given for `'name`. */
  variable(name: string): Model {
    const model: Model = {
      kind: "reference",
      code: () => this.#parameterName(name),
      target: {},
    };
    this.#variables.set(model, name);
    return model;
  }

  reference(from: TypeDeclaration, to: TypeDeclaration, args: readonly Model[]): ReferenceModel {
    const own = parametersOf(from);
    const regular = args.every((arg, index) => this.#variables.get(arg) === own[index]);
    this.#links.push({ from, to, regular });
    return {
      kind: "reference",
      code: () => this.#printReference(from, to, args),
      target: deferredTarget(() => (args.length === 0 ? this.#member(to)?.model : undefined)),
    };
  }

  /** One `let` for each codec, after those that it uses, with a blank line between them. */
  print(members: readonly GroupMember[]): Doc {
    this.#members = members;
    const statements: Doc[] = [];
    const done = new Set<TypeDeclaration>();
    const visit = (declaration: TypeDeclaration): void => {
      if (done.has(declaration)) return;
      const cycle = this.#cycleOf(declaration);
      const together = members.filter((it) => [declaration, ...cycle].includes(it.declaration));
      for (const member of together) done.add(member.declaration);
      for (const { from, to } of this.#links) {
        if (together.some((member) => member.declaration === from)) visit(to);
      }
      if (this.#needsLetRec(declaration)) statements.push(...this.#printCycle(together));
      else statements.push(...together.map((member) => this.#printAlone(member, cycle.length > 0)));
    };
    for (const { declaration } of members) visit(declaration);
    return join([hardline, hardline], statements);
  }

  #printAlone({ declaration, name, model }: GroupMember, isRecursive: boolean): Doc {
    const emitter = this.#emitter;
    const body = printModel(model, emitter);
    const value = isRecursive
      ? callbackCall(`${emitter.runtime()}.recursive`, [], this.#self(), body)
      : body;
    return ["let ", name, this.#head(declaration, false), value];
  }

  /** `let rec` takes only functions, so a codec without parameters gets a function that makes it. */
  #printCycle(members: readonly GroupMember[]): Doc[] {
    const makers = members.map(({ declaration, name, model }, index) => [
      index === 0 ? "let rec " : "and ",
      declaration.parameters.length > 0 ? name : this.#makerName(name),
      this.#head(declaration, true),
      printModel(model, this.#emitter),
    ]);
    const codecs = members
      .filter(({ declaration, internal }) => declaration.parameters.length === 0 && !internal)
      .map(({ name }) => ["let ", name, " = ", this.#defer(this.#makerName(name))]);
    return [join(hardline, makers), ...(codecs.length > 0 ? [join(hardline, codecs)] : [])];
  }

  /** All that stands between a codec's name and its model. */
  #head(declaration: TypeDeclaration, asFunction: boolean): Doc {
    const used = findAll(declaration.type ?? declaration, "typeVariable").map((it) => it.name.text);
    const parameters = parametersOf(declaration).map((name) =>
      used.includes(name) ? this.#parameterName(name) : "_",
    );
    // Tags alone give an open type, which would let a stray tag through to the encoder.
    const isOpen = is(declaration.type, "polyVariantType") || this.#member(declaration)?.annotated;
    const args = parameters.map(() => "_").join(", ");
    const subject = identifier(declaration.name.text) + (args && `<${args}>`);
    const type = isOpen ? `: ${this.#emitter.runtime()}.t<${subject}, _, _>` : "";
    if (parameters.length === 0 && !asFunction) return [type, " = "];
    const list = parameters.join(", ");
    return [" = ", parameters.length === 1 && !isOpen ? list : `(${list})`, type, " => "];
  }

  #printReference(from: TypeDeclaration, to: TypeDeclaration, args: readonly Model[]): Doc {
    const name = this.#member(to)?.name ?? "";
    const printed = args.map((arg) => printModel(arg, this.#emitter));
    const direct = args.length > 0 ? call(name, printed) : name;
    if (!this.#cycleOf(from).includes(to)) return direct;
    if (!this.#needsLetRec(from)) return this.#self();
    return this.#defer(args.length > 0 ? ["() => ", direct] : this.#makerName(name));
  }

  #needsLetRec(declaration: TypeDeclaration): boolean {
    const toItself = this.#links.filter(({ from, to }) => from === declaration && to === from);
    return this.#cycleOf(declaration).length > 1 || toItself.some((link) => !link.regular);
  }

  /** The declarations on a cycle with this one, itself among them. Empty if there is no cycle. */
  #cycleOf(declaration: TypeDeclaration): TypeDeclaration[] {
    return [...this.#reach(declaration)].filter((other) => this.#reach(other).has(declaration));
  }

  #reach(start: TypeDeclaration): Set<TypeDeclaration> {
    const after = (node: TypeDeclaration): TypeDeclaration[] =>
      this.#links.filter((link) => link.from === node).map((link) => link.to);
    const reached = new Set(after(start));
    for (const node of reached) for (const next of after(node)) reached.add(next);
    return reached;
  }

  #member(declaration: TypeDeclaration): GroupMember | undefined {
    return this.#members.find((member) => member.declaration === declaration);
  }

  #defer(make: Doc): Doc {
    return call(`${this.#emitter.runtime()}.defer`, [make]);
  }

  #self(): string {
    return this.#emitter.source.freeName("self", "itself");
  }

  #makerName(name: string): string {
    const plain = name.replace(/^_/, "");
    return this.#emitter.source.freeName(`make${plain.charAt(0).toUpperCase()}${plain.slice(1)}`);
  }

  #parameterName(variable: string): string {
    const stem = variable.charAt(0).toLowerCase() + variable.slice(1);
    return this.#emitter.source.freeName(`${stem}Item`);
  }
}

function parametersOf(declaration: TypeDeclaration): string[] {
  return declaration.parameters.map((it) => (it.kind === "typeVariable" ? it.name.text : "_"));
}

/**
 * The line that declares a codec in a signature. A direction that works stays a variable, so the
 * codec can still be used inside one that goes only one way.
 */
export function printSignature(
  emitter: Emitter,
  declaration: TypeDeclaration,
  name: string,
  directions: { readonly decode: boolean; readonly encode: boolean },
): Doc {
  const runtime = emitter.runtime();
  const variables = declaration.parameters.map((_, index) => `'${"abcdefghijklmnopq"[index]}`);
  const reads = directions.decode ? "'r" : `${runtime}.no`;
  const writes = directions.encode ? "'w" : `${runtime}.no`;
  const codecOf = (type: string): string => `${runtime}.t<${type}, ${reads}, ${writes}>`;
  const subject = identifier(declaration.name.text);
  if (variables.length === 0) return `let ${name}: ${codecOf(subject)}`;
  const parameters = variables.map(codecOf).join(", ");
  const result = codecOf(`${subject}<${variables.join(", ")}>`);
  return `let ${name}: ${variables.length > 1 ? `(${parameters})` : parameters} => ${result}`;
}
