import fc from "fast-check";
import { marked } from "marked";
import { expect, test } from "vitest";
import { code, prose } from "../../src/report/markdown-text.ts";
import { render } from "../../src/report/render.ts";
import { finding, hostile, hostileTexts, shop, subject } from "./subjects.ts";

const markdown = (run, mode = "check") => render(run, { mode, format: "markdown" });
const tags = (html) => new Set([...html.matchAll(/<([^\s>/]+)/g)].map((match) => match[1]));
const NAMED = { amp: "&", lt: "<", gt: ">", quot: '"' };
const shown = (html) =>
  html
    .replace(/<\/?(?:code|p)>/g, "")
    .replace(/&(?:#(\d+)|(\w+));/g, (_, n, name) => (n ? String.fromCharCode(n) : NAMED[name]));

test("shows progress, what needs a person, and the diff", () => {
  const page = markdown(shop);
  expect(page).toContain("| `bs-json` | 1 | 0 | 0 |");
  expect(page).toContain("- `src/cart/cart.js:1:1` No reason.");
  expect(page.indexOf("### manual")).toBeLessThan(page.indexOf("### fixable"));
  expect(page).toContain("```diff\n@@ -1,3 +1,4 @@\n-import * as D from 'old';");
});

test("names, messages and source add no element", () => {
  const html = marked.parse(markdown(hostile));
  expect(tags(html)).toEqual(tags(marked.parse(markdown(shop))));
  expect(html.match(/<li>/g)).toHaveLength(hostile.findings.length);
  expect(html.match(/<pre>/g)).toHaveLength(hostileTexts.length);
  expect(html.match(/<\/details>/g)).toHaveLength(2);
});

test("any text is shown as it is", () => {
  const text = fc.string({ unit: fc.constantFrom(..."ab_*[]()<>&|~\\`!#@1;:/ ") });
  fc.assert(
    fc.property(text, (value) => {
      expect(shown(marked.parseInline(code(`${value}.js`)))).toBe(`${value}.js`);
      const words = shown(marked.parseInline(prose(value)));
      expect(words.replaceAll("`", "")).toBe(value.replaceAll("`", ""));
    }),
    { seed: 7, numRuns: 2000 },
  );
});

test("a mention notifies nobody", () => {
  expect(prose("@decco is #1")).toBe("<code>@decco</code> is <code>#1</code>");
});

test("a large run fits in a comment, and says what it left out", () => {
  const findings = Array.from({ length: 5000 }, (_, i) => finding("round-trip", `${i}.js`, 1, "x"));
  const page = markdown(subject({ findings }));
  const listed = page.match(/^- /gm).length;
  expect(page.length).toBeLessThan(65_536);
  expect(page).toContain(`</details>\n\n${5000 - listed} more did not fit.`);
});
