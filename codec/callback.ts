import { ranOutOfStack, tooDeep } from "./depth.ts";
import { failWith } from "./error.ts";
import { errorOf, isFailure } from "./exceptions.ts";
import { state } from "./state.ts";

/** Runs the user's code. A failure that it throws becomes FAILED; other exceptions pass through. */
export function attempt<T>(callback: (argument: T) => unknown, argument: T): unknown {
  state.callbacks++;
  try {
    return callback(argument);
  } catch (thrown) {
    return caught(thrown);
  } finally {
    state.callbacks--;
    state.raised = undefined;
  }
}

/** `attempt` as a codec's `read`. It saves a stack frame at each level of a recursive reader. */
export function guarded<T>(
  callback: (argument: T) => unknown,
  argumentOf: (json: unknown) => T,
): (json: unknown) => unknown {
  return (json) => {
    state.callbacks++;
    try {
      return callback(argumentOf(json));
    } catch (thrown) {
      return caught(thrown);
    } finally {
      state.callbacks--;
      state.raised = undefined;
    }
  };
}

function caught(thrown: unknown): unknown {
  const { raised } = state;
  if (raised && Object.is(raised.thrown, thrown)) return failWith({ ...raised });
  if (isFailure(thrown)) return failWith(errorOf(thrown));
  if (ranOutOfStack(thrown)) return tooDeep();
  throw thrown;
}
