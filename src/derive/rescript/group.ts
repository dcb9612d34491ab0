import { identifier } from "../../languages/rescript/spelling.ts";
import type { ReScriptSource } from "../../languages/rescript/source.ts";
import type { TypeDeclaration } from "../../languages/rescript/syntax.ts";
import { findAll, is } from "../../languages/rescript/tree.ts";
import { Code } from "../../model/code.ts";
import { reference, type Model, type ReferenceModel, type Target } from "../../model/model.ts";
import { capitalize, uncapitalize } from "../../model/naming.ts";
import { blankLine } from "../../model/rescript-code.ts";
import { withWildcards } from "./derive.ts";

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

/** A use of one type of the group by another, or by itself. */
interface Edge {
  readonly from: TypeDeclaration;
  readonly to: TypeDeclaration;
  readonly args: readonly Model[];
  /** The code and the target of its reference. Both are empty until `define` knows the cycles. */
  readonly code: Code[];
  readonly target: Target;
}

/**
 * The codecs of one `type ... and ...`. While deriving, take the models of type variables and of
 * references within the group from here: how those are written depends on the cycles they make.
 */
export class Group {
  readonly #source: ReScriptSource;
  readonly #edges: Edge[] = [];

  constructor(source: ReScriptSource) {
    this.#source = source;
  }

  /** The codec that a generic codec is given for `'name`. */
  variable(name: string): Model {
    return reference(this.#parameterName(name));
  }

  reference(from: TypeDeclaration, to: TypeDeclaration, args: readonly Model[]): ReferenceModel {
    const edge: Edge = { from, to, args, code: [], target: {} };
    this.#edges.push(edge);
    return reference(edge.code, edge.target);
  }

  /** One `let` for each codec, after those that it uses, with a blank line between them. */
  define(members: readonly GroupMember[]): Code {
    for (const edge of this.#edges) {
      const member = members.find((it) => it.declaration === edge.to);
      if (!member) continue;
      edge.code[0] = this.#referenceCode(edge, member.name);
      if (edge.args.length === 0) edge.target.model = member.model;
    }
    const statements: Code[] = [];
    const done = new Set<TypeDeclaration>();
    const visit = (declaration: TypeDeclaration): void => {
      if (done.has(declaration)) return;
      const cycle = this.#cycleOf(declaration);
      const together = members.filter((it) => [declaration, ...cycle].includes(it.declaration));
      for (const member of together) done.add(member.declaration);
      for (const { from, to } of this.#edges) {
        if (together.some((member) => member.declaration === from)) visit(to);
      }
      if (this.#needsLetRec(declaration)) statements.push(...this.#defineCycle(together));
      else
        statements.push(...together.map((member) => this.#defineAlone(member, cycle.length > 0)));
    };
    for (const { declaration } of members) visit(declaration);
    return Code.join(blankLine, statements);
  }

  #defineAlone(member: GroupMember, isRecursive: boolean): Code {
    const body = Code.codec(member.model);
    const value = isRecursive ? Code.runtime("recursive", [Code.fn([this.#self()], body)]) : body;
    return ["let ", member.name, this.#head(member, false), value];
  }

  /** `let rec` takes only functions, so a codec without parameters gets a function that makes it. */
  #defineCycle(members: readonly GroupMember[]): Code[] {
    const makers = members.map((member, index) => [
      index === 0 ? "let rec " : "and ",
      member.declaration.parameters.length > 0 ? member.name : this.#makerName(member.name),
      this.#head(member, true),
      Code.codec(member.model),
    ]);
    const codecs = members
      .filter(({ declaration, internal }) => declaration.parameters.length === 0 && !internal)
      .map(({ name }) => [`let ${name} = `, Code.runtime("lazy", [this.#makerName(name)])]);
    return [makers, codecs].filter((it) => it.length > 0).map((it) => Code.join(Code.newline, it));
  }

  /** All that stands between a codec's name and its model. */
  #head({ declaration, annotated }: GroupMember, asFunction: boolean): Code {
    const used = findAll(declaration.type ?? declaration, "typeVariable").map((it) => it.name.text);
    const parameters = parametersOf(declaration).map((name) =>
      used.includes(name) ? this.#parameterName(name) : "_",
    );
    // Tags alone give an open type, which would let a stray tag through to the encoder.
    const isOpen = is(declaration.type, "polyVariantType") || annotated;
    const type = isOpen ? [": ", Code.runtime("t"), `<${withWildcards(declaration)}, _, _>`] : "";
    if (parameters.length === 0 && !asFunction) return [type, " = "];
    const list = parameters.join(", ");
    return [" = ", parameters.length === 1 && !isOpen ? list : `(${list})`, type, " => "];
  }

  #referenceCode({ from, to, args }: Edge, name: string): Code {
    const direct = applied(name, args);
    if (!this.#cycleOf(from).includes(to)) return direct;
    if (!this.#needsLetRec(from)) return this.#self();
    return Code.runtime("lazy", [args.length > 0 ? ["() => ", direct] : this.#makerName(name)]);
  }

  #needsLetRec(declaration: TypeDeclaration): boolean {
    const own = parametersOf(declaration).map((name) => this.#parameterName(name));
    const isRegular = ({ args }: Edge): boolean =>
      args.every((arg, index) => arg.kind === "reference" && arg.code === own[index]);
    const toItself = this.#edges.filter(({ from, to }) => from === declaration && to === from);
    return this.#cycleOf(declaration).length > 1 || !toItself.every(isRegular);
  }

  /** The declarations on a cycle with this one, itself among them. Empty if there is no cycle. */
  #cycleOf(declaration: TypeDeclaration): TypeDeclaration[] {
    return [...this.#reach(declaration)].filter((other) => this.#reach(other).has(declaration));
  }

  #reach(start: TypeDeclaration): Set<TypeDeclaration> {
    const after = (node: TypeDeclaration): TypeDeclaration[] =>
      this.#edges.filter(({ from }) => from === node).map(({ to }) => to);
    const reached = new Set(after(start));
    for (const node of reached) for (const next of after(node)) reached.add(next);
    return reached;
  }

  #self(): string {
    return this.#source.freeName("self", "itself");
  }

  #makerName(name: string): string {
    return this.#source.freeName(`make${capitalize(name.replace(/^_/, ""))}`);
  }

  #parameterName(variable: string): string {
    return this.#source.freeName(`${uncapitalize(variable)}Item`);
  }
}

/** A codec's name, called with the codecs of its type's arguments if it has any. */
export function applied(name: string, args: readonly Model[]): Code {
  return args.length > 0 ? Code.call(name, args.map(Code.codec)) : name;
}

function parametersOf(declaration: TypeDeclaration): string[] {
  return declaration.parameters.map((it) => (it.kind === "typeVariable" ? it.name.text : "_"));
}

/**
 * The line that declares a codec in a signature. A direction that works stays a variable, so the
 * codec can still be used inside one that goes only one way.
 */
export function codecSignature(
  declaration: TypeDeclaration,
  name: string,
  directions: { readonly decode: boolean; readonly encode: boolean },
): Code {
  const variables = declaration.parameters.map((_, index) => `'${"abcdefghijklmnopq"[index]}`);
  const reads = directions.decode ? "'r" : Code.runtime("no");
  const writes = directions.encode ? "'w" : Code.runtime("no");
  const codecOf = (type: string): Code => [
    Code.runtime("t"),
    `<${type}, `,
    reads,
    ", ",
    writes,
    ">",
  ];
  const subject = identifier(declaration.name.text);
  if (variables.length === 0) return [`let ${name}: `, codecOf(subject)];
  const parameters = Code.join(", ", variables.map(codecOf));
  const result = codecOf(`${subject}<${variables.join(", ")}>`);
  return [
    `let ${name}: `,
    variables.length > 1 ? ["(", parameters, ")"] : parameters,
    " => ",
    result,
  ];
}
