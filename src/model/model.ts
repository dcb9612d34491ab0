import type { Code } from "./code.ts";

/** An object key: known text, or an expression that gives it. */
export type Key = string | Code;

/** Those that give a number as the JSON has it, or refuse it. */
export const numberNames = ["number", "finite", "notNaN", "int", "safeInt", "int32"] as const;

/** The runtime's codecs that take no argument. */
export const primitiveNames = [
  ...numberNames,
  "string",
  "boolean",
  "json",
  "date",
  "isoDate",
  "anyDate",
  "char",
  "unchecked",
  "storedUnchecked",
  "storedNumber",
  "wrappingInt",
  "unit",
] as const;

/** `undefined` is `literal(undefined)`, and only ReScript has `storedUnit`. */
export type PrimitiveName = (typeof primitiveNames)[number] | "undefined" | "storedUnit";

export type WrapperName =
  | "array"
  | "list"
  | "pairList"
  | "dict"
  | "entries"
  | "nullable"
  | "option"
  | "optional"
  | "lenient"
  | "required"
  | "some"
  | "lazy"
  | "maybe"
  | "orUndefined"
  | "ifDefined"
  | "evenIfAbsent"
  | "catching"
  | "wrappingErrors"
  | "unchanged"
  | "asIs"
  | "ifPresent"
  | "detailed"
  | "rejectUnknown"
  | "rejectBuiltIns"
  | "exhaustive"
  | "withoutUndefined"
  | "keepUnknown"
  | "orAbsent"
  | "storedRecord"
  | "storedOption"
  | "storedList"
  | "storedNullable"
  | "nullish"
  | "falseable"
  | "optionOrAbsent"
  | "optionalOrNull"
  | "optionalOrNullish"
  | "absentAsNull"
  | "undefinedAsAbsent";

export type Direction = "decode" | "encode";

export type Literal = string | number | boolean | null;

/**
 * A codec, apart from any language. Each node means exactly what the runtime's function of the same
 * name does, so a printer adds spelling and nothing else.
 */
export type Model =
  | { readonly kind: "primitive"; readonly name: PrimitiveName }
  | {
      readonly kind: "literal";
      readonly values: readonly Literal[];
      /** Each value as the code names it, where that is an enum's member or a polymorphic variant. */
      readonly spellings?: readonly Code[];
      readonly comments?: readonly Comments[];
    }
  | WrapperModel
  /** In TypeScript, `item` with the type that the user gave its value. It changes nothing at run time. */
  | {
      readonly kind: "cast";
      readonly item: Model;
      readonly type: Code;
      readonly twoWay?: true;
      /** The runtime's function that makes its type from that of `item`. `type` is then empty. */
      readonly by?: "readonly" | "normalized";
      /** TypeScript may refuse a direct cast of the codec, as to a brand, though it took that of the value. */
      readonly viaUnknown?: boolean;
    }
  | TupleModel
  | {
      readonly kind: "oneOf" | "allOf";
      readonly items: readonly Model[];
      /** No input gets past the first check of two of them. */
      readonly isDisjoint?: boolean;
      /** They are objects, which this key tells apart. */
      readonly tagKey?: string;
    }
  | { readonly kind: "pipe"; readonly items: readonly [Model, Model] }
  /** A decoder and an encoder that are not known to mirror each other. */
  | { readonly kind: "codec"; readonly items: readonly [Model, Model] }
  /** An object, and the codec for the value of every other key. */
  | { readonly kind: "keepUnknown"; readonly items: readonly [Model, Model] }
  /** In ReScript, a constructor or a record around one value, whose JSON is that value's. */
  | ({ readonly kind: "unboxed"; readonly item: Model } & Built)
  | AtModel
  | {
      readonly kind: "constant" | "nullAs";
      readonly value: Code;
      readonly literal?: Literal | undefined;
      readonly neverNone?: boolean;
      /** What has to accept the input first. */
      readonly after?: Model;
      /** In ReScript, it is a `fixed` part, which is evaluated for each value. */
      readonly isFixed?: boolean;
      /** In ReScript, the value is written out in full, with no name and no call in it. */
      readonly isWrittenOut?: boolean;
    }
  | {
      readonly kind: "withDefault" | "withFallback";
      readonly item: Model;
      readonly value: Code;
      readonly neverNone?: boolean;
      /** In ReScript, the value is evaluated for each use, where a plain one is copied. */
      readonly perUse?: boolean;
      readonly literal?: Literal | undefined;
      /** What was seen of a `value` that is a function of the user's. */
      readonly seen?: Seen;
      readonly isWrittenOut?: boolean;
    }
  /** `value` is a function, which is called at every read, whether or not the key is there. */
  | { readonly kind: "withEagerDefault"; readonly item: Model; readonly value: Code }
  | ComputedModel
  | ObjectModel
  | OpaqueModel
  | ReferenceModel
  | StoredVariantModel
  | TransformModel
  | VariantModel;

export interface WrapperModel {
  readonly kind: "wrapper";
  readonly name: WrapperName;
  readonly item: Model;
  /** What `orUndefined` gives in place of undefined. */
  readonly fallback?: Code;
  /** That fallback, if it is a literal. */
  readonly literal?: Literal | undefined;
  /** That fallback is neither undefined nor null. */
  readonly neverNone?: boolean;
  /** `unchanged` has the type of its item, as `asIs` does. */
  readonly keepsType?: boolean;
  /** `dict` also takes an array, and gives one. */
  readonly arrays?: boolean;
  /** The variable for the key or the index, where the item names it. Such an `array` is `indexed`. */
  readonly keyName?: string;
  /** In ReScript, a `lazy` that is `recursive`: the variable by which its item names it. */
  readonly variable?: string;
  /** A name for that recursion that no other has, where it is made once and no function of the user's is in it. */
  readonly label?: string | undefined;
  /** What `detailed` is told of its item, or the function that `wrappingErrors` wraps with. */
  readonly note?: Code | undefined;
  /** The keys that `dict` skips. */
  readonly except?: readonly string[];
  /** `rejectUnknown` looks for other keys before it reads a member. */
  readonly first?: boolean;
  /** `rejectUnknown` gives the keys in the order of its input. */
  readonly inputOrder?: boolean;
}

/** A value around its parts. */
export interface Built {
  /** The value in the language that is printed. */
  readonly build: Code;
  /** The same text for two values of one type that hold their parts in the same places. */
  readonly shape?: string | undefined;
  /** In ReScript, the type of the value, which tells the compiler whose constructors and labels it has. */
  readonly annotation?: Code | undefined;
}

/** It has a `build` only in ReScript, where its value is no plain tuple. */
export interface TupleModel extends Partial<Built> {
  readonly kind: "tuple";
  readonly items: readonly Model[];
  /** With a `build`, extra items are ignored, and missing ones are read as undefined. */
  readonly anyLength?: boolean;
}

export interface AtModel {
  readonly kind: "at";
  readonly path: readonly Key[];
  readonly item: Model;
  readonly loose?: ObjectModel["loose"];
  /** As a member of a legacy record, it was given the whole record, and not the member's key. */
  readonly readsParent?: boolean;
}

export interface ObjectModel {
  readonly kind: "object";
  /** `positional` builds an array, which is what a record was before BuckleScript 7. */
  readonly layout: "named" | "positional";
  readonly members: readonly Member[];
  /** In JavaScript, the constant that holds the members, which are then not written here. */
  readonly membersName?: string;
  /** A value that is not an object is read as one with no keys. */
  readonly anyInput: boolean;
  /** In JavaScript, keys are also read of an array, or of anything but null and undefined. */
  readonly loose?: "arrays" | "unchecked" | undefined;
  /** In JavaScript, the members that are read before the others, in this order. */
  readonly first?: readonly string[] | undefined;
  /** In ReScript, the value around the members' reads, where it is no plain record or tuple. */
  readonly build?: Code;
  /** In ReScript, the type of that value, which tells the compiler whose labels it has. */
  readonly annotation?: Code | undefined;
  /** In ReScript, where the record type is declared whose fields are just these members. */
  readonly recordType?: string | undefined;
  /** The keys as they are written, where that is not the order in which the members are read. */
  readonly keyOrder?: readonly string[];
}

export interface Member {
  /** The property of the decoded value. */
  readonly name: string;
  /** The JSON key, or undefined for a member that is read from the whole object. */
  readonly key: Key | undefined;
  readonly model: Model;
  readonly comments?: Comments;
}

export interface VariantModel {
  readonly kind: "variant";
  /** All are read. A case is written in the first that can hold it. */
  readonly forms: readonly ("array" | "tagged" | "adjacent" | "string")[];
  readonly cases: readonly Case[];
  readonly tagKey?: string;
  readonly contentKey?: string;
  /** For every case, or in JavaScript for the cases with these tags. */
  readonly anyLength?: boolean | readonly string[];
  /** In JavaScript, anything with a tag at index 0 is read as an array. */
  readonly arrayLike?: boolean;
  /** Reads the whole input when the tag is unknown. */
  readonly otherwise?: Model;
  /** A function of an input that is refused: to the user's error, or in ReScript to their message. */
  readonly error?: Code | undefined;
  /** In ReScript, the same for just the inputs with the tag and length of no case. */
  readonly unknownCase?: Code | undefined;
  /** A function from a string that is no tag to the user's message. */
  readonly unknownTag?: Code | undefined;
  /** What was seen of that function. */
  readonly seen?: Seen;
  /** With `anyLength`, the message with which a missing item fails. */
  readonly missingItem?: string | undefined;
  /** In JavaScript, a function that writes a value of no case. */
  readonly writeOther?: Code | undefined;
}

export interface Case extends Built {
  readonly tag: Literal;
  /** In ReScript, a string tag as the user wrote it: before 10, the quotes change what it means. */
  readonly spelling?: Code | undefined;
  /** Other tags that are read as this case. */
  readonly aliases?: readonly string[];
  readonly comments?: Comments | undefined;
  /** The arguments, which have no key, or the fields. One that `isWhole` reads the tagged object itself. */
  readonly parts: readonly (Pick<Member, "key" | "model"> & {
    readonly isWhole?: boolean;
    /** In ReScript, the field that an argument fills, which is its key where the form has an object. */
    readonly name?: string | undefined;
  })[];
  /** In JavaScript, where the value holds each part, and the constants by which it is known. */
  readonly layout?: {
    readonly parts: readonly (readonly string[])[];
    readonly constants: readonly { readonly path: readonly string[]; readonly code: Code }[];
  };
  /** In ReScript, a function of the user's from what `build` gives to the value. It cannot be written. */
  readonly convert?: Code | undefined;
}

/** A ReScript variant as the compiler lays it out. A case that has no tag is a model of its own. */
export interface StoredVariantModel {
  readonly kind: "storedVariant";
  readonly tagKey: string;
  readonly cases: readonly (Case | Model)[];
}

export interface TransformModel {
  readonly kind: "transform";
  readonly item: Model;
  readonly decode: Code;
  readonly encode: Code;
  /** What was seen of `decode`. */
  readonly seen?: Seen;
}

/** Comments as they were written, delimiters included. */
export interface Comments {
  /** On lines of their own, above. */
  readonly above: readonly string[];
  /** On the same line, in front. */
  readonly before: readonly string[];
  /** On the same line, behind. */
  readonly after: readonly string[];
  /** Where each starts in its file, so that the file knows which have a new place. */
  readonly offsets?: readonly number[];
}

/** The worst that some code may do, apart from failing as a decoder. */
export type Effects = "pure" | "throws" | "impure";

/** A function of the user's, and what was seen of it. */
export interface UserFunction {
  readonly code: Code;
  /** The constants that it compares with, such as the tags of a switch. */
  readonly hints?: readonly Literal[];
  /** It never gives `undefined`, nor a boxed `Some`. */
  readonly neverNone?: boolean;
  /** It may fail with the user's own message. Moved under a key, that would gain the key's path. */
  readonly mayFail?: boolean;
  /** Its type is inferred, and may be that of some literals. */
  readonly mayGiveLiteral?: boolean;
  /** It may fail with a text of the user's. */
  readonly hasMessages?: boolean;
  /** It may fail with an error object of the user's. */
  readonly mayFailOwn?: boolean;
  /** What the function was seen to read, from which `verify` builds inputs. */
  readonly reads?: readonly Model[];
  /** The worst that a call may do. Without this, anything. */
  readonly effects?: Effects;
  /** Its type says that it may give `undefined`, as far as can be told without a type checker. */
  readonly mayGiveUndefined?: boolean;
  /** It declares the type of its result, so the codec needs no annotation. */
  readonly isTyped?: boolean;
}

/** What was seen of a function whose code is held elsewhere. */
export type Seen = Omit<UserFunction, "code">;

export interface ComputedModel extends UserFunction {
  readonly kind: "map" | "andThen" | "refine" | "when" | "withError" | "withMessage";
  readonly item: Model;
  /** What `when` gives in place of undefined, for an input that fails its test. */
  readonly fallback?: Code;
  /** What `refine` says of a value that fails the test. For `withError`, the text of the plain `Error` that `code` makes. */
  readonly message?: Code;
  /** That message is a function of the value. */
  readonly isMessageFunction?: boolean;
  /** The test of `refine` may give a message for no, as that of `constrain` does. */
  readonly givesMessage?: boolean;
  /** In ReScript, the text of the error of `withError`, by which two are known to be the same. */
  readonly errorText?: string;
  /** Where the error of `withError` is written in its file. */
  readonly errorAt?: number;
  readonly errorIn?: string;
  /** Under `--plain`, no handler needs that error. Such a node has no `code`, as it is never emitted. */
  readonly givesWay?: boolean;
  /** A failure with a message of the user's stays as it is, as under the `error` of a variant. */
  readonly sparesMessages?: boolean;
  /** That error tells of the value that failed, so it cannot stand for another's. */
  readonly namesValue?: boolean;
  /** The type of what `map` gives, where that is plain. */
  readonly gives?: "string" | "number" | "boolean" | undefined;
  /** The `map` only puts an empty array in place of null or undefined. */
  readonly givesEmpty?: boolean;
  /** The test of `refine` is known to refuse undefined. */
  readonly refusesUndefined?: boolean;
  /** It accepts at least what the test of `refine` does, as the first steps of that test show. */
  readonly bound?: Model | undefined;
  /** All that the test of `refine` refuses. */
  readonly refusesOnly?: "undefined" | "falsy" | undefined;
  /** As in `at`. */
  readonly readsParent?: boolean;
}

/** A whole decoder or encoder of the user's, kept as it is. */
export interface OpaqueModel extends UserFunction {
  readonly kind: "reader" | "fromThrowing" | "fromGuard" | "fromDecoder" | "fromResult" | "writer";
  /** What a `writer` was seen to do: to convert its value, and to write the result with `item`. */
  readonly converts?: { readonly item: Model; readonly encode: Code };
  /** Why a target has no form for the node that this one stands in for. */
  readonly obstacle?: string;
  /** It gives undefined for undefined, and runs nothing of the user's. */
  readonly passesUndefined?: boolean;
  /** A `fromDecoder` is known to give an equal value, whatever effects its tests have. */
  readonly onlyChecks?: boolean;
  /** In JavaScript, whatever a `reader` throws is its failure. */
  readonly catches?: boolean;
}

/** A codec that is defined elsewhere. */
export interface ReferenceModel {
  readonly kind: "reference";
  readonly code: Code;
  readonly target: Target;
  /** The codecs that a generic definition is given, where `code` is a call with just those. */
  readonly args?: readonly Model[] | undefined;
  /** It is known to, even where its model cannot be seen. */
  readonly rejectsNull?: boolean;
  /** In JavaScript, it is one of the `count` members of another object, all of which `code` gives. */
  readonly memberOf?: { readonly code: Code; readonly count: number };
}

/** Where a definition's model is put once it is known. Following targets can lead in a circle. */
export interface Target {
  model?: Model | undefined;
  /** In place of one model, all that a parameter or a choice may stand for. */
  candidates?: readonly Model[] | undefined;
  /** It is a constant at the top of the file that refers to it. */
  isLocal?: boolean;
  /** It names no idea of the project's, so a short model may stand in place of its name. */
  readonly isHelper?: boolean;
  /** Those of a generic definition, in order. */
  readonly parameters?: readonly string[];
}

export function reference(code: Code, target: Target = {}): ReferenceModel {
  return { kind: "reference", code, target };
}

export function primitive(name: PrimitiveName): Model {
  return { kind: "primitive", name };
}

export function wrap(name: WrapperName, item: Model): Model {
  return { kind: "wrapper", name, item };
}

/** The second model on what the first gives, if there is a first. */
export function pipe(first: Model | undefined, second: Model): Model {
  return first ? { kind: "pipe", items: [first, second] } : second;
}
