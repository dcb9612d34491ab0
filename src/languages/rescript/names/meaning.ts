import type { SourceFile } from "../../../project/project.ts";
import type { Name, Node, Open, TypeDeclaration } from "../syntax.ts";

/** The kinds of name. `variant` is a constructor or an exception, and `field` is a record's label. */
export type Space = "value" | "type" | "variant" | "field" | "module" | "moduleType";

export type Meaning = Definition | Foreign | Unknown;

/** A name that the project declares. There is one object for each, so `===` compares them. */
export interface Definition {
  readonly kind: "definition";
  readonly file: SourceFile;
  readonly space: Space;
  readonly name: Name;
  /**
   * What declares it: a `variablePattern`, `aliasPattern`, `external`, `typeDeclaration`,
   * `constructorDeclaration`, `fieldDeclaration`, `moduleBinding` and so on, or a whole `file`.
   */
  readonly node: Node;
}

/** A name from outside the project, by its full path: `Js.Json.parseExn`, `int`, `Some`. */
export interface Foreign {
  readonly kind: "foreign";
  readonly path: string;
}

/** The name may come from a module that cannot be seen into, such as the result of a functor. */
export interface Unknown {
  readonly kind: "unknown";
  /** What it means if that module does not have it. */
  readonly otherwise: Definition | Foreign | undefined;
}

export interface Found {
  readonly meaning: Meaning;
  /** The `open` that brought the first part of the name into scope. */
  readonly via: Open | undefined;
  /** Whether the name is surely not the project's: only the compiler or a dependency can have it. */
  readonly isGlobal: boolean;
  /** Whether the path leads to a module that surely has no such member. */
  readonly isMissing: boolean;
}

/** A node that refers to a definition, or the binding in a signature that declares it. */
export interface Use {
  readonly file: SourceFile;
  readonly node: Node;
  /** False when a module that cannot be seen into may hide the definition here. */
  readonly certain: boolean;
  /** Whether a signature stands between, which would hide a new name beside the definition. */
  readonly sealed: boolean;
}

/** All the members of a module outside the project, by space. */
export type Library = { readonly [S in Space]?: readonly string[] };

export interface NamesOptions {
  /** By full path, as in `Json.Decode`. An `open` of any other foreign module hides what is behind it. */
  readonly libraries?: Readonly<Record<string, Library>>;
  /** Other paths to a library's modules, as `Json_decode` is to `Json.Decode`. */
  readonly aliases?: Readonly<Record<string, string>>;
  /** The files of a library that was copied into the project. Their modules count as foreign. */
  readonly copies?: ReadonlySet<string>;
  /** The values that a PPX makes from a type. Their definition's `node` is that declaration. */
  readonly generated?: (declaration: TypeDeclaration, file: SourceFile) => readonly string[];
}

export const unknown: Unknown = { kind: "unknown", otherwise: undefined };

/** The best guess: what a name means unless a module that cannot be seen into has it too. */
export function presumed(meaning: Meaning): Definition | Foreign | undefined {
  return meaning.kind === "unknown" ? meaning.otherwise : meaning;
}
