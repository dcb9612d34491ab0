import { fixturesTable } from "./fixtures.ts";
import { mutationTable } from "./mutation.ts";

const [name = "", filter] = process.argv.slice(2);
const table = new Map([
  ["fixtures", fixturesTable],
  ["mutation", mutationTable],
]).get(name);

if (table === undefined) {
  console.error("Usage: tsx bench/verify/index.ts fixtures|mutation [part of a fixture's name]");
  process.exit(2);
}
console.log(await table(filter));
