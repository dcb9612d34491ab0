/** What is true of some code in the project, and so of any schema that a local function may be given. */
export interface Traits {
  /** A function of the user's may raise an exception, which Sury would turn into a failure. */
  readonly throws: boolean;
  /** A key may be left out, where Sury writes undefined. */
  readonly omits: boolean;
  /** An array may be read with items missing. */
  readonly lacksItems: boolean;
}

/** A schema from a function for each direction. */
export const bothWays = (decode: string, encode: string): string =>
  `$convert(\n    ${decode},\n    ${encode},\n  )`;
