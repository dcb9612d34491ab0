// A loop that only checks: each of some keys, each item of an array, or each entry of a dictionary.
import type * as t from "@babel/types";
import { wrap } from "../../../../src/model/model.ts";
import { stringsOf } from "../../../../src/read/javascript/constants.ts";
import type { Loop } from "../../../../src/read/javascript/statements.ts";
import { afterTypeTest, collectionOf, entryOf, requireArray } from "./collections.ts";
import { Flow } from "./flow.ts";
import { giveUp } from "./input.ts";

/** More keys than this are a table, which is better left a loop. */
const MOST_KEYS = 24;

export function checkEach(flow: Flow, statement: t.Node, loop: Loop): void {
  const { names } = flow;
  const keys = stringsOf(names.from, loop.source);
  if (keys) {
    if (loop.index || keys.length > MOST_KEYS) giveUp();
    for (const key of keys)
      flow.include(names.withLiterals(statement, [[loop.item, key]]), loop.body);
    return;
  }
  const entry = entryOf(names.script, loop.source, loop.item);
  if (entry && loop.index) giveUp();
  const parts = entry ?? { source: loop.source, item: loop.item, index: loop.index };
  const path = names.pathOf(parts.source) ?? giveUp();
  if (!entry && statement.type !== "ForOfStatement") requireArray(flow, loop.source);
  const whole = collectionOf(flow, path, { ...parts, body: loop.body }, true);
  const model = entry ? wrap("unchanged", whole) : whole;
  flow.push({ kind: "check", path, apply: (before) => afterTypeTest(names, before, model) });
}
