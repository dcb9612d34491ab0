type Run = (input: unknown) => unknown;

/** What one library can do. Each function does the whole job, and throws if it goes wrong. */
export interface Contender {
  /** Decodes an array of users. */
  readonly users: Run;
  /** Says whether one user is rejected. */
  readonly rejects: (json: unknown) => boolean;
  /** Defines the user decoder anew, and decodes one user with it. */
  readonly firstUse?: Run;
  /** Decodes users once, and gives a function that encodes them. */
  readonly encoder?: (json: unknown) => () => unknown;
  readonly shapes?: Run;
  readonly shapeForm?: "array";
}
