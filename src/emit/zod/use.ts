// The zod code in place of one use of recodec's runtime.
import { Code } from "../../model/code.ts";
import type { Model } from "../../model/model.ts";
import { resolved } from "../../model/properties.ts";
import type { Run, Use } from "../../model/use.ts";
import { helped, helper, inexact, lambda, method, takesPlain, z, type ZodFile } from "./file.ts";
import { readKey } from "./key-by-key.ts";
import { schemaOf, withIssuesOnly } from "./schema.ts";
import { hasOwnMessages, leadsTo, traitsOf } from "./traits.ts";
import { once, write } from "./writer.ts";

export function zodFor(use: Use, file: ZodFile): Code {
  switch (use.kind) {
    case "codec":
      return schemaOf(use.model, file);
    case "run":
      return run(use, file);
    case "read": {
      const [last, ...outer] = use.path.toReversed();
      if (last === undefined) return method(schemaOf(use.model, file), "parse", use.input);
      const inherited = outer.find((key) => typeof key === "string" && key in Object.prototype);
      if (inherited)
        inexact(`zod would read the \`${String(inherited)}\` that every object inherits`);
      const object =
        outer.length === 0
          ? use.input
          : helped("descend", use.input, ...outer.toReversed().map(Code.ofKey));
      return readKey(object, last, use.model, file).orUndefined;
    }
    case "write": {
      const json = use.isPlace
        ? write(use.model, use.value, file)
        : once(use.model, use.value, file);
      if (!use.isText) return json;
      const text = Code.call("JSON.stringify", [json]);
      const node = resolved(use.model);
      const isSure =
        node?.kind === "wrapper"
          ? /^(array|dict|list)$/.test(node.name)
          : /^(object|tuple|variant)$/.test(node?.kind ?? "");
      return isSure ? text : ["(", text, " ?? ", Code.literal("null"), ")"];
    }
    case "toAcceptance":
      return helped("toAcceptance", withIssuesOnly(use.model, file));
    case "curried":
      return file.typescript
        ? inexact("the type of `curried` is recodec's own")
        : helped("curried", use.fn);
    case "fail":
      return helped("fail", use.reason);
    case "error":
      if (use.name === "isFailure" && !file.tellsZodErrors)
        return ["(", use.error, " instanceof ", Code.runtime("ZodError"), ")"];
      if (use.name !== "explain") return helped(use.name, use.error);
      return file.hasOwnMessages ? helped("explain", use.error) : z("prettifyError", use.error);
    case "text":
      return helped(use.name === "parseOrThrow" ? "parseJson" : use.name, use.text);
    case "errorClass":
      return helper(use.name);
    case "resultKey":
      return [
        use.name === "ok" ? "success" : "data",
        use.local === undefined ? "" : `: ${use.local}`,
      ];
    case "type":
      if (use.name === "Validation") return helper("Validated");
      return Code.runtime(use.name === "Infer" ? "infer" : "ZodType");
    case "code":
      return use.code;
  }
}

function run(use: Run, file: ZodFile): Code {
  const { runner, model, input, isText } = use;
  if (runner === "decodeOrThrow") {
    const json = isText ? Code.call("JSON.parse", [input]) : input;
    const exception = exceptionOf(use, file);
    if (exception === undefined) return method(schemaOf(model, file), "parse", json);
    return helped("parseOrThrow", schemaOf(model, file), json, exception);
  }
  const exception = (): Code => exceptionOf(use, file) ?? Code.fn(["error"], "error");
  if (runner === "assert") return helped("assertValid", schemaOf(model, file), input, exception());
  const traits = traitsOf(model);
  if (runner === "decode" && use.exception) {
    if (traits.has("throws") || isText || (traits.has("own") && use.exception !== "exceptionOf"))
      inexact("zod could not tell the failures that are handled here from other exceptions");
    return helped(
      "attempt",
      lambda(file, "json", (json) => run({ ...use, runner: "decodeOrThrow", input: json }, file)),
      input,
    );
  }
  if (runner === "decodeOrReject" && traits.has("own"))
    inexact("a ZodError cannot carry an error of yours to the code that throws it");
  const value = withIssuesOnly(model, file);
  const schema = isText ? method(helped("jsonText"), "pipe", value) : value;
  switch (runner) {
    case "decode":
      return method(schema, "safeParse", input);
    case "decodeOrUndefined":
      return [method(schema, "safeParse", input), ".data"];
    case "is":
      return file.typescript
        ? helped("is", schema, input)
        : [method(schema, "safeParse", input), ".success"];
    case "decodeOrReject":
      return helped("parseOrReject", schema, input, exception());
    case "decodeAsValidation":
      return helped("validate", schema, input);
    case "decodeAsPair":
      return helped("parseToPair", schema, input);
    case "decodeAsOutcome":
      return inexact(NO_RECORD);
  }
}

const NO_RECORD =
  "a ZodError does not tell which object lacks a key in the way that `at` of the old error does";

/** The function that makes the exception of a ZodError, or undefined where the ZodError will do. */
function exceptionOf({ exception, model }: Run, file: ZodFile): Code | undefined {
  const givesWay = (name: string): boolean =>
    file.plain &&
    !file.mentions(name) &&
    !file.tellsZodErrors &&
    !hasOwnMessages(model) &&
    takesPlain(file, `a ZodError is thrown in place of an error named "${name}"`);
  switch (exception) {
    case undefined:
    case "exceptionOf":
      if (file.hasCompiledHandlers && file.tellsZodErrors)
        inexact("its error would have to be both ReScript's and no ZodError");
      if (file.hasCompiledHandlers) return helper("rescriptException");
      if (file.tellsZodErrors) return helper("decodeFailure");
      return hasOwnMessages(model) ? helper("explained") : undefined;
    case "redacted":
      if (file.tellsZodErrors)
        return hasDataAsKeys(model)
          ? Code.fn(["error"], helped("decodeFailure", helped("withoutPaths", "error")))
          : helper("decodeFailure");
      return hasDataAsKeys(model) || hasOwnMessages(model) ? helper("withoutPaths") : undefined;
    case "explain":
      return hasOwnMessages(model) ? helper("explain") : Code.runtime("prettifyError");
    case "getOrThrow":
      return helper("syntaxError");
    case "shortDecodingError":
    case "decodingError":
      return givesWay("Decoding error") ? undefined : helper("decodingError");
    case "validationError":
      return givesWay("ValidationError") ? undefined : helper(exception);
    case "structError":
      return helper(exception);
    case "errorRecord":
      return inexact(NO_RECORD);
  }
}

function hasDataAsKeys(model: Model): boolean {
  return leadsTo(model, (it) => it.kind === "wrapper" && /^(dict|entries)$/.test(it.name));
}
