import { builtPattern } from "./build.ts";
import { definedOnce } from "./nested.ts";
import { compileRead, isHot } from "./compile.ts";
import { FAILED, isFatal, takeError, type DecodeError } from "./error.ts";
import { showValue } from "./explain.ts";
import { hasKey, type Keyed } from "./keys.ts";
import { needingItems } from "./missing-items.ts";
import { followedBy } from "./mapping.ts";
import { Node, nodeOf } from "./node.ts";
import { wordedBy } from "./own-errors.ts";
import { templatePattern } from "./pattern.ts";
import { anyOf } from "./primitives.ts";
import type { AnyCodec, Infer, Like, Literal } from "./types.ts";
import { dispatcher, emitDispatch, type Table } from "./variant-dispatch.ts";
import { caseNode, type Form } from "./variant-forms.ts";
import type { CodecsIn, Filled, Template } from "./variant-types.ts";
import { caseWriter, type Writer } from "./variant-writers.ts";

export interface VariantOptions<Name extends PropertyKey = string, Other = AnyCodec> {
  /** All are read. A case is written in the first that can hold it. The default is `["tagged"]`. */
  readonly forms?: readonly Form[];
  /** The key of the tag in the tagged and adjacent forms. The default is `"type"`. */
  readonly tag?: string;
  /** The key of the payload in the adjacent form. The default is `"value"`. */
  readonly content?: string;
  /** Tags other than a case's name. Of a list, all are read and the first is written. */
  readonly tags?: { readonly [K in Name]?: Literal | readonly Literal[] };
  /** Reads the whole input when the tag is unknown, and writes the values that are of no case. */
  readonly otherwise?: Other;
  /** In the array form, ignore extra items and read missing ones as undefined: always, or in these cases. */
  readonly anyLength?: boolean | readonly Name[];
  /** In the array form, also read whatever else has a tag at index 0, as `json[0]` does. */
  readonly arrayLike?: boolean;
  /**
   * Write a case though an earlier one has its tag, and so would be read in its place. Code that was
   * migrated with a `round-trip` notice for two such cases needs it.
   */
  readonly sharedTags?: boolean;
  /** Gives or throws your error for an input that is refused, unless your code in a payload refused it. */
  error?(json: unknown): unknown;
  /** Like `error`, but only for an input with the tag and length of no case. */
  unknownCase?(json: unknown): unknown;
  /** Gives your message for a string that is the tag of no case, or throws. */
  unknownTag?(tag: string): string;
  /** Writes a value that is of no case, or throws your error for it. */
  writeOther?(value: never): unknown;
}

/**
 * One of several cases, told apart by a tag. Each key of `cases` is a tag, and its value shows the
 * decoded value, with codecs in place of the payload.
 */
export function variant<
  T extends Record<string, Template<L>>,
  Other extends AnyCodec = never,
  L extends Literal = never,
>(
  cases: T,
  options?: VariantOptions<keyof T, Other>,
): Like<CodecsIn<T[keyof T]> | Other, Filled<T[keyof T]> | Infer<Other>>;
export function variant(cases: Keyed, options: AllOptions = {}): unknown {
  const define = () => {
    const node = variantNode(cases, options);
    return () => node;
  };
  return definedOnce(
    () => JSON.stringify([Object.keys(cases), options.tags, options.forms]),
    define,
  )();
}

interface AllOptions extends VariantOptions<PropertyKey> {
  writeOther?(value: unknown): unknown;
  /** For ReScript: with `anyLength`, the message with which a missing item fails, whatever its codec accepts. */
  readonly missingItem?: string;
  /** For ReScript's `mapCase`: by case, a function of its value. Such a case is only read. */
  readonly convert?: Readonly<Record<string, ((value: unknown) => unknown) | undefined>>;
}

function variantNode(cases: Keyed, options: AllOptions): Node {
  const { forms = ["tagged"], tag: tagKey = "type", content: contentKey = "value" } = options;
  const { missingItem, unknownTag } = options;
  const needing = needingItems(missingItem);
  const otherwise = options.otherwise && nodeOf(options.otherwise);
  const tables = new Map<Form, Table>(forms.map((form) => [form, new Map()]));
  const placed: (Omit<Writer, "isShadowed"> & { table: Table })[] = [];
  for (const [name, template] of Object.entries(cases)) {
    const isBuilt = typeof template === "function";
    const pattern = isBuilt ? builtPattern(needing(template), true) : templatePattern(template);
    const tags = options.tags && hasKey(options.tags, name) ? [options.tags[name]].flat() : [name];
    const anyLength = [options.anyLength].flat().some((it) => it === true || it === name);
    const wire = { tag: tags[0], tagKey, contentKey, anyLength };
    const convert = options.convert?.[name];
    let writer: Node | undefined;
    for (const [form, table] of tables) {
      const plain = caseNode(form, pattern, wire);
      if (!plain) continue;
      const held = convert ? new Node(followedBy(plain, convert)) : plain;
      for (const tag of tags) {
        // Before ReScript 11, a constant and a block share the tag 0, and differ only in form.
        const taken = table.get(tag);
        if (!taken || (!taken.written && !writer)) table.set(tag, { node: held, written: !writer });
      }
      if (!writer && !convert) placed.push({ node: held, pattern, tag: wire.tag, table, isBuilt });
      writer ??= held;
    }
    if (!writer) {
      const advice = `It has arguments without names, or a key "${tagKey}". Add "adjacent" to the forms.`;
      throw new TypeError(
        `Case ${showValue(wire.tag)} cannot take the form ${anyOf(forms)}. ${advice}`,
      );
    }
  }
  const writers = placed.map((it) => ({
    ...it,
    isShadowed: !options.sharedTags && it.table.get(it.tag)?.node !== it.node,
  }));
  const strict = dispatcher(tables, tagKey, contentKey, { otherwise, missingItem, unknownTag });
  const dispatch = options.arrayLike ? orArrayLike(strict, tables.get("array"), writers) : strict;
  let uses = 0;
  const node: Node = new Node({
    read: (json) => (isHot(uses++) && compileRead(node) ? node.read(json) : dispatch(json)),
    emit: (source, v, site) => emitDispatch(source, v, site, tables, tagKey, dispatch),
    ...caseWriter(writers, {
      otherwise,
      writeOther: options.writeOther,
      contentKey:
        forms[0] !== "adjacent" && tables.has("tagged") && tables.has("adjacent")
          ? contentKey
          : undefined,
      hasUnseenCases: placed.length < Object.keys(cases).length,
      read: dispatch,
    }),
  });
  const { error, unknownCase } = options;
  const known = unknownCase ? wordedBy(node, unknownCase, (it) => isOfTag(it, tagKey)) : node;
  return error ? wordedBy(known, error, () => true) : known;
}

/** Whether a failure is of the input's type, tag or length, and not of a payload. */
function isOfTag(error: DecodeError, tagKey: string): boolean {
  const [step, next] = error.kind === "missingField" ? [...error.path, error.key] : error.path;
  return next === undefined && (step === undefined || step === 0 || step === tagKey);
}

function orArrayLike(
  dispatch: (json: unknown) => unknown,
  arrays: Table | undefined,
  cases: readonly Writer[],
): (json: unknown) => unknown {
  const length = 1 + Math.max(0, ...cases.map(({ pattern }) => pattern.holes.length));
  return (json) => {
    const value = dispatch(json);
    if (value !== FAILED || isFatal() || Array.isArray(json)) return value;
    const indexed: Keyed = Object(json);
    if (!arrays?.has(indexed[0])) return value;
    takeError();
    return dispatch(Array.from({ length }, (_, index) => indexed[index]));
  };
}
