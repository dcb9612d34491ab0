export type Status = "migrated" | "manual" | "notice" | "error";

export interface Rule {
  readonly status: Status;
  /** What happened, in one sentence. */
  readonly summary: string;
  /** What the user should do about it. */
  readonly advice: string;
}

/** The one catalogue of findings. It also feeds `recodec list`, SARIF and the docs. */
export const rules = {
  definition: {
    status: "migrated",
    summary: "A legacy decoder or encoder became a codec, a decoder or a reader.",
    advice: "Review the diff.",
  },
  use: {
    status: "migrated",
    summary: "Legacy code outside a definition moved to the new API.",
    advice: "Review the diff.",
  },
  "wire-format": {
    status: "migrated",
    summary: "A variant reads or writes a new form, and still reads every old one.",
    advice: "Release it to every reader of the data before any writer uses the new form.",
  },

  "swallowed-error": {
    status: "notice",
    summary: "A value of the wrong type is read as absent, or as the default, as it was before.",
    advice:
      "To reject it, use C.optional or C.withDefault in place of C.lenient or C.withFallback.",
  },
  "still-throws": {
    status: "notice",
    summary: "A caller that handled no failure still throws on bad data.",
    advice: "Branch on the Result of C.decode, or of its counterpart under --to.",
  },
  "plain-error": {
    status: "notice",
    summary: "Under --plain, an error of yours gave way to the codec's own, which has a path.",
    advice: "If something reads its text, put it back with C.withError.",
  },
  "plain-habit": {
    status: "notice",
    summary: "Under --plain, a codec fails in another way than the old code did, on the same JSON.",
    advice: "Nothing to do, unless a test expects a certain failure.",
  },
  "kept-wrapper": {
    status: "notice",
    summary: "The old name stays as a wrapper, because not every use of it could be moved.",
    advice: "Move the remaining callers to the codec, then delete the wrapper.",
  },
  "round-trip": {
    status: "notice",
    summary: "What the encoder writes is not what the decoder reads.",
    advice: "Check that the difference is meant. Both behave as they did.",
  },
  bridged: {
    status: "notice",
    summary: "Legacy code remains, so C.bridge makes old and new failures the same exception.",
    advice: "Run again once nothing else uses the library: the bridge and the library then go.",
  },
  "assumed-layout": {
    status: "notice",
    summary:
      "No compiler version was found, so lists and exceptions have the layout of BuckleScript 8 and later.",
    advice:
      "If an older compiler built the library, name bs-platform in package.json and run again.",
  },
  "empty-file": {
    status: "notice",
    summary: "Nothing uses this file any more.",
    advice: "Delete the file.",
  },
  reworded: {
    status: "notice",
    summary: "A combinator of the project's was evaluated away, and with it one of its messages.",
    advice: "The same inputs fail. Check any code or test that depends on the old text.",
  },
  "reads-message": {
    status: "notice",
    summary: "A handler depends on the text of an error, and the library's wording changes.",
    advice: "Branch on the error's `kind` and `path`. Your own messages are kept, after the path.",
  },
  "unwrapped-error": {
    status: "notice",
    summary: "A JavaScript error thrown in a decoder is no longer wrapped on its way out.",
    advice: "Check that its handlers expect the error itself.",
  },
  "wrapped-error": {
    status: "notice",
    summary: "A handler relies on bs-json wrapping the JavaScript errors that decoders throw.",
    advice: "Let that handler take a bare error too, and then take out C.wrappingErrors.",
  },
  "unknown-use": {
    status: "manual",
    summary: "The legacy library is used in a way whose meaning cannot be shown.",
    advice: "Call its functions directly, with all their arguments, or rewrite this by hand.",
  },
  "convert-first": {
    status: "manual",
    summary: "Legacy code in Reason or OCaml syntax is not rewritten.",
    advice: "Run `recodec convert`, commit, and migrate again.",
  },
  "computed-operand": {
    status: "manual",
    summary: "An argument of a combinator is computed, and a codec would not compute it alike.",
    advice: "Write the argument out, or build the codec by hand.",
  },
  "throwing-decoder": {
    status: "manual",
    summary: "A throwing decoder stays, because no codec can be shown to do just what it does.",
    advice: "Remove the cause and run again, or write this codec by hand.",
  },
  "library-remains": {
    status: "manual",
    summary: "A part of a decoder library that the runtime does not have is still used.",
    advice: "Replace it, and then remove the library from package.json.",
  },
  "unsupported-version": {
    status: "manual",
    summary: "A legacy library is of a version whose behaviour is not known, so its code stays.",
    advice: "Install or lock a version that the message names, and run again.",
  },
  "cannot-import": {
    status: "manual",
    summary: "A file stays, because an import of the runtime would not work where it is loaded.",
    advice: "Remove the cause, or move its decoders into a module, and run again.",
  },
  "jsdoc-types": {
    status: "manual",
    summary: "JavaScript that the compiler checks stays, where its rewrite would need JSDoc types.",
    advice: "Convert the file to TypeScript and run again, or write this codec by hand.",
  },
  rewired: {
    status: "manual",
    summary: "A file stays, because a test reads or replaces its private names, as `rewire` does.",
    advice: "Let the test use the file's exports, and run again.",
  },
  "expected-type-error": {
    status: "manual",
    summary: "Code under `@ts-expect-error` stays, because its rewrite may not have that error.",
    advice: "Fix the type error and delete the comment, then run again.",
  },
  "broken-link": {
    status: "manual",
    summary: "A rewrite was withdrawn, because the program would not have worked as before.",
    advice: "Remove the cause and run again, or rewrite this by hand. Please report it too.",
  },
  "array-variant": {
    status: "manual",
    summary:
      "A hand-written reader or writer of tagged arrays stays, because no variant codec does just what it does.",
    advice: "Remove the cause and run again, or write the C.variant by hand.",
  },
  "kept-form": {
    status: "manual",
    summary: "A variant keeps its wire format, because it could not be read back from the new one.",
    advice:
      "Choose another form for it, or remove the cause. A recodec-ignore comment keeps it as it is.",
  },
  "inherited-key": {
    status: "manual",
    summary: "The key is one that every object inherits, and bs-json treats it as present.",
    advice: "Decide what an absent key should mean, and write that codec by hand.",
  },
  "no-codec": {
    status: "manual",
    summary: "A decco or spice type stays as it is, because no codec is known to do the same.",
    advice: "Remove the cause and run again, or write the codec by hand and delete the annotation.",
  },
  "ppx-output": {
    status: "manual",
    summary:
      "A function that decco or spice generated stays, because no codec is known to do the same.",
    advice: "Remove the cause and run again, or write the codec by hand and delete the function.",
  },
  "stops-early": {
    status: "notice",
    summary: "A codec stops at the first bad item, where decco and spice went on to read the rest.",
    advice:
      "Check that nothing relies on your decoder being called for every item of a rejected input.",
  },
  "ppx-in-use": {
    status: "manual",
    summary: "A use of decco or spice stays, because it or other code still needs the library.",
    advice: "Resolve what the message names and run again: this use and the library then go.",
  },
  "waits-for-ppx": {
    status: "notice",
    summary:
      "Code that uses decco or spice stays only because other code with a manual finding keeps the library.",
    advice: "Resolve the finding that the message names and run again: this code then moves.",
  },
  "compiler-output": {
    status: "notice",
    summary: "The file is compiler output whose source is in the project, so it was skipped.",
    advice: "Migrate the source and build again, or delete the source to migrate this file.",
  },

  "now-checked": {
    status: "notice",
    summary: "A read that checked nothing now refuses data that does not have its type.",
    advice: "Run recodec data on what is stored, or on samples, before you release this.",
  },
  "still-unchecked": {
    status: "notice",
    summary: "A type, or a part of one, is not known, so that value is still not checked.",
    advice: "Put a codec in place of C.unchecked, C.storedUnchecked or C.serialize.",
  },
  "not-json": {
    status: "manual",
    summary: "The type holds something that JSON cannot, such as a function, a class or a Date.",
    advice:
      "Change the type to what the JSON holds, or write a codec that converts, as C.date does.",
  },
  "doubted-type": {
    status: "manual",
    summary: "The code around a read copes with data that its type rules out.",
    advice:
      "Widen the type to what the code expects, with `| null`, `?` or `Partial`, or remove the test, and run again.",
  },
  "codec-out-of-reach": {
    status: "manual",
    summary: "The type is known, but its codec cannot be defined where this code could use it.",
    advice: "Do what the message says and run again, or write the codec by hand.",
  },

  ladder: {
    status: "migrated",
    summary: "Nested checks on Results or optional values were flattened.",
    advice: "Review the diff.",
  },
  "kept-ladder": {
    status: "manual",
    summary: "Nested checks stay, because no flat form can be shown to do just what they do.",
    advice: "Remove the cause and run again, or move them to a function that can return early.",
  },

  ignored: {
    status: "notice",
    summary: "A recodec-ignore comment keeps legacy code as it is.",
    advice: "Delete the comment when its reason no longer holds.",
  },
  "unused-ignore": {
    status: "notice",
    summary: "A recodec-ignore comment covers no legacy code.",
    advice: "Delete the comment, or move it to the line above the definition that it is meant for.",
  },
  "ignore-without-reason": {
    status: "manual",
    summary: "A recodec-ignore comment keeps legacy code, but gives no reason.",
    advice: "Write the reason after it, as in `// recodec-ignore: goes with the v1 API`.",
  },

  verified: {
    status: "migrated",
    summary:
      "Under `verify`, the old code and the new did the same, on inputs that ran every branch of the old.",
    advice: "Add real data with --samples for more certainty.",
  },
  "partly-verified": {
    status: "notice",
    summary:
      "Under `verify`, the old code and the new did the same, but some of the old code never ran.",
    advice:
      "Give inputs that reach those lines with --samples, or compare them with the new code by eye.",
  },
  difference: {
    status: "manual",
    summary: "Under `verify`, the old code and the new did not do the same.",
    advice: "Unless you meant the change, restore the old code, and report it with this input.",
  },
  "other-output": {
    status: "notice",
    summary: "Under `verify`, the old code and the new print something else.",
    advice: "The text of a library's error may change. Anything else is a difference.",
  },
  "nothing-verified": {
    status: "notice",
    summary: "`verify` found no definition to compare.",
    advice:
      "Verify before you commit, or name a revision from before the migration with --against.",
  },
  "undefined-as-absent": {
    status: "notice",
    summary: "Sury cannot tell a key whose value is undefined from an absent key.",
    advice:
      "Parsed JSON has no such key. Look at any caller that decodes an object built in JavaScript.",
  },
  "error-shows-values": {
    status: "notice",
    summary:
      "Sury's errors show long strings whole, and a thrown one shows what a refused object holds.",
    advice: "If the input may hold secrets, look at where these errors are logged or sent.",
  },
  "error-fields": {
    status: "notice",
    summary:
      "Code reads the `path` or `value` of a spice error, which the codec fills in differently.",
    advice: "Check any code that compares the path, or that uses the value of a missing key.",
  },
  "not-exact": {
    status: "manual",
    summary: "Under --to, this code stays, as the library has no form that does the same.",
    advice: "Rewrite it by hand if the difference does not matter, or migrate it without --to.",
  },
  "failed-verification": {
    status: "manual",
    summary:
      "`migrate --verify` left this code, as the new code did something else or could not be compared.",
    advice: "Report a difference with its input. Or remove the cause, or migrate without --verify.",
  },
  "not-verified": {
    status: "notice",
    summary: "`verify` could not compare the old code with the new.",
    advice: "Remove the cause, or give inputs that it accepts with --samples. Or test it by hand.",
  },

  "install-target": {
    status: "notice",
    summary: "Migrated code imports the library of --to, which is yet to be installed.",
    advice:
      "To verify, first add it alone, with `npm install --no-save`: the old code still needs its own.",
  },
  "install-runtime": {
    status: "notice",
    summary: "Migrated code imports the runtime, which is yet to be installed.",
    advice:
      "Install the project's dependencies, or migrate with --vendor to copy the runtime into it.",
  },
  "checks-left": {
    status: "notice",
    summary: "Some checks of a function became a codec, and others stay as they were.",
    advice: "Add them to the codec, if the statements between may run after them.",
  },
  "input-unchanged": {
    status: "notice",
    summary: "The library wrote converted values into its input, and the codec does not.",
    advice: "Check that later code reads the decoded value, and not the input.",
  },
  "library-not-chosen": {
    status: "notice",
    summary: "The project uses a library that is migrated only on request.",
    advice: 'Name it in --from, or under "from" in the config file.',
  },
  "kept-library": {
    status: "notice",
    summary: "A legacy library stays in the manifest, because something else may still need it.",
    advice: "Remove it by hand once nothing does.",
  },
  "unhandled-file": {
    status: "notice",
    summary: "A file was named that no transform can rewrite.",
    advice:
      "Move its code to a JavaScript, TypeScript or ReScript file, or leave it out of the run.",
  },
  "unreadable-file": {
    status: "error",
    summary: "The file could not be read, or is past a limit, and is untouched.",
    advice: "Make it readable or smaller, or leave it out of the run.",
  },
  "transform-failed": {
    status: "error",
    summary: "A transform failed, so its edits were dropped.",
    advice:
      "Report it with the file. Until it is fixed, leave out the file, or --skip the transform.",
  },
  "syntax-error": {
    status: "error",
    summary: "The file could not be parsed, and is untouched.",
    advice: "Fix the syntax, or leave the file out of the run.",
  },
} as const satisfies Record<string, Rule>;

export type RuleName = keyof typeof rules;
