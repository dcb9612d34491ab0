import { forget, isThrashing, readRemembered } from "./backtracking.ts";
import { MAX_DEPTH, ranOutOfStack, tooDeep } from "./depth.ts";
import { Node, nodeOf } from "./node.ts";
import { present } from "./omission.ts";
import { state } from "./state.ts";
import type { AnyCodec, Infer, Like } from "./types.ts";

/** A codec that is defined later, or that holds itself. `define` runs once, on first use. */
export function lazy<C extends AnyCodec>(define: () => C): Like<C, Infer<C>>;
export function lazy(define: () => AnyCodec): unknown {
  let defined: Node | undefined;
  const target = () => (defined ??= nodeOf(define()));
  // Apart from `write`, whose stack frame counts at every level.
  const keep = (value: unknown) => present(undefined, target(), value);
  return new Node({
    read(json) {
      // A forward reference to a scalar, outside any recursion, has nothing to count.
      if (state.depth === 0 && defined && typeof json === defined.passes) return json;
      if (state.depth >= MAX_DEPTH) return tooDeep();
      if (state.depth++ === 0) forget();
      try {
        return isThrashing() ? readRemembered(target(), json) : target().read(json);
      } catch (thrown) {
        if (ranOutOfStack(thrown)) return tooDeep();
        throw thrown;
      } finally {
        if (--state.depth === 0) forget();
      }
    },
    write(value) {
      const json = target().write(value);
      return json === undefined ? keep(value) : json;
    },
    traits: { within: () => [target()] },
    fits(value) {
      // A union asks at every level, so looking all the way down would take quadratic time.
      if (looking >= FIT_DEPTH) return true;
      looking++;
      try {
        return target().fits(value);
      } finally {
        looking--;
      }
    },
  });
}

const FIT_DEPTH = 4;
let looking = 0;
