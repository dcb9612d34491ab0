import type { Node, Parts } from "./node.ts";

/**
 * The `emit` of a codec that reads as `item` does, and hands the input of a failed read to `recover`.
 * That finds the error in the state, and gives a value or FAILED.
 */
export function intercepting(item: Node, recover: (json: unknown) => unknown): Parts["emit"] {
  return (source, v, site) => {
    const [json, done, failed] = [source.name(), source.name(), source.name()];
    const { exit } = source;
    source.exit = `break ${failed};`;
    // The Source of an older copy of the runtime knows no `exit`, and would return past `recover`.
    const read = exit
      ? source.read(item, v, { path: [] })
      : `if((${v}=${source.value(item)}.read(${v}))===F)break ${failed};`;
    source.exit = exit;
    const recovered = source.call(`${source.value(recover)}(${json})`, v, site);
    return `const ${json}=${v};${done}:{${failed}:{${read}break ${done}}${recovered}}`;
  };
}
