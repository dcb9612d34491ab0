import fs from "node:fs";
import path from "node:path";
import { checkout } from "../toolchains/checkout.ts";

/** The code blocks of a page in one language, as one program. */
export function examplesIn(page: string, language: string): string {
  const text = fs.readFileSync(path.join(checkout, page), "utf8");
  const blocks = [...text.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\`$`, "gms"))];
  if (blocks.length === 0) throw new Error(`${page} has no ${language} examples`);
  return blocks.map((block) => block[1]).join("\n");
}
