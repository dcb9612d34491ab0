import { quote, Source } from "./compile.ts";
import { getKey, isObject, setKey, type Keyed } from "./keys.ts";
import { asIs, type Node, type Slot } from "./node.ts";
import { emitSet } from "./object-source.ts";

export function writeSlots(slots: readonly Slot[], value: Keyed): Keyed {
  const json = {};
  for (let index = 0, slot; (slot = slots[index]); index++) {
    const { name, key, node } = slot;
    const written = node.write(getKey(value, name));
    if (key === undefined) merge(json, written, node);
    else if (written !== undefined) setKey(json, key, written);
  }
  return json;
}

/** Does what `writeSlots` does. */
export function compileWrite(slots: readonly Slot[]): ((value: unknown) => unknown) | undefined {
  const source = new Source();
  const statements = slots.map(({ name, key, node }) => {
    const value =
      name in Object.prototype ? `${source.value(getKey)}(v,${quote(name)})` : `v[${quote(name)}]`;
    const written = node.write === asIs ? value : `${source.value(node)}.write(${value})`;
    return key === undefined
      ? `${source.value(merge)}(o,${written},${source.value(node)});`
      : `if((w=${written})!==undefined)${emitSet(source, "o", key, "w")}`;
  });
  return source.link(`const o={};let w;${statements.join("")}return o`);
}

/** Adds what an inline member wrote. Objects under one key are joined, as two `at` paths may share a start. */
export function merge(json: Keyed, written: unknown, member?: Node): Keyed {
  if (written === undefined || (written === null && member?.absent)) return json;
  if (!isObject(written)) throw new TypeError("An inline member must write an object");
  for (const key of Object.keys(written)) {
    const [before, added] = [getKey(json, key), written[key]];
    const joins = isObject(before) && isObject(added) && before !== added;
    if (added !== undefined) setKey(json, key, joins ? merge({ ...before }, added) : added);
  }
  return json;
}
