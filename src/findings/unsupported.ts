/** Why a piece of legacy code has to stay. Its message is a clause: "a function has no JSON form". */
export class Unsupported extends Error {}

/** Runs a step, and gives the reason why it cannot be done as a value. */
export function attempt<T>(step: () => T): T | Unsupported {
  try {
    return step();
  } catch (thrown) {
    if (thrown instanceof Unsupported) return thrown;
    throw thrown;
  }
}
