import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../../src/project/installation.ts";

/** Every page of the manual, from the root of the package. */
export const pages = [
  "README.md",
  ...readdirSync(join(packageRoot, "docs"), { recursive: true, encoding: "utf8" })
    .filter((page) => page.endsWith(".md"))
    .map((page) => `docs/${page}`),
];

export function readPage(page: string): string {
  return readFileSync(join(packageRoot, page), "utf8");
}
