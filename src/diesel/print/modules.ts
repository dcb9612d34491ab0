import { emit } from "../../emit/rescript/code.ts";
import { Emitter } from "../../emit/rescript/emitter.ts";
import { Code } from "../../model/code.ts";
import { uncapitalize } from "../../model/naming.ts";
import type { Project } from "../../project/project.ts";
import type { DieselConfig } from "../config.ts";
import type { Alias, Field, Module, Shape, Type } from "../shape.ts";
import { rescriptContainers } from "../type-names.ts";
import { fileText, lines, paragraphs } from "./layout.ts";
import { Scope } from "./names.ts";

/** ReScript and Reason get the same modules and types, in two spellings. */
export interface Dialect {
  readonly keywords: readonly string[];
  readonly terminator: ";" | "";
  readonly hiddenModule: string;
  apply(container: string, item: string): string;
  annotation(text: string): string;
  /** Whether a table's types can take annotations. */
  annotates(module: Module): boolean;
  /** What follows a type's declaration. `typeName` gives the escaped name of an alias. */
  afterAlias(name: string, type: Type, typeName: (name: string) => string): Code[];
  afterRow(
    module: Module,
    fieldName: (field: Field) => string,
    typeName: (name: string) => string,
  ): Code[];
}

export function modules(shape: Shape, { annotations }: DieselConfig, dialect: Dialect): Code[] {
  const { terminator } = dialect;
  // A module of one of these names would hide it from the modules below.
  const moduleNames = new Scope(["C", "Js", ...shape.externals]);
  const typeNames = new Scope([...dialect.keywords, "t", "unit"]);
  const typeName = (name: string): string => typeNames.name(uncapitalize(name), name);

  function typeOf(type: Type): string {
    switch (type.kind) {
      case "scalar":
        return type.scalar.rescript;
      case "alias":
        return typeName(type.name);
      case "row":
        return "t";
      case "container":
        return dialect.apply(rescriptContainers[type.name], typeOf(type.item));
      case "external":
        return type.item ? dialect.apply(type.path, typeOf(type.item)) : type.path;
    }
  }

  function alias({ name, type }: Alias, ppx: readonly string[]): Code {
    return lines([
      ...ppx.map(dialect.annotation),
      `type ${typeName(name)} = ${typeOf(type)}${terminator}`,
      ...dialect.afterAlias(typeName(name), type, typeName),
    ]);
  }

  function table(module: Module): Code {
    if (module.hidden) return `// module ${module.name} = ${dialect.hiddenModule}`;
    const fields = new Scope(dialect.keywords);
    const fieldName = (field: Field): string => fields.name(field.name, field);
    const members = module.fields.flatMap((field) =>
      field.hidden
        ? [`// ${field.name}: ${typeOf(field.type)},`]
        : [...comments(field.docs), `${fieldName(field)}: ${typeOf(field.type)},`],
    );
    const ppx = dialect.annotates(module) ? annotations : { type: [], containerized: [] };
    const body = paragraphs([
      lines([
        ...ppx.type.map(dialect.annotation),
        ["type t = ", Code.block([lines(members)]), terminator],
      ]),
      ...dialect.afterRow(module, fieldName, typeName),
      ...shape.containerized.map((it) => alias(it, ppx.containerized)),
    ]);
    const name = moduleNames.name(module.name, module);
    return lines([...comments(module.docs), [`module ${name} = `, Code.block([body]), terminator]]);
  }

  return [...shape.aliases.map((it) => alias(it, annotations.alias)), ...shape.modules.map(table)];
}

/** The generated file uses nothing of a project but the runtime. */
const noProject: Project = {
  root: "",
  complete: false,
  variants: undefined,
  paths: [],
  file: () => undefined,
  search: () => [],
  unparsed: () => [],
  read: () => undefined,
  runtimeSpecifier: () => "",
};

export const PREAMBLE = "module C = Recodec";

/** Reason gets no codecs, and its blocks are laid out as ReScript's are. */
export function modulesText(items: readonly Code[], width: number): string {
  const emitter = new Emitter(noProject, {
    path: "Schema.res",
    language: "rescript",
    text: PREAMBLE,
    editable: true,
  });
  return fileText(emit(paragraphs(items), emitter), width);
}

/** Line comments, as a quote or a `/*` inside a block comment would change where it ends. */
function comments(docs: readonly string[]): string[] {
  return docs.map((line) => `// ${line}`);
}
