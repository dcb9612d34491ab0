import { isDeepStrictEqual } from "node:util";
import type { DieselConfig, Mapping } from "./config.ts";
import type { TypeName } from "./schema.ts";
import type { Alias, Type } from "./shape.ts";
import { binary, defaultBase, defaultNested } from "./sql-types.ts";
import { containers, scalars, showTypeName } from "./type-names.ts";

/** Where a SQL type stands, for when nothing maps it. */
export type Unmapped = (sql: TypeName) => Type;

/** Turns SQL types into the types to generate, and gathers the aliases and modules that those need. */
export class Types {
  readonly externals = new Set<string>();
  readonly #config: DieselConfig["types"];
  readonly #aliases = new Map<string, Type>();
  readonly #declaring = new Set<string>();
  /** Whether a name that nothing defines may stay, as it may where no codec is needed. */
  readonly #open: boolean;

  constructor(config: DieselConfig["types"], open: boolean) {
    this.#config = config;
    this.#open = open;
    for (const [name, mapping] of config.aliases) this.#declare(name, mapping);
  }

  get aliases(): Alias[] {
    return [...this.#aliases].map(([name, type]) => ({ name, type }));
  }

  ofColumn(sql: TypeName, qualified: Mapping | undefined, unmapped: Unmapped): Type {
    if (!qualified) return this.#ofSql(sql, unmapped);
    return this.#named(qualified.type, qualified, (nothing) => this.#ofSql(sql, nothing));
  }

  /** A mapping that names a container, around an item. */
  around(mapping: Mapping, item: Type): Type {
    const wrap = ({ name, args: [inner] }: TypeName): Type =>
      this.#container(name, inner ? wrap(inner) : item, mapping);
    return wrap(mapping.type);
  }

  #ofSql(sql: TypeName, unmapped: Unmapped): Type {
    const { base, nested } = this.#config;
    const mapping = base.get(showTypeName(sql)) ?? base.get(sql.name);
    if (mapping) return this.#named(mapping.type, mapping, (nothing) => this.#plain(sql, nothing));
    const [item] = sql.args;
    const container = nested.get(sql.name);
    if (container && item) return this.around(container, this.#ofSql(item, unmapped));
    return this.#plain(sql, unmapped);
  }

  #plain(sql: TypeName, unmapped: Unmapped): Type {
    const [item] = sql.args;
    const name = defaultNested.get(sql.name);
    if (name && item) return { kind: "container", name, item: this.#ofSql(item, unmapped) };
    if (sql.name === "Unsigned" && item) {
      // The upper half of an unsigned 32-bit integer does not fit ReScript's int.
      return this.#ofSql(
        /^(Integer|Int4)$/.test(item.name) ? { ...item, name: "BigInt" } : item,
        unmapped,
      );
    }
    if (binary.has(sql.name)) {
      return {
        kind: "container",
        name: "array",
        item: this.#plain({ name: "Int2", args: [] }, unmapped),
      };
    }
    const scalar = scalars.get(defaultBase.get(sql.name) ?? "");
    return scalar ? { kind: "scalar", scalar } : unmapped(sql);
  }

  #named(
    { name, args: [item] }: TypeName,
    source: Mapping,
    underlying?: (nothing: Unmapped) => Type,
  ): Type {
    if (item) return this.#container(name, this.#named(item, source), source);
    const scalar = scalars.get(name);
    // `JSON.t` or `Js.Json.t`: the user knows which of them their compiler has.
    if (scalar && name.includes("."))
      return { kind: "scalar", scalar: { ...scalar, rescript: name } };
    if (scalar) return { kind: "scalar", scalar };
    if (containers.has(name)) source.refuse(`${name} needs an item type, as in ${name}<string>.`);

    const alias = this.#config.aliases.get(name);
    if (alias) return this.#declare(name, alias);
    if (this.#open || name.includes(".")) return this.#external(name, undefined);

    // A name that the config only uses stands for what the column would have been without it.
    const undefinedName = (): never =>
      source.refuse(
        `There is no codec for ${name}. Add \`${name}->string\` or the like to types.aliases, ` +
          "or name a module that has a codec, as in Status.t.",
      );
    if (!underlying || name === "t" || this.#config.containerized.has(name)) return undefinedName();
    const type = underlying(undefinedName);
    const known = this.#aliases.get(name);
    if (type.kind === "alias" && type.name === name) return type;
    if (known && !isDeepStrictEqual(known, type)) return undefinedName();
    this.#aliases.set(name, type);
    return { kind: "alias", name };
  }

  #container(name: string, item: Type, source: Mapping): Type {
    const container = containers.get(name);
    if (container) return { kind: "container", name: container, item };
    if (this.#open || name.includes(".")) return this.#external(name, item);
    return source.refuse(
      `There is no codec for the container ${name}. Use array, list, option, nullable or dict, ` +
        "or name a module that has a codec, as in Page.t.",
    );
  }

  #external(path: string, item: Type | undefined): Type {
    if (path.includes(".")) this.externals.add(path.slice(0, path.indexOf(".")));
    return { kind: "external", path, item };
  }

  #declare(name: string, mapping: Mapping): Type {
    if (!this.#aliases.has(name)) {
      if (this.#declaring.has(name)) mapping.refuse(`The alias ${name} is defined by itself.`);
      this.#declaring.add(name);
      this.#aliases.set(name, this.#named(mapping.type, mapping));
    }
    return { kind: "alias", name };
  }
}
