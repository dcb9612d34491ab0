// Tries many generated projects: npx tsx test/projects/run.ts <first seed> <count>
import os from "node:os";
import path from "node:path";
import { trial } from "./trial.ts";

const [first = NaN, count = NaN] = process.argv.slice(2).map(Number);
if (!Number.isInteger(first) || !Number.isInteger(count) || count < 1) {
  console.error("Usage: npx tsx test/projects/run.ts <first seed> <count>");
  process.exit(2);
}

const kept = path.join(os.tmpdir(), "recodec-projects");
const counts = {
  projects: count,
  discarded: 0,
  differences: 0,
  failures: 0,
  migrated: 0,
  finished: 0,
};
for (let seed = first; seed < first + count; seed++) {
  const { discarded, failures, differs, migrated, finished } = await trial(
    seed,
    path.join(kept, String(seed)),
  );
  if (discarded !== undefined) console.log(`${seed} discarded: ${discarded.replace(/\s+/g, " ")}`);
  if (failures.length > 0) console.log(`${seed} ${failures.join(" | ")}`);
  counts.discarded += Number(discarded !== undefined);
  counts.differences += Number(differs);
  counts.failures += Number(failures.length > 0);
  counts.migrated += Number(migrated);
  counts.finished += Number(finished);
}

if (counts.discarded + counts.failures > 0) console.log(`\nKept in ${path.join(kept, "<seed>")}.`);
console.log(
  `${counts.projects} projects, ${counts.discarded} discarded, ${counts.differences} with differences, ` +
    `${counts.failures} with any failure, ${counts.migrated} migrated at all, ${counts.finished} finished`,
);
process.exitCode = counts.failures > 0 ? 1 : 0;
