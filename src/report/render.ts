import { github } from "./formats/github.ts";
import { json } from "./formats/json.ts";
import { markdown } from "./formats/markdown.ts";
import { patch } from "./formats/patch.ts";
import { sarif } from "./formats/sarif.ts";
import { text } from "./formats/text.ts";
import { html } from "./html/page.ts";
import type { Mode, Subject } from "./report.ts";

export const formats = ["text", "json", "sarif", "github", "markdown", "html", "patch"] as const;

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
    case "sarif":
      return sarif(subject, mode);
    case "github":
      return github(subject, mode);
    case "markdown":
      return markdown(subject, mode);
    case "html":
      return html(subject, mode);
    case "patch":
      return patch(subject);
  }
}
