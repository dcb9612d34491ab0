import { isLiteralData, returnedBy } from "../../../src/languages/javascript/evaluation.ts";
import {
  descendants,
  isPlainFunction,
  soleExpression,
  stringOf,
} from "../../../src/languages/javascript/syntax.ts";
import {
  subjectOfName,
  topLevelsOf,
  type TopLevel,
} from "../../../src/languages/javascript/top-level.ts";
import { keyGaps, keysOf } from "../../../src/simplify/mirror.ts";
import type { Model } from "../../../src/model/model.ts";
import type { Candidate } from "./candidates.ts";
import { pairsOf, propertiesAt } from "./read-encoder.ts";
import type { Reading } from "./reading.ts";

/** Tells where a decoder and the encoder of the same name, which stayed apart, do not round-trip. */
export function noteRoundTrip(decoder: Candidate, model: Model, reading: Reading): void {
  const { script, planner } = reading;
  if (decoder.partner) return;
  const encoder = topLevelsOf(script).find(
    (it) =>
      it.binding !== decoder.binding &&
      isEncoder(it, reading) &&
      subjectOfName(script, it.id.name, it.binding) === decoder.subject,
  );
  if (!encoder || !isPlainFunction(encoder.value)) return;
  const result = soleExpression(encoder.value);
  const list = result && propertiesAt(result, reading);
  const written = list && pairsOf(list, reading)?.map((it) => stringOf(it.key));
  const read = keysOf(model);
  const gaps = read && written?.every((it) => it !== undefined) ? keyGaps(read, written) : [];
  gaps.push(...collapsedTags(decoder));
  if (gaps.length === 0) return;
  const names = `\`${encoder.id.name}\` and \`${decoder.id.name}\``;
  planner.note(
    script,
    encoder.statement,
    "round-trip",
    `${names} do not round-trip: ${gaps.join("; ")}.`,
  );
}

function isEncoder({ id, value }: TopLevel, reading: Reading): boolean {
  if (!isPlainFunction(value)) return false;
  const builds = returnedBy(value).some((it) => it && propertiesAt(it, reading));
  return builds || /encode|to_?json/i.test(id.name);
}

/** Tags of a switch that give the same constant, so that only one of them can be written back. */
function collapsedTags({ script, value }: Candidate): string[] {
  const tagsByResult = new Map<string, string[]>();
  let open: string[] = [];
  for (const node of descendants(value)) {
    if (node.type !== "SwitchCase") continue;
    const tag = stringOf(node.test);
    if (tag !== undefined) open.push(JSON.stringify(tag));
    const [only] = node.consequent;
    if (only === undefined) continue;
    const result = only.type === "ReturnStatement" && only.argument;
    if (result && isLiteralData(result)) {
      const text = script.slice(result);
      tagsByResult.set(text, [...(tagsByResult.get(text) ?? []), ...open]);
    }
    open = [];
  }
  return [...tagsByResult.values()]
    .filter((tags) => tags.length > 1)
    .map((tags) => `${tags.join(" and ")} are read as one case`);
}
