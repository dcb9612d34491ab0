import path from "node:path";
import { expect, test } from "vitest";
import { transforms } from "../transforms/registry.ts";
import { check } from "./harness/check.ts";
import { discover } from "./harness/discover.ts";

const { fixtures, orphans } = discover(path.join(import.meta.dirname, "../fixtures"));

test("every expectation has an input", () => expect(orphans).toEqual([]));

for (const fixture of fixtures) {
  test(fixture.name, () => check(fixture, transforms, Boolean(process.env.UPDATE_FIXTURES)));
}
