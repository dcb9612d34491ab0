import { isLiteralData, returnedBy } from "../../../src/languages/javascript/evaluation.ts";
import type { LoadOrder } from "../../../src/languages/javascript/modules/load-order.ts";
import {
  descendants,
  isPlainFunction,
  soleExpression,
  stringOf,
} from "../../../src/languages/javascript/syntax.ts";
import { subjectOfName, topLevelsOf } from "../../../src/languages/javascript/top-level.ts";
import { keyGaps, keysOf, mirror } from "../../../src/model/mirror.ts";
import type { Model } from "../../../src/model/model.ts";
import type { Definition } from "./definitions.ts";
import { pairsOf, propertiesAt } from "./read-encoder.ts";
import type { Reading } from "./reading.ts";
import { referents } from "./references.ts";

/** The codec that a decoder and its encoder make together, if they mirror each other. */
export function merged(decoder: Model | undefined, encoder: Model | undefined): Model | undefined {
  if (decoder === undefined || encoder === undefined) return undefined;
  return mirror(decoder, encoder, (a, b) => {
    const reads = referents.get(a);
    return reads?.partner !== undefined && reads.partner === referents.get(b);
  });
}

/**
 * Gives each encoder the decoder in its file that it mirrors. A pair may rest on other pairs, or on
 * itself, so all that look alike are joined first, and those that do not hold are then parted.
 */
export function pairUp(
  definitions: readonly Definition[],
  modelOf: (definition: Definition) => Model | undefined,
  loadOrder: LoadOrder,
): void {
  const outline = (it: Definition): string | undefined => {
    const model = it.parameters.length === 0 && !it.hoisted ? modelOf(it) : undefined;
    if (model?.kind !== "object") return undefined;
    return JSON.stringify([it.script.file.path, model.members.map(({ name, key }) => [name, key])]);
  };
  const encoders = definitions.filter((it) => it.direction === "encode" && outline(it));
  const decoders = new Map<string | undefined, Definition[]>();
  for (const decoder of definitions.filter((it) => it.direction === "decode")) {
    const key = outline(decoder);
    if (decoders.get(key)?.push(decoder) === undefined) decoders.set(key, [decoder]);
  }
  for (const encoder of encoders) {
    const alike = (decoders.get(outline(encoder)) ?? []).filter((it) => !it.partner);
    const decoder = alike.find((it) => subjectOf(it) === subjectOf(encoder)) ?? alike[0];
    if (!decoder || loadOrder.isNeededBefore(encoder.script, encoder.statement, decoder.statement))
      continue;
    encoder.partner = decoder;
    decoder.partner = encoder;
  }
  for (let changed = true; changed;) {
    changed = false;
    for (const encoder of encoders) {
      const decoder = encoder.partner;
      if (!decoder || merged(modelOf(decoder), modelOf(encoder))) continue;
      delete encoder.partner;
      delete decoder.partner;
      changed = true;
    }
  }
}

export function subjectOf({
  script,
  id,
  binding,
}: Pick<Definition, "script" | "id" | "binding">): string {
  return subjectOfName(script, id.name, binding);
}

/** Tells where a decoder and the encoder of the same name, which stayed apart, do not round-trip. */
export function noteRoundTrip(decoder: Definition, model: Model, reading: Reading): void {
  const { script, tally } = reading;
  if (decoder.partner) return;
  const encoder = topLevelsOf(script).find(
    (it) =>
      it.binding !== decoder.binding &&
      isEncoder(it, reading) &&
      subjectOf(it) === subjectOf(decoder),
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
  tally.note(encoder.statement, "round-trip", `${names} do not round-trip: ${gaps.join("; ")}.`);
}

function isEncoder({ id, value }: Pick<Definition, "id" | "value">, reading: Reading): boolean {
  if (!isPlainFunction(value)) return false;
  const builds = returnedBy(value).some((it) => it && propertiesAt(it, reading));
  return builds || /encode|to_?json/i.test(id.name);
}

/** Tags of a switch that give the same constant, so that only one of them can be written back. */
function collapsedTags({ script, value }: Definition): string[] {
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
