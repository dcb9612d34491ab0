import { json } from "./formats/json.ts";
import { patch } from "./formats/patch.ts";
import { text } from "./formats/text.ts";
import type { Mode, Subject } from "./report.ts";

export const formats = ["text", "json", "patch"] as const;

export type Format = (typeof formats)[number];

/** The formats that apply to a command. `verify` changes nothing, so it has no patch. */
export function formatsOf(mode: Mode): readonly Format[] {
  return formats.filter((format) => mode !== "verify" || format !== "patch");
}

export interface RenderOptions {
  readonly mode: Mode;
  readonly format: Format;
  /** Whether `text` may use terminal colours. */
  readonly color?: boolean;
}

/** A `patch` is bytes, as its files may have any encoding. Every other format is a string. */
export function render(subject: Subject, options: RenderOptions): string | Uint8Array {
  const { mode, format, color = false } = options;
  switch (format) {
    case "text":
      return text(subject, mode, color);
    case "json":
      return json(subject);
    case "patch":
      return patch(subject);
  }
}
