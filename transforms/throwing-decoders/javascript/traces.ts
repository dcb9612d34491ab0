// What can be told from text alone. Most files are never parsed because of these tests.

import { escaped } from "../../../src/languages/patterns.ts";

/** An import of one of these packages, or of a file in one. */
export function importPattern(packages: readonly { name: string }[]): RegExp {
  const names = packages.map((it) => escaped(it.name)).join("|");
  return new RegExp(
    String.raw`(?:\bfrom|\brequire\s*\(|\bimport\s*\(?)\s*["'](${names})(?:/[^"']*)?["']`,
  );
}

export const refusal = /\bthrow\b|\b(?:assert|invariant|fail)\w*(?:\.ok)?\(/;

/** A test of a JSON type. What is tested is in the first group that is set. */
const shapeTest =
  /\btypeof\s([^=;]{1,60}?)\s*[!=]==?\s*["'](?:string|number|boolean|object)["']|\bis[A-Z]\w*\(\s*(\(?[\w$]+(?:\??\.|\[| as )?)/g;
export const jsonTypeName = String.raw`\w*(?:Json|JSON)(?:Value|Object|Array|Data|Like|Map|Record)?`;
/** The types that say nothing of a value, or only that it is JSON. */
const untrustedType = String.raw`unknown|any|object|Record<string,\s*(?:unknown|any)>|${jsonTypeName}`;
const untrustedParameter = new RegExp(
  String.raw`[(,]\s*([\w$]+)\s*:\s*(?:${untrustedType})\s*[,)]|:\s*\w*Decoder<`,
  "g",
);
const callbackParameter = /[(,]\s*[\w$]+\??:\s*\([^()]*\)\s*=>/g;
const functionStart =
  /^(?:export\s+)?(default\s+)?(?:function\s+([\w$]+)|(?:const|let|var)\s+([\w$]+)[^=\n]*=\s*(?:function\b|[(<]|[\w$]+\s*=>))/;
const staticMethod = /^([ \t]+)(?:public )?static [\w$]+\(.*\r?\n(?:(?:\1[ \t)].*)?\r?\n)*/gm;
const builtConstant =
  /^(?:export\s+)?(?:const|let|var)\s+([\w$]+)[^=\n]*=\s*(?!function|require|async)[\w$.]+\(/;
const parameterList = /\([^)]*\)|[\w$]+\s*=>/;
/** The first statement of a body. */
const bodyStart =
  /\)[^(){};]*\{\s*(?:if|const|let|var|return|switch|for|try)\b|\n\s+(?:if|const|let|var|return|switch|for|try)\b/;

/** A top-level function that may take an untrusted value. */
export interface OpenFunction {
  readonly name: string;
  readonly isDefault: boolean;
  readonly text: string;
  /** The parameters that may be its input. */
  readonly inputs: readonly string[];
  readonly typescript: boolean;
}

/** A quick test that every file with a guard passes. */
export function mayHoldGuard(text: string, typescript: boolean): boolean {
  return (!typescript || text.search(untrustedParameter) !== -1) && text.search(shapeTest) !== -1;
}

/** Also the constants that a call makes, as `arrayOf(text)` does. They have no inputs. */
export function openFunctions(text: string, typescript: boolean): OpenFunction[] {
  const margin = /^[ \t]*(?=[^\s*/])/m.exec(text)?.[0] ?? "";
  const methods = text.includes("static ") ? (text.match(staticMethod) ?? []) : [];
  return [
    ...text.split(new RegExp(`^${margin}(?=[A-Za-z])`, "m")),
    ...methods.map((it) => it.replace(/^.*?static /, "function ")),
  ].flatMap((code): OpenFunction[] => {
    const built = builtConstant.exec(code)?.[1];
    if (built) return [{ name: built, isDefault: false, text: code, inputs: [], typescript }];
    const start = functionStart.exec(code);
    if (!start) return [];
    const inputs = typescript
      ? typedInputs(code)
      : (parameterList.exec(code)?.[0].match(/[\w$]+/g) ?? []);
    const name = start[2] ?? start[3] ?? "";
    return inputs.length > 0
      ? [{ name, isDefault: !!start[1], text: code, inputs, typescript }]
      : [];
  });
}

/** Those of the signature, and of a function that the body returns at once. */
function typedInputs(code: string): string[] {
  const body = bodyStart.exec(code);
  const returnsAtOnce = body?.[0].endsWith("return");
  const signature = body && !returnsAtOnce ? code.slice(0, body.index + 1) : code;
  return [...signature.replaceAll(callbackParameter, "").matchAll(untrustedParameter)].map(
    ([, name = ""]) => name,
  );
}

/**
 * What a function that throws tests the JSON type of: some `part` of an input, or only the `whole`.
 * Undefined if it tests none, or expects what no JSON is.
 */
export function testsOf({ name, text, inputs }: OpenFunction): "part" | "whole" | undefined {
  if (inputs.length === 0 || !refusal.test(text.replaceAll(`${name}(`, ""))) return undefined;
  const subjects = [...text.matchAll(shapeTest)].map(([, a, b]) => a ?? b ?? "");
  if (subjects.length === 0) return undefined;
  const expectsCode = (input: string): boolean =>
    new RegExp(
      String.raw`\btypeof ${escaped(input)}(\.[\w.]+)? [!=]==? ["'](function|symbol)|(?<![\w$.])${escaped(input)} instanceof (?!Date\b)`,
    ).test(text);
  if (inputs.every(expectsCode)) return undefined;
  const isWhole = subjects.every((it) => inputs.includes(it));
  const handsOnPart = (input: string): boolean =>
    new RegExp(String.raw`[\w$]\(\s*${escaped(input)}(\.(?!length\b)[\w$]+\s*[,)]|\[)`).test(text);
  return isWhole && !inputs.some(handsOnPart) ? "whole" : "part";
}

/** The names of parameters that hold settings, and of those that hold foreign data. */
export const settingsName = /^_?(\w*(options|opts|config|settings|props|params|args)|o|cfg|arg)$/i;
export const dataName = /json|raw|payload|body|response|data/i;

/** Whether a function may meet the rule of `isDecoderOfData`. */
export function mayBeDecoder({ text, inputs, typescript }: OpenFunction): boolean {
  const foreign = inputs.filter((it) => !settingsName.test(it));
  if (typescript || foreign.length === 0) return foreign.length > 0;
  const builds =
    inputs.length === 1 && /(\breturn|=>)\s*\(?\s*\{\s*(\.\.\.|["'\w$]+\s*[:,}]|\/[/*])/.test(text);
  return builds || foreign.some((it) => dataName.test(it));
}

/** Whether a function names another only to call it with a whole input. */
export function handsOnWhole({ text, inputs }: OpenFunction, callee: string): boolean {
  const uses = text.matchAll(
    new RegExp(String.raw`(?<![\w$])${escaped(callee)}\b(?:\(\s*([\w$]+)\s*[,)])?`, "g"),
  );
  return [...uses].every(([, input = "?"]) => inputs.includes(input));
}
