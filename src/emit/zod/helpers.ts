// The functions that a file gains where zod has no form of its own. They need zod alone.
// `@{...}` is for TypeScript only, and `$name` is another helper.

const sources = {
  anyNumber: `
/** Any number. z.number() refuses NaN and the infinities, and JSON.parse gives one for 1e999. */
function $anyNumber() {
  return z.union([z.number(), z.nan(), z.literal([Infinity, -Infinity])@{ as z.ZodType<number>}]);
}`,
  anObject: `
/** Any object but an array, without copying it. */
function $anObject() {
  return z.custom@{<Record<string, unknown>>}(
    (json) => typeof json === "object" && json !== null && !Array.isArray(json),
    "Expected an object",
  );
}`,
  keyed: `
/** What reading keys makes of any value. */
function $keyed(json@{: unknown})@{: unknown} {
  if (json === null || json === undefined) throw new TypeError(\`Cannot read properties of \${json}\`);
  return typeof json === "object" && !Array.isArray(json) ? json : Object.create(Object(json));
}`,
  reading: `
/** A schema from a function. It stops at the first parse that fails, whose issues become its own. */
function $reading@{<T>}(read@{: (json: unknown) => T}) {
  return z.any().transform((json, context) => {
    try {
      return read(json);
    } catch (error) {
      if (!(error instanceof z.ZodError)) throw error;
      for (const issue of error.issues) context.addIssue({ ...issue, code: "custom" });
      return z.NEVER;
    }
  });
}`,
  catching: `
/** A schema from a function, in which every exception is an issue. */
function $catching@{<T>}(read@{: (json: unknown) => T}) {
  return z.transform((json@{: unknown}, context) => {
    try {
      return read(json);
    } catch (error) {
      const issues = error instanceof z.ZodError ? error.issues : [{ message: String(Object(error).message ?? error) }];
      for (const issue of issues) context.issues.push({ ...issue, code: "custom", input: json });
      return z.NEVER;
    }
  });
}`,
  fail: `
/** Ends a parse with a message, or with an error of your own. */
function $fail(reason@{: string | object})@{: never} {
  if (typeof reason !== "string") throw reason;
  const error = new z.ZodRealError([{ code: "custom", message: reason, path: [] }]);
  throw Object.assign(error, { message: reason });
}`,
  parseAt: `
function $parseAt@{<T>}(key@{: string | number}, schema@{: z.ZodType<T>}, json@{: unknown})@{: T} {
  const result = schema.safeParse(json);
  if (result.success) return result.data;
  throw new z.ZodRealError(result.error.issues.map((it) => ({ ...it, path: [key, ...it.path] })));
}`,
  field: `
/** Parses a key that has to be there. */
function $field@{<T>}(json@{: unknown}, key@{: string}, schema@{: z.ZodType<T>})@{: T} {
  const object = $anObject().parse(json);
  return key in object ? $parseAt(key, schema, object[key]) : $parseAt(key, z.never("Missing key"), json);
}`,
  valueAt: `
/** Parses a key, which is undefined if it is absent. */
function $valueAt@{<T>}(json@{: unknown}, key@{: string}, schema@{: z.ZodType<T>})@{: T} {
  return $parseAt(key, schema, $anObject().parse(json)[key]);
}`,
  arrayInOrder: `
/** An array that reads no item after one that fails. */
function $arrayInOrder@{<T>}(item@{: z.ZodType<T>}) {
  return $reading((json) => z.array(z.unknown()).parse(json).map((it, index) => $parseAt(index, item, it)));
}`,
  indexed: `
/** An array with a schema for each index. It reads no item after one that fails. */
function $indexed@{<T>}(schemaFor@{: (index: number) => z.ZodType<T>}) {
  return $reading((json) => z.array(z.unknown()).parse(json).map((it, index) => $parseAt(index, schemaFor(index), it)));
}`,
  missingMethod: `
/** The error of a call such as json.items.map, where that is no array. */
function $missingMethod(callee@{: string}, json@{: unknown}) {
  if (json !== null && json !== undefined) return new TypeError(\`\${callee} is not a function\`);
  return new TypeError(\`Cannot read properties of \${json} (reading '\${callee.split(".").pop()}')\`);
}`,
  typedReadonly: `
/** The same schema with a read-only type. Its values are not frozen. */
function $typedReadonly@{<T>}(schema@{: z.ZodType<T>})@{: z.ZodType<Readonly<T>>} {
  return schema;
}`,
  normalized: `
/** The same schema. In its type, each object of a union has the keys of the others, as absent. */
function $normalized@{<T>}(schema@{: z.ZodType<T>}) {@{
  type Keys<U> = U extends Record<string, unknown> ? keyof U : never;
  type At<U, K> = U extends unknown ? U[K & keyof U] : never;
  type Filled<U, All = U> = U extends Record<string, unknown>
    ? { [K in keyof U]: Filled<U[K], At<All, K>> } & { [K in Exclude<Keys<All>, keyof U>]?: undefined }
    : U;}
  return schema@{ as z.ZodType<Filled<T>>};
}`,
  dictionary: `
/** An object with any keys. z.record skips "__proto__", and goes on after a failure. */
function $dictionary@{<T>}(item@{: z.ZodType<T>}, except@{: string[]} = []) {
  return $reading((json) => {
    const entries = Object.entries($anObject().parse(json)).filter(([key]) => !except.includes(key));
    return Object.fromEntries(entries.map(([key, it]) => [key, $parseAt(key, item, it)]));
  });
}`,
  orArray: `
/** A dictionary that also takes an array, and then gives one. */
function $orArray@{<T>}(schema@{: z.ZodType<Record<string, T>>}) {
  return $reading((json) =>
    Array.isArray(json) ? Object(Object.values(schema.parse({ ...json })))@{ as Record<string, T>} : schema.parse(json),
  );
}`,
  entries: `
/** A dictionary of all that Object.entries lists, with a schema for each key. */
function $entries@{<T>}(schemaFor@{: (key: string) => z.ZodType<T>}) {
  return $reading((json) => {
    if (json === null || json === undefined) throw new TypeError(\`Cannot read properties of \${json}\`);
    const all = Object.entries(json);
    return Object.fromEntries(all.map(([key, it]) => [key, $parseAt(key, schemaFor(key), it)]));
  });
}`,
  orAbsent: `
/** A key that may be absent, for a type that has it as undefined. */
function $orAbsent@{<T>}(schema@{: z.ZodType<T>})@{: z.ZodType<T | undefined>} {
  return schema.exactOptional();
}`,
  raise: `
function $raise(error@{: unknown})@{: never} {
  throw error;
}`,
  parseJson: `
/** JSON.parse, with an error that a handler can tell from every other SyntaxError. */
function $parseJson(text@{: string})@{: unknown} {
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = Object(error);
    const slot = Object.assign(["ParseFailure", 0], { tag: 248 });
    throw Object.assign(new Error(message), { name: "ParseFailure", RE_EXN_ID: "ParseFailure", _1: message, 0: slot, 1: message });
  }
}`,
  isParseFailure: `
function $isParseFailure(error@{: unknown})@{: error is Error} {
  return Object(error).RE_EXN_ID === "ParseFailure";
}`,
  unchanged: `
/** Checks the input, and gives that very value. */
function $unchanged@{<T>}(check@{: z.ZodType<T> | z.ZodType}) {
  return z.custom@{<T>}().superRefine((json, context) => {
    for (const issue of check.safeParse(json).error?.issues ?? []) {
      context.addIssue({ ...issue, code: "custom", continue: false });
    }
  });
}`,
  checkingTag: `
/** Gives its input, unless that has a string for a tag which is none of these. */
function $checkingTag(key@{: string | 0 | undefined}, tags@{: string[]}, message@{: (tag: string) => string}) {
  return (json@{: unknown}) => {
    const tag = key === undefined ? json : Array.isArray(json) === (key === 0) && Object(json)[key];
    return typeof tag === "string" && !tags.includes(tag) ? $fail(message(tag)) : json;
  };
}`,
  descend: `
function $descend(json@{: unknown}, ...keys@{: string[]}) {
  return keys.reduce((inner, key) => $field(inner, key, z.unknown()), json);
}`,
  keepingKeys: `
/** An object whose other keys stay, all in the order in which they came. */
function $keepingKeys@{<T extends object>}(schema@{: z.ZodType<T>}) {
  return $reading((json)@{: T} => ({ ...(typeof json === "object" && json), ...schema.parse(json) }));
}`,
  withEveryKey: `
/** An object in which each absent key is set to undefined. */
function $withEveryKey@{<S extends z.ZodObject>}(schema@{: S})@{: S} {
  const blank = Object.fromEntries(Object.keys(schema.shape).map((key) => [key, undefined]));
  return schema.overwrite((value) => ({ ...blank, ...value }));
}`,
  firstOf: `
/** A union that also goes on after an alternative throws, and throws the first such error if all fail. */
function $firstOf@{<S extends z.ZodType[]>}(...alternatives@{: S}) {
  return $reading((json) => {
    const errors@{: unknown[]} = [];
    for (const alternative of alternatives) {
      try {
        return alternative.parse(json)@{ as z.output<S[number]>};
      } catch (error) {
        errors.push(error);
      }
    }
    throw errors.find((it) => !(it instanceof z.ZodError)) ?? errors[0];
  });
}`,
  codec: `
/** Reads with a schema, and writes with a function that checks nothing. */
function $codec@{<T>}(schema@{: z.ZodType<T>}, encode@{: (value: T) => unknown}) {
  return z.codec(z.unknown(), z.custom@{<T>}(), {
    decode(json, payload) {
      const result = schema.safeParse(json);
      if (result.success) return result.data;
      for (const issue of result.error.issues) payload.issues.push({ ...issue, code: "custom", input: json });
      return z.NEVER;
    },
    encode,
  });
}`,
  jsonText: `
/** The engine's own message would quote the text. */
function $jsonText() {
  return z.any().transform((text, context)@{: unknown} => {
    try {
      return JSON.parse(text);
    } catch {
      context.addIssue("Invalid JSON");
      return z.NEVER;
    }
  });
}`,
  parseOrThrow: `
/** Like parse, with another exception than a ZodError. */
function $parseOrThrow@{<T>}(
  schema@{: z.ZodType<T>},
  json@{: unknown},
  toException@{: (error: z.ZodError, json: unknown) => unknown},
)@{: T} {
  const result = schema.safeParse(json);
  if (result.success) return result.data;
  throw toException(result.error, json);
}`,
  parseOrReject: `
function $parseOrReject@{<T>}(
  schema@{: z.ZodType<T>},
  json@{: unknown},
  toException@{: (error: z.ZodError, json: unknown) => unknown},
)@{: Promise<T>} {
  const result = schema.safeParse(json);
  return result.success ? Promise.resolve(result.data) : Promise.reject(toException(result.error, json));
}`,
  is: `
function $is@{<T>}(schema@{: z.ZodType<T>}, json@{: unknown})@{: json is T} {
  return schema.safeParse(json).success;
}`,
  assertValid: `
function $assertValid@{<T>}(
  schema@{: z.ZodType<T>},
  json@{: unknown},
  toException@{: (error: z.ZodError, json: unknown) => unknown},
)@{: asserts json is T} {
  $parseOrThrow(schema, json, toException);
}`,
  Exactly: `
/** Any value. Where this is expected, a literal keeps its type. */
type $Exactly = "" | 0 | false | NonNullable<unknown> | null | undefined;`,
  Validated: `
type $Validated<T> = { success: true; value: T } | { success: false; message: string };`,
  validate: `
function $validate@{<T>}(schema@{: z.ZodType<T>}, json@{: unknown})@{: $Validated<T>} {
  const result = schema.safeParse(json);
  return result.success
    ? { success: true, value: result.data }
    : { success: false, message: $explain(result.error) };
}`,
  parseToPair: `
function $parseToPair@{<T>}(schema@{: z.ZodType<T>}, json@{: unknown}) {
  const result = schema.safeParse(json);
  if (result.success) return [undefined, result.data]@{ as [undefined, T]};
  return [$structError(result.error, json), undefined]@{ as [$StructError, undefined]};
}`,
  explain: `
/** The first issue as text. A message about the whole input stands alone. */
function $explain({ issues: [issue] }@{: Pick<z.ZodError, "issues">})@{: string} {
  if (issue === undefined) return "";
  const text = issue.path.length > 0 ? \`\${issue.path.join(".")}: \${issue.message}\` : issue.message;
  const alternatives = "errors" in issue ? issue.errors : [];
  return [text, ...alternatives.map((issues) => $explain({ issues }))].join("\\n");
}`,
  explained: `
/** The message of a ZodError is JSON. This gives it the text of its first issue. */
function $explained(error@{: z.ZodError}) {
  return Object.assign(error, { message: $explain(error) });
}`,
  decodeFailure: `
/** No ZodError, so that the handlers of your other schemas' errors do not catch it. */
function $decodeFailure(error@{: z.ZodError}) {
  return Object.assign(new Error($explain(error)), { name: "DecodeFailure", issues: error.issues });
}`,
  isFailure: `
function $isFailure(error@{: unknown})@{: error is Error & Pick<z.ZodError, "issues">} {
  return error instanceof Error && error.name === "DecodeFailure";
}`,
  attempt: `
function $attempt@{<T>}(parse@{: (json: unknown) => T}, json@{: unknown}) {
  try {
    return { success: true@{ as const}, data: parse(json) };
  } catch (error) {
    return { success: false@{ as const}, error@{: error as Error} };
  }
}`,
  syntaxError: `
function $syntaxError(error@{: z.ZodError}) {
  return new SyntaxError($explain(error));
}`,
  ValidationError: `
class $ValidationError extends Error {
  constructor(message@{: string}) {
    super(message);
    this.name = "ValidationError";
  }
}`,
  validationError: `
function $validationError(error@{: z.ZodError}) {
  return new $ValidationError($explain(error));
}`,
  decodingError: `
function $decodingError(error@{: z.ZodError}) {
  return Object.assign(new Error(\`\\n\${$explain(error)}\`), { name: "Decoding error" });
}`,
  StructError: `
class $StructError extends TypeError {@{
  declare path: (string | number)[];
  declare key: string | number | undefined;
  declare value: unknown;
  declare branch: unknown[];
}
  constructor(error@{: z.ZodError}, json@{: unknown}) {
    super($explain(error));
    const [issue] = error.issues;
    const path = [...(issue?.path ?? []), ...(issue && "keys" in issue ? issue.keys.slice(0, 1) : [])];
    const branch = [json];
    for (const key of path) branch.push(Object(branch[branch.length - 1])[key]);
    const place = { value: branch[path.length], key: path[path.length - 1], path, branch };
    Object.assign(this, place, { name: "StructError" });
  }
}`,
  structError: `
function $structError(error@{: z.ZodError}, json@{: unknown}) {
  return new $StructError(error, json);
}`,
  withoutPaths: `
/** The keys of a dictionary are data, which the message must not show. */
function $withoutPaths(error@{: z.ZodError}) {
  const message = error.issues[0]?.message ?? "";
  return Object.assign(new z.ZodRealError([{ code: "custom", message, path: [] }]), { message });
}`,
  rescriptException: `
/** Compiled ReScript takes an error with these keys for an exception of its own, and does not wrap it. */
function $rescriptException(error@{: z.ZodError}) {
  const slot = Object.assign(["ZodError", 0], { tag: 248 });
  const message = $explain(error);
  return Object.assign(error, { message, RE_EXN_ID: "ZodError", _1: message, 0: slot, 1: message });
}`,
  parseOrUndefined: `
function $parseOrUndefined(text@{: string})@{: unknown} {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}`,
  fromDecoder: `
/** A decoder whose decode gives { ok, value } or an error with texts in it. */
function $fromDecoder@{<T>}(decoder@{: $Decodes<T>}) {
  return $reading((json) => {
    const result = decoder.decode(json);
    return result.ok ? result.value : $fail($firstText(result.error) ?? "Its decoder rejects it");
  });
}`,
  Decodes: `
type $Decodes<T> = { decode(json: unknown): { ok: true; value: T } | { ok: false; error: unknown } };`,
  firstText: `
function $firstText(annotation@{: unknown})@{: string | undefined} {
  const { text, fields, items } = Object(annotation);
  if (typeof text === "string") return text;
  const parts@{: unknown[]} = fields instanceof Map ? [...fields.values()] : Object.values(fields ?? items ?? []);
  return parts.map($firstText).find((it) => it !== undefined);
}`,
  toAcceptance: `
/** A schema as the function that define takes. */
function $toAcceptance@{<T>}(schema@{: z.ZodType<T>}) {
  return @{<R,>}(json@{: unknown}, ok@{: (value: T) => R}, err@{: (message: string) => R}) => {
    const result = schema.safeParse(json);
    return result.success ? ok(result.data) : err($explain(result.error));
  };
}`,
  curried: `
/** A function as OCaml applies it to one argument: partially, if it takes more. */
function $curried(f, ...given) {
  return (...more) => {
    const all = [...given, ...(more.length > 0 ? more : [undefined])];
    const arity = f.length || 1;
    if (all.length < arity) return Object.defineProperty($curried(f, ...all), "length", { value: arity - all.length });
    const result = f(...all.slice(0, arity));
    return all.length > arity ? $curried(result)(...all.slice(arity)) : result;
  };
}`,
  some: `
/** ReScript's Some, which boxes what could be taken for None. */
function $some(value) {
  const depth = value === undefined ? -1 : value?.BS_PRIVATE_NESTED_SOME_NONE;
  return typeof depth === "number" ? { BS_PRIVATE_NESTED_SOME_NONE: depth + 1 } : value;
}`,
  insideSome: `
function $insideSome(value) {
  const depth = value?.BS_PRIVATE_NESTED_SOME_NONE;
  if (typeof depth !== "number") return value;
  return depth === 0 ? undefined : { BS_PRIVATE_NESTED_SOME_NONE: depth - 1 };
}`,
  listItems: `
/** The items of a ReScript list. */
function $listItems(list) {
  const items = [];
  for (let cell = list; Object(cell) === cell; cell = Array.isArray(cell) ? cell[1] : cell.tl) {
    items.push(Array.isArray(cell) ? cell[0] : cell.hd);
  }
  return items;
}`,
} as const;

export type HelperName = keyof typeof sources;

export function isHelper(name: string): name is HelperName {
  return Object.hasOwn(sources, name);
}

export interface HelperStyle {
  readonly typescript: boolean;
  /** The file's name for zod. */
  zod(): string;
  /** A failure is then thrown as a DecodeFailure, which has the issues too. */
  readonly tellsZodErrors: boolean;
  readonly indent: string;
  readonly quote: "single" | "double";
  readonly semicolon: ";" | "";
  readonly trailingComma: boolean;
  nameOf(helper: HelperName): string;
}

/** The lines of a helper's declaration, as the file would write them. */
export function helperLines(name: HelperName, style: HelperStyle): string[] {
  const text = sources[name]
    .replace(/\(?(\w+) instanceof z\.ZodError\)?/g, (all, it: string) =>
      style.tellsZodErrors ? `(${it} instanceof z.ZodError || $isFailure(${it}))` : all,
    )
    .replace(/@\{((?:[^{}]|\{[^{}]*\})*)\}/g, (_, types: string) => (style.typescript ? types : ""))
    .replace(/(?<![\w$])z\./g, () => `${style.zod()}.`)
    .replace(/\$(\w+)/g, (all, other: string) => (isHelper(other) ? style.nameOf(other) : all))
    .replace(/,(?=\n *\))/g, style.trailingComma ? "," : "");
  return text
    .trim()
    .split("\n")
    .map((line) => (style.quote === "single" ? line.replaceAll('"', "'") : line))
    .map((line) => line.replace(/;$/, style.semicolon))
    .map((line) => line.replace(/^( {2})+/, (it) => style.indent.repeat(it.length / 2)));
}
