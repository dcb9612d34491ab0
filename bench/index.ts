import { parseArgs } from "node:util";

const { values, positionals } = parseArgs({
  // These are the tool's. `ToolOptions` says what they mean.
  options: {
    part: { type: "string", multiple: true },
    repository: { type: "string", multiple: true },
    tree: { type: "string" },
    lines: { type: "string" },
    files: { type: "string" },
    scale: { type: "string" },
    rounds: { type: "string" },
  },
  allowPositionals: true,
});

/** Each gives a Markdown table, and is loaded only when it is asked for. */
const benchmarks = new Map<string, () => Promise<string>>([
  ["runtime", async () => (await import("./runtime/table.ts")).runtimeTable()],
  ["tool", async () => (await import("./tool/table.ts")).toolTable(values)],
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
