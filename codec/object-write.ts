import { quote, Source } from "./compile.ts";
import { FAILED } from "./error.ts";
import { getKey, hasKey, isObject, setKey, type Keyed } from "./keys.ts";
import { asIs, everyKeyOf, type Node, type Slot } from "./node.ts";
import { emitSet } from "./object-source.ts";
import { unwritable } from "./omission.ts";

/** The object of what each member wrote. */
export function assemble(slots: readonly Slot[], parts: readonly unknown[]): Keyed {
  const json = {};
  const omitted: string[] = [];
  slots.forEach(({ key, node, merge: mergeInto }, index) => {
    const written = parts[index];
    if (mergeInto) mergeInto(json, written, node, slots);
    else if (key === undefined) return;
    else if (written === undefined && !hasKey(json, key)) omitted.push(key);
    else put(json, key, written, omitted.includes(key));
  });
  return json;
}

/** Two members may share a key, as long as they agree on what it holds. */
function put(json: Keyed, key: string, written: unknown, isOmitted?: boolean): void {
  if (isOmitted || (hasKey(json, key) && JSON.stringify(json[key]) !== JSON.stringify(written)))
    throw unwritable(`two members differ on "${key}". Use two keys.`);
  setKey(json, key, written);
}

/** Undefined where members may share a key, as only `assemble` sees to it that they agree. */
export function compileWrite(slots: readonly Slot[]): ((value: unknown) => unknown) | undefined {
  const source = new Source();
  const keys: (string | undefined)[] = [];
  let mayClash = false;
  const statements = slots.map(({ name, key, node, merge: merges }) => {
    if (merges || keys.includes(key)) mayClash = true;
    if (key === undefined) return "";
    keys.push(key);
    const value =
      name in Object.prototype ? `${source.value(getKey)}(v,${quote(name)})` : `v[${quote(name)}]`;
    const written = node.write === asIs ? value : `${source.value(node)}.write(${value})`;
    return `if((w=${written})!==undefined)${emitSet(source, "o", key, "w")}`;
  });
  return mayClash ? undefined : source.link(`const o={};let w;${statements.join("")}return o`);
}

/** Adds what an inline member wrote. Objects under one key are joined, as two `at` paths may share a start. */
export function merge(
  json: Keyed,
  written: unknown,
  member?: Node,
  slots: readonly Slot[] = [],
): Keyed {
  if (written === undefined || (written === null && member?.absent)) {
    // It may write nothing only if it reads an object without its keys as such a value.
    if (!member?.absent || member.traits.trusted) return json;
    const back = member.read({ ...json });
    if (back !== FAILED && member.write(back) === written) return json;
  }
  if (!isObject(written))
    throw unwritable("a member with no key must write an object. Give it one.");
  const unforeseen =
    member &&
    !member.traits.trusted &&
    everyKeyOf(member) &&
    slots.find(({ key, node }) => key !== undefined && !node.absent && !hasKey(written, key));
  if (unforeseen)
    throw unwritable(
      `an inline member would read back with the key "${unforeseen.key}". Use rest.`,
    );
  for (const key of Object.keys(written)) {
    const [before, added] = [getKey(json, key), written[key]];
    const joins = isObject(before) && isObject(added) && before !== added;
    if (joins) setKey(json, key, merge({ ...before }, added));
    else if (added !== undefined) put(json, key, added);
  }
  return json;
}
