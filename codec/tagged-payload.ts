// In the tagged form a payload shares its object with the tag. Most read the keys that they name,
// and never meet the tag. These are the ones that do.
import { hasKey, isObject } from "./keys.ts";
import { keysReadBy } from "./members.ts";
import { everyKeyOf, Node } from "./node.ts";
import { unwritable } from "./omission.ts";

/**
 * A payload that is merged into a tagged object. A dictionary never sees the tag. Any other that looks
 * at every key sees it only if `isWhole`: if it was asked to read the whole object.
 */
export function besideTag(payload: Node, tagKey: string, isWhole: boolean): Node {
  const { everyKey, within, slots } = payload.traits;
  if (!everyKey && !within && !slots?.some(({ key }) => key === undefined)) return payload;
  let known: "hidden" | "shown" | "unseen" | undefined;
  const tag = () => {
    if (known) return known;
    const kind = everyKeyOf(payload);
    return (known = !kind ? "unseen" : kind === "dict" || !isWhole ? "hidden" : "shown");
  };
  return new Node({
    read(json) {
      if (tag() !== "hidden" || !isObject(json)) return payload.read(json);
      return payload.read(
        Object.fromEntries(Object.entries(json).filter(([key]) => key !== tagKey)),
      );
    },
    write(value) {
      const json = payload.write(value);
      if (tag() === "unseen" || !isObject(json) || hasKey(json, tagKey) === (tag() === "shown"))
        return json;
      const problem = tag() === "shown" ? "would read back with" : "has a key named as";
      throw unwritable(`the payload ${problem} the tag "${tagKey}". Use the adjacent form.`);
    },
    fits: payload.fits,
    absent: payload.absent,
    traits: { keys: () => keysReadBy(payload) },
  });
}
