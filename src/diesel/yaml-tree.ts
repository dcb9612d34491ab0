import { isAlias, isMap, isNode, isScalar, isSeq, parseDocument, type Document } from "yaml";
import type { TextFile } from "../config/text-file.ts";

/** A place in a YAML file. A key that is missing or has no value reads as an empty map or list. */
export class YamlTree {
  /** The keys that lead here, as in `types.base`. */
  readonly path: string;
  readonly #file: TextFile;
  readonly #document: Document;
  readonly #node: unknown;

  private constructor(file: TextFile, document: Document, node: unknown, path: string) {
    this.#file = file;
    this.#document = document;
    this.#node = isAlias(node) ? node.resolve(document) : node;
    this.path = path;
    if (isAlias(node) && this.#node === undefined) {
      file.refuse(offsetOf(node), `There is no anchor &${node.source}.`);
    }
  }

  static parse(file: TextFile): YamlTree {
    const document = parseDocument(file.text, { prettyErrors: false });
    const [first] = document.errors;
    if (first) file.refuse(first.pos[0], `This is not valid YAML: ${first.message}.`);
    return new YamlTree(file, document, document.contents, "");
  }

  get isEmpty(): boolean {
    return this.#node == null || (isScalar(this.#node) && this.#node.value === null);
  }

  get isList(): boolean {
    return isSeq(this.#node);
  }

  refuse(message: string): never {
    return this.#file.refuse(offsetOf(this.#node), message);
  }

  entries(): [key: YamlTree, value: YamlTree][] {
    if (this.isEmpty) return [];
    if (!isMap(this.#node)) this.refuse(`${this.path || "The file"} must hold keys.`);
    return this.#node.items.map(({ key, value }) => {
      const name = this.#at(key, this.path);
      return [name, this.#at(value, this.#pathTo(name.text()))];
    });
  }

  /** Looks keys up, having refused any but these. */
  keys<Key extends string>(...known: Key[]): (key: Key) => YamlTree {
    const entries = this.entries();
    for (const [key, value] of entries) {
      if (known.some((name) => name === key.text())) continue;
      key.refuse(`Unknown key "${value.path}". The keys here are ${known.join(", ")}.`);
    }
    return (name) =>
      entries.find(([key]) => key.text() === name)?.[1] ?? this.#at(undefined, this.#pathTo(name));
  }

  items(): YamlTree[] {
    if (this.isEmpty) return [];
    if (!isSeq(this.#node)) this.refuse(`${this.path} must be a list.`);
    return this.#node.items.map((item) => this.#at(item, this.path));
  }

  text(): string {
    const text = isScalar(this.#node) ? this.#node.source?.trim() : undefined;
    if (text && !/[\r\n]/.test(text)) return text;
    return this.refuse(`Expected one line of text in ${this.path || "the file"}.`);
  }

  #pathTo(key: string): string {
    return this.path === "" ? key : `${this.path}.${key}`;
  }

  #at(node: unknown, path: string): YamlTree {
    return new YamlTree(this.#file, this.#document, node, path);
  }
}

function offsetOf(node: unknown): number {
  return (isNode(node) && node.range?.[0]) || 0;
}
