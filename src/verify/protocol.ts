import type { Migration } from "../transform/transform.ts";

/** The global through which a copied file exposes its definitions, exported or not. */
export const EXPOSE = "__recodecVerify";

/** The global that makes a stand-in for a module that cannot be loaded. */
export const STAND_IN = "__recodecStandIn";

/** The global through which instrumented code tells of its branches and comparisons. */
export const HOOKS = "__recodecHooks";

/** A test that the code made of a string or a number. `site` is the same for each run of that test. */
export type Probe = { readonly site: string; readonly subject: string | number } & (
  | { readonly kind: "comparison" | "substring"; readonly other: string | number }
  | { readonly kind: "pattern"; readonly source: string; readonly flags: string }
  | { readonly kind: "membership"; readonly members: readonly (string | number)[] }
);

/** The key that an encoder counts as reading when it lists the keys of a value. */
export const ANY_KEY = "anyKey";

/** The global in which a staged ReScript file puts its copy of Sury. */
export const SURY = "__recodecSury";

/** What is passed for a parameter of a factory. Its type is not known, so each is tried. */
export type Argument =
  "text" | "number" | "function" | "codec" | "schema" | "sury" | "okByIndex" | "okByName";

export interface Call {
  /** The key that the definition was exposed under. */
  readonly label: string;
  readonly direction: Migration["direction"];
  readonly failure: Migration["failure"];
  readonly args: readonly Argument[];
  /** Set for a function that takes the value at this place among its arguments. */
  readonly inputAt?: number | undefined;
  /** It reads and writes the text of JSON. */
  readonly isText?: boolean;
  readonly errorFields?: Migration["errorFields"];
}

export type Request =
  | { readonly kind: "load"; readonly file: string; readonly globals: readonly string[] }
  | { readonly kind: "call"; readonly call: Call; readonly inputs: readonly unknown[] }
  /** Asks for the decoded values themselves, to feed to an encoder. */
  | { readonly kind: "values"; readonly call: Call; readonly inputs: readonly unknown[] };

export type Reply =
  | {
      readonly kind: "loaded";
      readonly labels: readonly string[];
      readonly branches: readonly number[];
      readonly printed: readonly string[];
    }
  | {
      readonly kind: "unloadable";
      readonly cause: string;
      /** A global that the module reads, and that Node does not have. */
      readonly global: string | undefined;
      readonly missing: string | undefined;
    }
  | { readonly kind: "behaviours"; readonly behaviours: readonly Behaviour[] }
  | { readonly kind: "values"; readonly values: readonly unknown[] };

/** What one side did with one input. */
export interface Behaviour {
  /** `needs` used a module that is not there. `halts` never came back. */
  readonly kind: "returns" | "rejects" | "throws" | "halts" | "needs";
  /** The value, message, exception, cause or module, as text that is equal when they are. */
  readonly text: string;
  /** The message of the exception, if the project's own code made it. */
  readonly ownMessage?: string | undefined;
  /** A string that was thrown, or the message in a Result. Neither shows who wrote it. */
  readonly bareMessage?: string | undefined;
  /** The exception is the runtime's, for a value that fits no case of a variant, or Sury's, for one of another type. */
  readonly isNoCase?: boolean;
  /** What handlers read on the library's error, or on the one that is made in its place. */
  readonly errorFields?: string | undefined;
  /** Calls of the console and of stand-ins, in order. */
  readonly effects: readonly string[];
  /** The paths into the input that were read, each as its steps in JSON, the latest last. */
  readonly reads: readonly string[];
  /** The branches of the project's code that were taken, by their places in the bundle's list. */
  readonly branches?: readonly number[];
  readonly probes?: readonly Probe[];
}
