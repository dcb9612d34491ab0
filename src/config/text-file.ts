import { readFileSync } from "node:fs";
import { decodeText, legibleText } from "../project/encoding.ts";
import { Refusal, causeOf } from "../project/refusal.ts";

/** A file that a command is given besides the source code: a config, a baseline or a schema. */
export class TextFile {
  /** As messages show it. */
  readonly name: string;
  readonly text: string;

  constructor(name: string, text: string) {
    this.name = name;
    this.text = text;
  }

  static read(path: string, name = path): TextFile {
    try {
      const text = legibleText(decodeText(readFileSync(path)));
      // YAML counts a lone carriage return as a line break, but its parser does not.
      return new TextFile(name, text.replace(/\r(?!\n)/g, "\n"));
    } catch (error) {
      throw new Refusal(`Cannot read ${name}: ${causeOf(error)}.`);
    }
  }

  refuse(offset: number, message: string): never {
    const lines = this.text.slice(0, offset).split("\n");
    const column = (lines.at(-1)?.length ?? 0) + 1;
    throw new Refusal(`${this.name}:${lines.length}:${column}: ${message}`);
  }
}
