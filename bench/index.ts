/** Each gives a Markdown table, and is loaded only when it is asked for. */
const benchmarks = new Map<string, () => Promise<string>>([
  ["runtime", async () => (await import("./runtime/table.ts")).runtimeTable()],
]);

const names = process.argv.length > 2 ? process.argv.slice(2) : [...benchmarks.keys()];
const unknown = names.filter((name) => !benchmarks.has(name));
if (unknown.length > 0) {
  console.error(
    `No benchmark ${unknown.join(", ")}. There are: ${[...benchmarks.keys()].join(", ")}.`,
  );
  process.exit(2);
}
for (const name of names) console.log(`## ${name}\n\n${await benchmarks.get(name)?.()}\n`);
