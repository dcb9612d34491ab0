import { Unsupported } from "../../findings/unsupported.ts";
import { Code } from "../../model/code.ts";
import type { Model } from "../../model/model.ts";
import { pipe } from "../../model/rescript-code.ts";
import type { SuryFile } from "./file.ts";
import type { LocalName } from "./local/index.ts";
import { mayThrow, writesAsJson } from "./properties.ts";
import { schemaOf } from "./schema.ts";

/** A use of the runtime that builds no codec. */
export interface Operation {
  /** As module `Recodec` has it, or `RecodecResult.name`. */
  readonly name: string;
  /** The codec that it runs. */
  readonly model?: Model | undefined;
  /** Its other arguments, in order. */
  readonly args: readonly Code[];
  /** The first of those reads well in front of `->`. */
  readonly pipes?: boolean;
  /** The first of those has constructors or labels that only the codec's type tells apart. */
  readonly needsType?: boolean;
  /** A handler would notice if its exception were of another kind. */
  readonly isWatched?: boolean;
}

const locals: Readonly<Record<string, LocalName>> = {
  fail: "fail",
  explain: "explain",
  explainWithoutValues: "explainWithoutValues",
  "Exn.DecodeFailure": "failure",
  parse: "parseJson",
  parseOrNone: "parseOrNone",
  getOrThrow: "getOrThrow",
  serializeOrThrow: "serialize",
  bridgeFlat: "bridgeFlat",
  fromPair: "fromPair",
  oneOf: "firstOf",
  at: "atKeys",
  defer: "defer",
  objectOrEmpty: "objectOrEmpty",
  "RecodecResult.fromOption": "okOr",
  "RecodecResult.toOption": "toOption",
  "RecodecResult.orElse": "orElse",
  "RecodecResult.getOrElse": "getOrElse",
  "RecodecResult.traverse": "traverse",
};

const standard: Readonly<Record<string, string>> = {
  jsonArray: "JSON.Array",
  "RecodecResult.mapError": "Result.mapError",
  "RecodecResult.all": "Result.all",
  "RecodecResult.all2": "Result.all2",
  "RecodecResult.all3": "Result.all3",
};

export function operationCode(operation: Operation, file: SuryFile): Code {
  const { name, model, args, isWatched } = operation;
  const [first = "", second = ""] = args;
  if (model) return running(operation, model, file);
  const local = locals[name];
  const callee = local ? file.local(local) : standard[name];
  if (callee) {
    const code = file.standard(callee);
    return operation.pipes && args.length === 1 && local
      ? pipe(first, code)
      : Code.call(code, args);
  }
  const flat = (key: string): Code => [file.call("flatError", first), `["${key}"]`];
  switch (name) {
    case "parseOrThrow":
      return Code.call(
        isWatched ? file.local("parseOrFail") : file.standard("JSON.parseOrThrow"),
        args,
      );
    case "Flat.message":
      return flat("message");
    case "Flat.path":
      return flat("path");
    case "Flat.value":
      return flat("value");
    case "Flat.decodeError":
      return file.call("errorOf", ...(args[2] ? [["~path=", args[2]]] : []), first, second);
    case "Flat.error":
      return Code.call("Error", [operationCode({ name: "Flat.decodeError", args }, file)]);
    case "jsonNull":
      return file.standard("JSON.Null");
    case "jsonObject":
      return Code.call(file.standard("JSON.Object"), [
        Code.call(file.standard("Dict.fromArray"), args),
      ]);
    case "configure":
      return "()";
    default:
      throw new Unsupported(`Sury has no counterpart of \`${name}\``);
  }
}

function running(operation: Operation, model: Model, file: SuryFile): Code {
  const { name, args, pipes } = operation;
  const [data = "", path = ""] = args;
  const writes = name === "encode" || name === "encodeString";
  const schema = schemaOf(model, { file, writes });
  const throws = file.surroundings.throws && mayThrow(model);
  const apply = (callee: string, ...rest: readonly Code[]): Code =>
    pipes ? pipe(data, Code.call(callee, rest)) : Code.call(callee, [data, ...rest]);
  switch (name) {
    case "decode":
    case "decodeFlat":
      return apply(throws ? file.local("attempt") : "S.parseAsResult", ["~to=", schema]);
    case "decodeOrThrow":
      return apply(throws ? file.local("parseOrRethrow") : "S.parseOrThrow", ["~to=", schema]);
    case "decodeString":
      return apply(file.local("parseText"), ["~to=", schema]);
    case "read":
    case "readAt":
      if (throws && operation.isWatched)
        throw new Unsupported(
          "its handler would see Sury's error in place of the exception of a codec",
        );
      if (name === "read") return apply("S.parseOrThrow", ["~to=", schema]);
      return apply(file.local("readAt"), path, schema);
    case "encode":
    case "encodeString": {
      if (operation.needsType || !writesAsJson(model, file.surroundings.plain))
        return file.call(name === "encode" ? "toJson" : "toJsonString", schema, data);
      const json = apply("S.convertOrThrow", ["~from=", schema], "~to=S.json");
      return name === "encode" ? json : Code.call(file.standard("JSON.stringify"), [json]);
    }
    default:
      throw new Unsupported(`Sury has no counterpart of \`${name}\``);
  }
}

/** A type of the runtime's, with the type that is its first argument. */
export function typeCode(name: string, value: Code, file: SuryFile): Code {
  const json = file.standard("JSON.t");
  const result = ["result<", value, ", S.error>"];
  const types: Readonly<Record<string, Code>> = {
    t: ["S.t<", value, ">"],
    error: "S.error",
    input: json,
    "Flat.decodeError": "S.error",
    "Flat.result": result,
    "Flat.decoder": [json, " => ", result],
    "Flat.encoder": [value, " => ", json],
    "Flat.codec": ["(", value, " => ", json, ", ", json, " => ", result, ")"],
  };
  const code = types[/^(codec|decoder|encoder)$/.test(name) ? "t" : name];
  if (code === undefined) throw new Unsupported(`Sury has no counterpart of the type \`${name}\``);
  return code;
}

export const failureName = "S.Exn";

/** The pattern for a failure to decode, with one for its message. */
export function failurePattern(message: Code | undefined): Code {
  if (message === undefined) return "S.Exn(_)";
  return ["S.Exn({message", message === "message" ? "" : [": ", message], "})"];
}
