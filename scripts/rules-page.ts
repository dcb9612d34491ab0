import { writeFileSync } from "node:fs";
import { rules, type Status } from "../src/findings/rules.ts";
import { prose } from "../src/report/markdown-text.ts";

const sections: readonly (readonly [Status, string])[] = [
  ["manual", "The code stays as it is, and needs a person. `check` fails."],
  ["notice", "Nothing is wrong, but it is worth a look. No command fails."],
  ["error", "The command exits with 2."],
  ["migrated", "The code was rewritten, or would be. `check` fails until it is."],
];

function rulesPage(): string {
  const tables = sections.map(([status, meaning]) => {
    const rows = Object.entries(rules)
      .filter(([, rule]) => rule.status === status)
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([name, rule]) => `| \`${name}\` | ${prose(rule.summary)} | ${prose(rule.advice)} |\n`);
    const head = "| Rule | What happened | What to do |\n| --- | --- | --- |\n";
    return `## ${status}\n\n${meaning}\n\n${head}${rows.join("")}`;
  });
  return [
    "<!-- Made from src/findings/rules.ts by `npx tsx scripts/rules-page.ts`. -->\n",
    "# Rules\n",
    "Every finding comes from one of these rules, and has its status. `recodec list` prints them too.\n",
    ...tables,
  ].join("\n");
}

writeFileSync(process.argv[2] ?? new URL("../docs/rules.md", import.meta.url), rulesPage());
