import { parseTree, printParseErrorCode, type Node, type ParseError } from "jsonc-parser";
import type { TextFile } from "./text-file.ts";

/** JSON with comments and trailing commas, read so that each fault has a line and a column. */
export class JsonTree {
  readonly #file: TextFile;
  readonly #node: Node;
  readonly #name: string;

  private constructor(file: TextFile, node: Node, name: string) {
    this.#file = file;
    this.#node = node;
    this.#name = name;
  }

  /** A file with no value in it counts as an empty object. */
  static parse(file: TextFile): JsonTree {
    const errors: ParseError[] = [];
    const root = parseTree(file.text, errors, {
      allowTrailingComma: true,
      allowEmptyContent: true,
    });
    const [first] = errors;
    if (first) {
      const cause = printParseErrorCode(first.error)
        .replace(/\B[A-Z]/g, " $&")
        .toLowerCase();
      file.refuse(first.offset, `This is not valid JSON: ${cause}.`);
    }
    return new JsonTree(file, root ?? { type: "object", offset: 0, length: 0 }, "The file");
  }

  get value(): unknown {
    return this.#node.value;
  }

  refuse(message: string): never {
    return this.#file.refuse(this.#node.offset, message);
  }

  /** With `known`, any other key is refused. */
  members(known?: readonly string[]): Map<string, JsonTree> {
    const members = new Map<string, JsonTree>();
    for (const { offset, children: [key, value] = [] } of this.#children("object", "an object")) {
      const name = String(key?.value);
      const quoted = JSON.stringify(name);
      if (known && !known.includes(name)) {
        this.#file.refuse(offset, `Unknown key ${quoted}. The keys are ${known.join(", ")}.`);
      }
      if (members.has(name)) this.#file.refuse(offset, `The key ${quoted} is given twice.`);
      if (value) members.set(name, new JsonTree(this.#file, value, quoted));
    }
    return members;
  }

  items(): JsonTree[] {
    return this.#children("array", "an array").map(
      (item) => new JsonTree(this.#file, item, `Each item of ${this.#name}`),
    );
  }

  string(): string {
    const { value } = this;
    if (typeof value === "string" && value !== "") return value;
    return this.refuse(`${this.#name} must be a string that is not empty.`);
  }

  boolean(): boolean {
    const { value } = this;
    return typeof value === "boolean" ? value : this.refuse(`${this.#name} must be true or false.`);
  }

  oneOf<T extends string>(choices: readonly T[]): T {
    const found = this.#file.text.slice(this.#node.offset, this.#node.offset + this.#node.length);
    return (
      choices.find((choice) => choice === this.value) ??
      this.refuse(`${this.#name} must be one of ${choices.join(", ")}, not ${found}.`)
    );
  }

  #children(type: "object" | "array", expected: string): readonly Node[] {
    if (this.#node.type !== type) this.refuse(`${this.#name} must be ${expected}.`);
    return this.#node.children ?? [];
  }
}
