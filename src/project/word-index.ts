/** A pass that asks for fewer words than this is quicker to search the text for each. */
const SEARCHES_BEFORE_INDEX = 30;

/** Which files hold a word, so that a search for each of a project's names does not read all its text. */
export class WordIndex {
  readonly #paths: readonly string[];
  readonly #textOf: (path: string) => string | undefined;
  #searches = 0;
  #holders: Map<string, number[]> | undefined;
  readonly #unread: number[] = [];

  constructor(paths: readonly string[], textOf: (path: string) => string | undefined) {
    this.#paths = paths;
    this.#textOf = textOf;
  }

  /** The files that may hold a name with no word character beside it, in the order given. */
  candidates(name: string): readonly string[] {
    const [word] = name.match(/\w+/g)?.sort((a, b) => b.length - a.length) ?? [];
    if (word === undefined || ++this.#searches <= SEARCHES_BEFORE_INDEX) return this.#paths;
    this.#holders ??= this.#build();
    const places = [...(this.#holders.get(word) ?? []), ...this.#unread].sort((a, b) => a - b);
    return places.map((place) => this.#paths[place] ?? "");
  }

  #build(): Map<string, number[]> {
    const holders = new Map<string, number[]>();
    for (const [place, path] of this.#paths.entries()) {
      const text = this.#textOf(path);
      if (text === undefined) this.#unread.push(place);
      for (const word of text?.match(/\w+/g) ?? []) {
        const places = holders.get(word);
        if (places === undefined) holders.set(word, [place]);
        else if (places[places.length - 1] !== place) places.push(place);
      }
    }
    return holders;
  }
}
