import { createHash } from "node:crypto";
import { basename } from "node:path";
import type { Mode, Subject } from "../report.ts";
import { titles } from "../wording.ts";
import { listing } from "./listing.ts";
import { markup } from "./markup.ts";
import { overview } from "./overview.ts";
import { script } from "./script.ts";
import { style } from "./style.ts";

/** One file that loads nothing. Its policy allows no script or style but its own. */
export function html(subject: Subject, mode: Mode): string {
  const project = basename(subject.root);
  const policy = `default-src 'none'; script-src ${hash(script)}; style-src ${hash(style)}`;
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${project}: ${titles[mode]}</title>
<style>${{ html: style }}</style>
</head>
<body>
<h1>${project} <small>${titles[mode]}</small></h1>
<main>
${overview(subject, mode)}
<div id="listing">${listing(subject, mode)}</div>
</main>
<script>${{ html: script }}</script>
</body>
</html>
`.html;
}

function hash(source: string): string {
  return `'sha256-${createHash("sha256").update(source).digest("base64")}'`;
}
