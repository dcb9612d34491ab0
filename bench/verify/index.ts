import { parseArgs } from "node:util";
import { fixturesTable, verifyFixtures } from "./fixtures.ts";
import { mutationTable } from "./mutation.ts";

const { values } = parseArgs({
  options: {
    /** A pattern for the names of the fixtures. */
    only: { type: "string", default: "" },
    /** How many faults of each kind to plant. */
    faults: { type: "string", default: "25" },
    /** Picks other faults. */
    seed: { type: "string", default: "1" },
  },
});

const verified = await verifyFixtures(new RegExp(values.only));
console.log(fixturesTable(verified));
const clean = verified.filter(({ findings }) => findings.every((it) => it.rule !== "difference"));
if (clean.length < verified.length) process.exitCode = 1;
// Where `verify` objects already, it would seem to catch every fault.
console.log(`\n${await mutationTable(clean, Number(values.faults), values.seed)}`);
