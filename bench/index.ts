import { parseArgs } from "node:util";

const { values, positionals } = parseArgs({
  options: { tree: { type: "string" } },
  allowPositionals: true,
});

/** Each gives a Markdown table, and is loaded only when it is asked for. */
const benchmarks = new Map<string, () => Promise<string>>([
  ["runtime", async () => (await import("./runtime/table.ts")).runtimeTable()],
  ["tool", async () => (await import("./tool/table.ts")).toolTable(values.tree)],
]);

const names = positionals.length > 0 ? positionals : [...benchmarks.keys()];
const unknown = names.filter((name) => !benchmarks.has(name));
if (unknown.length > 0) {
  console.error(
    `No benchmark ${unknown.join(", ")}. There are: ${[...benchmarks.keys()].join(", ")}.`,
  );
  process.exit(2);
}
for (const name of names) console.log(`## ${name}\n\n${await benchmarks.get(name)?.()}\n`);
