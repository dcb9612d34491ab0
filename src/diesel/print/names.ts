/** Hands out the names of one scope. A name that is reserved or taken gains an underscore. */
export class Scope {
  readonly #taken: Set<string>;
  readonly #given = new Map<unknown, string>();

  constructor(reserved: Iterable<string>) {
    this.#taken = new Set(reserved);
  }

  /** The same `owner` always gets the same name. */
  name(wanted: string, owner: unknown = wanted): string {
    const given = this.#given.get(owner);
    if (given !== undefined) return given;
    let name = wanted;
    while (this.#taken.has(name)) name += "_";
    this.#taken.add(name);
    this.#given.set(owner, name);
    return name;
  }
}
