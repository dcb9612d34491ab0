import type { TextFile } from "../config/text-file.ts";
import { camelCase, capitalize } from "../model/naming.ts";
import type { DieselConfig, Language } from "./config.ts";
import type { Column, Table, TypeName } from "./schema.ts";
import type { Field, Module, Shape } from "./shape.ts";
import { showTypeName } from "./type-names.ts";
import { Types } from "./types.ts";

/** Applies the config to the tables. */
export function plan(
  file: TextFile,
  tables: readonly Table[],
  config: DieselConfig,
  language: Language,
): Shape {
  const types = new Types(config.types, language === "reason");
  // A hidden column is only a comment, so it declares nothing and needs no codec.
  const commented = new Types(config.types, true);
  const { hiding } = config;

  function field(table: Table, column: Column): Field {
    const names = qualifiedNames(table, column);
    const hidden = listed(hiding.keys, ownNames(column)) || listed(hiding.qualified, names);
    const qualified = names.map((name) => config.types.qualified.get(name)).find(Boolean);
    const type = (hidden ? commented : types).ofColumn(column.type, qualified, (sql) =>
      hidden
        ? { kind: "external", path: showTypeName(sql), item: undefined }
        : file.refuse(column.offset, unknownType(sql, `${table.name}.${column.name}`)),
    );
    return { name: fieldName(column.name), key: column.sqlName, docs: column.docs, hidden, type };
  }

  const modules = tables.map((table): Module => {
    const hidden = listed(hiding.tables, tableNames(table));
    const fields = hidden ? [] : table.columns.map((column) => field(table, column));
    return { name: moduleName(table), docs: table.docs, hidden, fields };
  });
  const containerized = [...config.types.containerized].map(([name, mapping]) => {
    if (config.types.aliases.has(name)) mapping.refuse(`${name} is also in types.aliases.`);
    return { name, type: types.around(mapping, { kind: "row" }) };
  });
  return { aliases: types.aliases, modules, containerized, externals: [...types.externals].sort() };
}

/** The config's lines that name nothing in the schema. A misspelt one leaves a column in plain view. */
export function unmatched(tables: readonly Table[], { hiding, types }: DieselConfig): string[] {
  const qualified = tables.flatMap((table) =>
    table.columns.flatMap((it) => qualifiedNames(table, it)),
  );
  const missing = (key: string, names: Iterable<string>, present: readonly string[]): string[] =>
    [...names]
      .filter((name) => !present.includes(name))
      .map((name) => `${key} names ${name}, which is not in the schema.`);
  return [
    ...missing("hiding.tables", hiding.tables, tables.flatMap(tableNames)),
    ...missing(
      "hiding.keys",
      hiding.keys,
      tables.flatMap(({ columns }) => columns.flatMap(ownNames)),
    ),
    ...missing("hiding.qualified", hiding.qualified, qualified),
    ...missing("types.qualified", types.qualified.keys(), qualified),
  ];
}

function unknownType(sql: TypeName, column: string): string {
  const line =
    sql.args.length > 0
      ? `\`- ${sql.name}->array\` to types.nested`
      : `\`- ${sql.name}->string\` to types.base`;
  return (
    `The column ${column} has the unknown SQL type ${showTypeName(sql)}. ` +
    `Add a line such as ${line} in the file given to --config.`
  );
}

function listed(list: readonly string[], names: readonly string[]): boolean {
  return names.some((name) => list.includes(name));
}

/** A config may use the name in Rust or that in the database. */
function ownNames({ name, sqlName }: Table | Column): string[] {
  return [name, sqlName];
}

/** The most specific first. */
function tableNames(table: Table): string[] {
  const names = ownNames(table);
  return [...names.map((name) => `${table.schema ?? "public"}.${name}`), ...names];
}

function qualifiedNames(table: Table, column: Column): string[] {
  return tableNames(table).flatMap((prefix) => ownNames(column).map((name) => `${prefix}.${name}`));
}

function fieldName(name: string): string {
  const digits = /^_*(\d+)/.exec(name)?.[1];
  return digits ? `_${digits}${camelCase(name)}` : camelCase(name) || "field";
}

function moduleName({ schema = "public", name }: Table): string {
  const camel = fieldName(schema === "public" ? name : `${schema}_${name}`).replace(/^_/, "table");
  return capitalize(camel);
}
