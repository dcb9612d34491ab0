import type { Observation } from "../findings/finding.ts";
import type { Model } from "../model/model.ts";
import type { FileChange } from "../project/change.ts";
import type { Project, SourceFile } from "../project/project.ts";

/** One legacy style. It reads the project and says what to change; it never writes. */
export interface Transform {
  readonly name: string;
  readonly summary: string;
  /** Runs only when named in `--only`. */
  readonly optIn: boolean;
  /** The legacy npm packages that it replaces. A report names one even if no pass met a use of it. */
  readonly packages?: readonly string[];
  /** The packages that it replaces only when they are named in `--from`. */
  readonly onRequest?: readonly string[];
  /** Run in order, each on the output of the one before: as a rule, one for each language. */
  readonly passes: readonly Pass[];
}

/** The names that `--from` takes. */
export function librariesOnRequest(transforms: readonly Transform[]): string[] {
  return transforms.flatMap(({ onRequest = [] }) => onRequest);
}

export type Pass = (project: Project, context: PassContext) => Plan;

export interface PassContext {
  /** Whether a `recodec-ignore` comment covers the code that starts here. Leave such code alone. */
  ignored(file: SourceFile, offset: number): boolean;
}

/** The edits of one plan belong together: they are written together or not at all. */
export interface Plan {
  /** The definitions that went, because they are now parts of other codecs. */
  readonly absorbed?: readonly { readonly file: string; readonly name: string }[];
  readonly changes: readonly FileChange[];
  readonly observations: readonly Observation[];
  readonly migrations: readonly Migration[];
  readonly libraries: readonly LibraryUse[];
}

/** A legacy npm package. A manifest loses it when no file under that manifest still needs it. */
export interface LibraryUse {
  readonly name: string;
  /** The files that need it after this plan, editable or not. */
  readonly neededBy: readonly string[];
  /**
   * How ReScript, Reason or OCaml code that no pass can parse would show that it needs the library.
   * Without this, any such file keeps the library.
   */
  readonly traces?: RegExp;
}

/** What became of one legacy definition: enough for `verify` to run the old against the new. */
export interface Migration {
  readonly file: string;
  readonly offset: number;
  readonly direction: "decode" | "encode";
  /** The top-level name before, with its module path in ReScript, as in `Decode.user`. */
  readonly before: string;
  /** The top-level name of the codec after. */
  readonly after: string;
  /** How the old decoder said no: by an exception, a ReScript `result`, an option or null. */
  readonly failure: "throws" | "result" | "option" | "null";
  /**
   * The old decoder rejected an input only by one exception of its library's. Any other exception
   * passed its handlers, and so must stay an exception. Without this, every throw is a rejection.
   */
  readonly rejectsByOneException?: boolean;
  /**
   * Where the new code must still give a message that is a string literal of the old file.
   * `wrapper`: only under the old name. `nowhere`: the literals are a generator's, not the user's.
   * Without this, both the codec and the wrapper must.
   */
  readonly keepsMessagesIn?: "wrapper" | "nowhere" | undefined;
  /** How those messages of the project's combinators start that a `reworded` notice has given up. */
  readonly reworded?: readonly string[];
  /** The old function is not in the source: a PPX derives it from the type at `offset`. */
  readonly isDerived?: boolean;
  /**
   * The old code was no definition, but sites that parsed or wrote text and checked nothing. This is
   * their function, as code of the old file. The codec may refuse what is not of its type.
   */
  readonly atSites?: string | undefined;
  /** The fields that handlers read on the old error, and the runtime's function that makes the new one. */
  readonly errorFields?: ErrorFields | undefined;
  /** How many arguments the old function took before the value. The new one takes them alone. */
  readonly parameters: number;
  /** The value's place among the old function's arguments. Without this, it is the last. */
  readonly inputAt?: number | undefined;
  /** Why `verify` cannot run the old definition alone, as a clause. */
  readonly obstacle?: string | undefined;
  readonly model: Model;
}

export interface ErrorFields {
  readonly names: readonly string[];
  readonly madeBy: string;
}

export const emptyPlan: Plan = { changes: [], observations: [], migrations: [], libraries: [] };
