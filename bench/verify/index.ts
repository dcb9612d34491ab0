import { parseArgs } from "node:util";
import { fixturesTable, migrateFixtures, verifyFixtures } from "./fixtures.ts";
import { mutationTable } from "./mutation.ts";

const { values } = parseArgs({
  options: {
    /** A pattern for the names of the fixtures. */
    only: { type: "string", default: "" },
    /** How many faults of each kind to plant. Without it, the fixtures are verified as they are. */
    faults: { type: "string" },
    /** Picks other faults. */
    seed: { type: "string", default: "1" },
  },
});

const fixtures = migrateFixtures(new RegExp(values.only));
if (values.faults === undefined) {
  const verified = await verifyFixtures(fixtures);
  console.log(fixturesTable(verified));
  const rules = verified.flatMap(({ findings }) => findings.map(({ rule }) => rule));
  if (rules.includes("difference")) process.exitCode = 1;
} else {
  console.log(await mutationTable(fixtures, Number(values.faults), values.seed));
}
