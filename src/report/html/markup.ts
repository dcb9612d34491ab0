import { visible } from "../visible.ts";
import { splitAtCode } from "../wording.ts";

/** HTML that is known to be well formed. Any other string is text. */
export interface Markup {
  readonly html: string;
}

type Content = Markup | string | number | false | readonly Content[];

/** Escapes all that is put into it, in text and in quoted attributes alike. */
export function markup(parts: TemplateStringsArray, ...values: readonly Content[]): Markup {
  return { html: parts.map((part, index) => part + serialise(values[index] ?? "")).join("") };
}

/** A sentence whose `code in backticks` is shown as code. */
export function sentence(text: string): Markup {
  const parts = splitAtCode(text);
  return markup`${parts.map((part, index) => (index % 2 === 1 ? markup`<code>${part}</code>` : part))}`;
}

function serialise(content: Content): string {
  if (content === false) return "";
  if (typeof content === "object") {
    return "html" in content ? content.html : content.map(serialise).join("");
  }
  return visible(String(content)).replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}
