// What can be told from text alone. Most files are never parsed because of these tests.

import { parsesJson } from "../../../src/languages/javascript/mentions.ts";
import { escaped } from "../../../src/languages/patterns.ts";
import { jsonTypeName } from "../../../src/read/javascript/declared-types.ts";

/** An import of one of these packages, or of a file in one. */
export function importPattern(packages: readonly { name: string }[]): RegExp {
  const names = packages.map((it) => escaped(it.name)).join("|");
  return new RegExp(
    String.raw`(?:\bfrom|\brequire\s*\(|\bimport\s*\(?)\s*["'](${names})(?:/[^"']*)?["']`,
  );
}

export const refusal = /\bthrow\b|\b(?:assert|invariant|fail|check|ensure)\w*(?:\.ok)?\(/;

const openType = String.raw`unknown|any|object|Record<string,\s*(?:unknown|any|${jsonTypeName})>|\{\s*(?:readonly )?\[\w+: string\]:\s*(?:unknown|any|${jsonTypeName});?\s*\}`;
const unknownProperties = String.raw`\{(?:[^{}]|\{[^{}]*\})*?:\s*unknown\b(?:[^{}]|\{[^{}]*\})*\}`;
const openAlias = new RegExp(
  String.raw`\b(?:type|interface) (\w+)\s*=?\s*(?:(?:${openType}|Record<string, \w+>|\{\s*\[\w+: string\]: \w+;?\s*\})(?![\w[])|(?:extends [\w, ]+)?${unknownProperties}|[^;{]*\bnumber\b[^;]*\b\1\b)`,
  "g",
);
const predicate =
  /\b(?:function ([\w$]+)\s*\(|(?:const|let|var) ([\w$]+)\s*=\s*\(?)\s*([\w$]+)[^{};]{0,120}?(?:\{\s*return|=>)[\s(!]*(?:\3\b[^;\n]{0,30}?&&[\s(]*)?(?:typeof \3\b|Array\.isArray\(\3\b)/g;

/** The patterns that depend on what a project declares: its own names for `unknown`, and its own tests of a type. */
export class Vocabulary {
  /** A test of a JSON type. What is tested is in the first group that is set. */
  readonly shapeTest: RegExp;
  /** A parameter whose type says nothing of a value, or only that it is JSON. */
  readonly untrustedParameter: RegExp;

  constructor(texts: readonly string[]) {
    const declared = (pattern: RegExp, trace: RegExp): string[] => [
      ...new Set(
        texts
          .filter((it) => trace.test(it))
          .flatMap((text) => [...text.matchAll(pattern)].map(([, a, b]) => escaped(a ?? b ?? ""))),
      ),
    ];
    const tests = [String.raw`is[A-Z]\w*`, ...declared(predicate, /typeof |isArray/)].join("|");
    const types = [
      openType,
      unknownProperties,
      jsonTypeName,
      ...declared(openAlias, /\b(type|interface) /),
    ].join("|");
    this.shapeTest = new RegExp(
      String.raw`\btypeof\s([^=;]{1,60}?)\s*[!=]==?\s*["'](?:string|number|boolean|object)["']|\b(?:${tests})\(\s*(\(?[\w$]+(?:\??\.|\[| as )?)|([\w$.]+) instanceof Array\b`,
      "g",
    );
    this.untrustedParameter = new RegExp(
      String.raw`[(,]\s*([\w$]+|\{[^{}();]*\})\s*:\s*(?:${types})(?:\s*\|\s*(?:null|undefined))*\s*[,)]|:\s*\w*(?:Decoder|Parser|Validator)<`,
      "g",
    );
  }
}

/** A copy by way of `JSON.stringify` is not foreign data, here as in `isParsed`. */
const parsedVariable =
  /(?<![\w$])([\w$]+)(?::[^=;\n]+)?\s*=\s*\(?(?:JSON\.parse\((?!JSON\.stringify\([\w$.]+\)\))|await\b[^;\n]*\.json\(\))|\.json\(\)\s*\)?\s*\.then\(\s*\(?([\w$]+)/g;
const callbackParameter = /[(,]\s*[\w$]+\??:\s*\([^()]*\)\s*=>/g;
const functionStart =
  /^(?:export\s+)?(default\s+)?(?:(?:async\s+)?function\s+([\w$]+)|(?:const|let|var)\s+([\w$]+)[^=\n]*=\s*(?:async\b|function\b|[(<]|[\w$]+\s*=>))/;
/** A method or a nested function, up to the next line that is indented no further. */
const innerFunction =
  /^([ \t]+)(?:(?:public|private|protected|static|override|async|function|const)\s+)*(?!if\b|for\b|while\b|switch\b|catch\b|return\b)([\w$]+)\s*(?:[=:]\s*(?:async\s*)?(?:function\s*)?)?(?:<.*>)?(\(.*[{(>])[ \t]*\r?\n(?=((?:(?:\1[ \t)].*)?\r?\n)*))/gm;
const builtConstant =
  /^(?:export\s+)?(?:const|let|var)\s+([\w$]+)[^=\n]*=\s*(?!function|require|async)[\w$.]+\(/;
const parameterList = /\([^)]*\)|[\w$]+\s*=>/;
/** The first statement of a body. */
const bodyStart =
  /\)[^(){};]*\{\s*(?:if|const|let|var|return|switch|for|try)\b|\n\s+(?:if|const|let|var|return|switch|for|try)\b/;

/** A function that may take an untrusted value. */
export interface OpenFunction {
  readonly name: string;
  readonly isDefault: boolean;
  readonly text: string;
  /** The parameters that may be its input. */
  readonly inputs: readonly string[];
  /** Those of them that hold parsed JSON. */
  readonly parsed: readonly string[];
  readonly typescript: boolean;
}

/** A quick test that every file with a guard passes. */
export function mayHoldGuard(
  text: string,
  typescript: boolean,
  { untrustedParameter, shapeTest }: Vocabulary,
): boolean {
  const hasInput =
    !typescript ||
    text.search(untrustedParameter) !== -1 ||
    (parsesJson(text) && text.search(parsedVariable) !== -1);
  return hasInput && text.search(shapeTest) !== -1;
}

/** Also the constants that a call makes, as `arrayOf(text)` does. They have no inputs. */
export function openFunctions(
  text: string,
  typescript: boolean,
  vocabulary: Vocabulary,
): OpenFunction[] {
  const margin = /^[ \t]*(?=[^\s*/])/m.exec(text)?.[0] ?? "";
  const inner = [...text.matchAll(innerFunction)].map(
    ([, , name, head, body]) => `function ${name}${head}\n${body}`,
  );
  return [...text.split(new RegExp(`^${margin}(?=[A-Za-z])`, "m")), ...inner].flatMap(
    (code): OpenFunction[] => {
      const parsed = parsesJson(code)
        ? [...code.matchAll(parsedVariable)].map(([, a, b]) => a ?? b ?? "")
        : [];
      const built = builtConstant.exec(code)?.[1];
      const start = built ? undefined : functionStart.exec(code);
      const parameters = !start
        ? []
        : typescript
          ? typedInputs(code, vocabulary)
          : (parameterList.exec(code)?.[0].match(/[\w$]+/g) ?? []);
      const name = built ?? start?.[2] ?? start?.[3] ?? "";
      const inputs = [...parameters, ...parsed];
      return built || inputs.length > 0
        ? [{ name, isDefault: !!start?.[1], text: code, inputs, parsed, typescript }]
        : [];
    },
  );
}

/** Those of the signature, and of a function that the body returns at once. */
function typedInputs(code: string, { untrustedParameter }: Vocabulary): string[] {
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
export function testsOf(
  { name, text, inputs }: OpenFunction,
  { shapeTest }: Vocabulary,
): "part" | "whole" | undefined {
  if (inputs.length === 0 || !refusal.test(name ? text.replaceAll(`${name}(`, "") : text))
    return undefined;
  const subjects = [...text.matchAll(shapeTest)].map(([, a, b, c]) => a ?? b ?? c ?? "");
  if (subjects.length === 0) return undefined;
  const expectsCode = (input: string): boolean =>
    new RegExp(
      String.raw`\btypeof ${escaped(input)}(\.[\w.]+)? [!=]==? ["'](function|symbol)|(?<![\w$.])${escaped(input)} instanceof (?!Date\b|Array\b)`,
    ).test(text);
  if (inputs.every(expectsCode)) return undefined;
  const isWhole = subjects.every((it) => inputs.includes(it));
  const handsOnPart = (input: string): boolean =>
    new RegExp(String.raw`[\w$]\(\s*${escaped(input)}(\.(?!length\b)[\w$]+\s*[,)]|\[)`).test(text);
  return isWhole && !inputs.some(handsOnPart) ? "whole" : "part";
}

/** The last resort for a parameter with no type that nothing is seen to give JSON: the names of settings, and of foreign data. */
export const settingsName = /^_?(\w*(options|opts|config|settings|props|params|args)|o|cfg|arg)$/i;
export const dataName = /json|raw|payload|body|response|data/i;

/** Whether a function may meet the rule of `isDecoderOfData`. */
export function mayBeDecoder({ text, inputs, parsed, typescript }: OpenFunction): boolean {
  if (typescript || parsed.length > 0 || inputs.some((it) => dataName.test(it)))
    return inputs.length > 0;
  const builds = /(\breturn|=>)\s*\(?\s*(new |\{\s*(\.\.\.|["'\w$]+\s*[:,}]|\/[/*]))/.test(text);
  return builds && inputs.length === 1 && !inputs.some((it) => settingsName.test(it));
}

/** Whether a function names another only to call it with a whole input. */
export function handsOnWhole({ text, inputs }: OpenFunction, callee: string): boolean {
  const uses = text.matchAll(
    new RegExp(String.raw`(?<![\w$])${escaped(callee)}\b(?:\(\s*([\w$]+)\s*[,)])?`, "g"),
  );
  return [...uses].every(([, input = "?"]) => inputs.includes(input));
}
