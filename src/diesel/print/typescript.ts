import { emit } from "../../emit/javascript/code.ts";
import { literal, type Emitter } from "../../languages/javascript/compose.ts";
import { defaultStyle as style } from "../../languages/javascript/style.ts";
import { Code } from "../../model/code.ts";
import type { Model } from "../../model/model.ts";
import { capitalize, uncapitalize } from "../../model/naming.ts";
import type { DieselConfig } from "../config.ts";
import type { Field, Module, Shape, Type } from "../shape.ts";
import { codecOf, rowCodec, type Codecs } from "./codecs.ts";
import { docComment, fileText, HEADER, lines, paragraphs } from "./layout.ts";
import { Scope } from "./names.ts";

const RUNTIME = "C";
const emitter: Emitter = { style, runtime: () => RUNTIME };

/** Flat names and no namespaces, so that Node and bundlers can strip the types and shake the tree. */
export function typescript(shape: Shape, { imports }: DieselConfig): string {
  const scope = new Scope([RUNTIME, "Date", "Record", ...shape.externals]);
  const aliasName = (name: string): string => scope.name(capitalize(name), name);

  function definition(name: string, type: Type, row: string): Code {
    return lines([
      `export type ${name} = ${typeOf(type, row, aliasName)};`,
      codec(name, codecOf(type, codecsFor(row, aliasName))),
    ]);
  }

  function table(module: Module): Code[] {
    if (module.hidden) return [`// export interface ${module.name} {}`];
    const row = scope.name(module.name, module);
    const fields = new Scope([]);
    const fieldName = (field: Field): string => fields.name(field.name, field);
    const members = module.fields.flatMap((field) =>
      field.hidden
        ? [`// ${field.name}: ${typeOf(field.type, row, capitalize)};`]
        : [
            ...docComment(field.docs),
            `${fieldName(field)}: ${typeOf(field.type, row, aliasName)};`,
          ],
    );
    return [
      lines([
        ...docComment(module.docs),
        [`export interface ${row} `, Code.block([lines(members)])],
      ]),
      codec(row, rowCodec(module.fields, fieldName, codecsFor(row, aliasName))),
      ...shape.containerized.map(({ name, type }) =>
        definition(scope.name(row + capitalize(name), {}), type, row),
      ),
    ];
  }

  const importOf = (name: string, otherwise: string): string =>
    `import * as ${name} from ${literal(style, imports.get(name) ?? otherwise)};`;
  const file = paragraphs([
    HEADER,
    lines([
      importOf(RUNTIME, "recodec/codec"),
      ...shape.externals.map((name) => importOf(name, `./${name}.js`)),
    ]),
    ...shape.aliases.map(({ name, type }) => definition(aliasName(name), type, "")),
    ...shape.modules.flatMap(table),
  ]);
  return fileText(emit(file, emitter), style.width);
}

function codecName(type: string): string {
  return `${uncapitalize(type)}Codec`;
}

function codec(type: string, model: Model): Code {
  const head = [`export const ${codecName(type)}: `, Code.runtime("Codec"), `<${type}>`];
  return [head, " = ", Code.codec(model), ";"];
}

function codecsFor(row: string, aliasName: (name: string) => string): Codecs {
  return {
    // SQL's NULL is null in TypeScript, and its lists are arrays.
    wrappers: {
      array: "array",
      list: "array",
      option: "nullable",
      nullable: "nullable",
      dict: "dict",
    },
    row: codecName(row),
    alias: (name) => codecName(aliasName(name)),
  };
}

function typeOf(type: Type, row: string, aliasName: (name: string) => string): string {
  const print = (item: Type): string => typeOf(item, row, aliasName);
  switch (type.kind) {
    case "scalar":
      return type.scalar.typescript;
    case "alias":
      return aliasName(type.name);
    case "row":
      return row;
    case "external":
      return type.item ? `${type.path}<${print(type.item)}>` : type.path;
    case "container": {
      const item = print(type.item);
      if (type.name === "dict") return `Record<string, ${item}>`;
      if (type.name === "option" || type.name === "nullable") return `${item} | null`;
      return item.endsWith(" | null") ? `(${item})[]` : `${item}[]`;
    }
  }
}
