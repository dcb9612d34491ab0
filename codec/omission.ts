import type { Node } from "./node.ts";

/** For a value that would not read back as it is. `problem` also says what to do. */
export function unwritable(problem: string): TypeError {
  return new TypeError(`Cannot encode: ${problem}`);
}

/**
 * What `item` wrote, in a place that cannot be left empty, such as an array. Where it wrote nothing,
 * that is null if `reader` gives the value back for null.
 */
export function present(json: unknown, item: Node, value: unknown, reader = item): unknown {
  if (json !== undefined || !item.absent || item.traits.trusted || !item.fits(value)) return json;
  if (reader.read(null) === value) return null;
  throw unwritable("a value is missing. Use option.");
}
