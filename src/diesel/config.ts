import type { TextFile } from "../config/text-file.ts";
import type { TypeName } from "./schema.ts";
import { containers, parseTypeName, scalars } from "./type-names.ts";
import { YamlTree } from "./yaml-tree.ts";

const languages = ["rescript", "typescript", "reason"] as const;

export type Language = (typeof languages)[number];

/** The right side of a `from->to` line. */
export interface Mapping {
  readonly type: TypeName;
  refuse(message: string): never;
}

export type Mappings = ReadonlyMap<string, Mapping>;

export interface DieselConfig {
  readonly language: Language | undefined;
  readonly types: Readonly<
    Record<"aliases" | "containerized" | "base" | "nested" | "qualified", Mappings>
  >;
  /** Where TypeScript finds a module that a type names. */
  readonly imports: ReadonlyMap<string, string>;
  readonly annotations: Readonly<Record<"alias" | "type" | "containerized", readonly string[]>>;
  /** Each of `qualified` is `table.column`. */
  readonly hiding: Readonly<Record<"tables" | "keys" | "qualified", readonly string[]>>;
}

export function parseDieselConfig(file: TextFile): DieselConfig {
  const root = YamlTree.parse(file).keys("language", "types", "annotations", "hiding");
  const types = root("types").keys(
    "aliases",
    "containerized",
    "base",
    "nested",
    "qualified",
    "imports",
  );
  const annotations = root("annotations").keys("alias-ppx", "type-ppx", "containerized-ppx");
  const hiding = root("hiding").keys("tables", "keys", "qualified");
  const containerized = annotations("containerized-ppx");

  return {
    language: language(root("language")),
    types: {
      aliases: declarations(types("aliases")),
      containerized: declarations(types("containerized")),
      base: mappings(types("base")),
      nested: mappings(types("nested")),
      qualified: mappings(types("qualified")),
    },
    imports: new Map(arrows(types("imports")).map(({ from, to }) => [from, to])),
    annotations: {
      alias: texts(annotations("alias-ppx")),
      type: texts(annotations("type-ppx")),
      // Configs from before this key existed annotate containers as they do aliases.
      containerized: texts(containerized.isEmpty ? annotations("alias-ppx") : containerized),
    },
    hiding: {
      tables: texts(hiding("tables")),
      keys: texts(hiding("keys")),
      qualified: qualifiedNames(hiding("qualified")),
    },
  };
}

function language(node: YamlTree): Language | undefined {
  if (node.isEmpty) return undefined;
  return (
    languages.find((name) => name === node.text().toLowerCase()) ??
    node.refuse(`language must be one of ${languages.join(", ")}, not "${node.text()}".`)
  );
}

function texts(list: YamlTree): string[] {
  return list.items().map((item) => item.text());
}

function qualifiedNames(node: YamlTree): string[] {
  if (node.isList) return texts(node);
  return node
    .entries()
    .flatMap(([table, columns]) => texts(columns).map((column) => `${table.text()}.${column}`));
}

function arrows(list: YamlTree): { from: string; to: string; item: YamlTree }[] {
  const seen = new Set<string>();
  return list.items().map((item) => {
    const [, from, to] = /^(\S+?)\s*->\s*(.+)$/.exec(item.text()) ?? [];
    if (!from || !to) return item.refuse(`Each line of ${list.path} has the form from->to.`);
    if (seen.has(from)) item.refuse(`${list.path} maps ${from} twice.`);
    seen.add(from);
    return { from, to, item };
  });
}

function mappings(list: YamlTree): Mappings {
  return new Map(
    arrows(list).map(({ from, to, item }) => {
      const type =
        parseTypeName(to) ??
        item.refuse(`"${to}" is not the name of a type, such as int, array<int> or Status.t.`);
      return [from, { type, refuse: (message) => item.refuse(message) }];
    }),
  );
}

/** Mappings whose left side becomes the name of a new type. */
function declarations(list: YamlTree): Mappings {
  const declared = mappings(list);
  for (const [name, { refuse }] of declared) {
    if (!/^[A-Za-z_]\w*$/.test(name) || name === "t" || scalars.has(name) || containers.has(name)) {
      refuse(`"${name}" cannot be the name of a new type.`);
    }
  }
  return declared;
}
