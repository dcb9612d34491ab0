import { parseArgs } from "node:util";
import { fixturesTable, migrateFixtures, verifyFixtures } from "./fixtures.ts";
import { mutationTable } from "./mutation.ts";

const { values } = parseArgs({
  options: {
    /** A pattern for the names of the fixtures. */
    only: { type: "string", default: "" },
    /** A JavaScript or TypeScript project to plant faults in. Its migration is not yet committed. */
    project: { type: "string" },
    /** How many faults of each kind to plant. */
    faults: { type: "string", default: "10" },
    /** The project's tests, for the faults that nothing else catches. */
    test: { type: "string" },
    /** Picks other faults. */
    seed: { type: "string", default: "1" },
  },
});

if (values.project === undefined) {
  const verified = await verifyFixtures(migrateFixtures(new RegExp(values.only)));
  console.log(fixturesTable(verified));
  const rules = verified.flatMap(({ findings }) => findings.map(({ rule }) => rule));
  if (rules.includes("difference")) process.exitCode = 1;
} else {
  console.log(
    await mutationTable(
      { cwd: values.project, test: values.test },
      Number(values.faults),
      values.seed,
    ),
  );
}
