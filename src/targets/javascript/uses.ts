// Every place where a file uses recodec's runtime, as plain data.
import type * as t from "@babel/types";
import { attempt, Unsupported } from "../../findings/unsupported.ts";
import { nameApart } from "../../languages/javascript/holes.ts";
import type { Script } from "../../languages/javascript/script.ts";
import { descendants, keyOf, rangeOf } from "../../languages/javascript/syntax.ts";
import { exceptionMakers, type Run, type Runner, type Use } from "../../model/use.ts";
import { keyIn, Operands, sourceOf } from "./operands.ts";
import type { Place, RuntimeReader } from "./reader.ts";
import { readerMember, readerOf, RuntimeNames } from "./runtime-names.ts";

export interface Site extends Place {
  readonly use: Use | Unsupported;
}

const runners: readonly Runner[] = [
  "decode",
  "decodeOrThrow",
  "decodeOrReject",
  "decodeOrUndefined",
  "decodeAsValidation",
  "decodeAsPair",
  "decodeAsOutcome",
  "is",
  "assert",
];

/** The exports by which a handler tells one kind of error from another. */
const forHandlers =
  /^(DecoderError|decoderError|decoderErrorOf|repr|ErrorRecord|isErrorRecord|DecodeFailure|ParseFailure|messageOf|bsJsonError\w*|wrappingErrors)$/;

/** A use that has to stay, and all that may throw into its handler with it. */
export class HandlerDependence extends Unsupported {}

/** Why there is no counterpart, for the other exports that a migration writes. */
const reasons: readonly (readonly [RegExp, string])[] = [
  [/^(toDecoder|bridge|Exn)$/, "it works together with code that stays on the old library"],
  [
    /^(decodeFlat|fromResult|withMessage)$/,
    "its callers get an error with a path, a message and a value, which a ZodError lacks",
  ],
  [
    /^(stored[A-Z]\w*|plainOption|serialize)$/,
    "zod cannot read or write the layout that ReScript's `serializeExn` stores",
  ],
];

export function sitesOf(reader: RuntimeReader, script: Script): Site[] {
  const names = RuntimeNames.of(script);
  const sites: Site[] = [];
  const add = (node: t.Node, read: () => Use): void => {
    sites.push({ script, node, use: attempt(read) });
  };
  for (const node of script.nodes) {
    if (reader.absorbed.has(node)) continue;
    const name = names.mentions.get(node);
    const method = node.type === "CallExpression" ? readerMember(script, node.callee) : undefined;
    if (reader.makesCodec(script, node))
      add(node, () => ({ kind: "codec", model: reader.modelOf(script, node) }));
    else if (node.type === "CallExpression" && (method ?? names.called(node)) !== undefined) {
      const called = method ?? names.called(node) ?? "";
      const operands = new Operands(reader, script, node, called);
      reader.absorbed.add(node.callee);
      if (node.callee.type === "MemberExpression") reader.absorbed.add(node.callee.object);
      const statement = called === "fail" ? plainThrow(script, node) : undefined;
      if (statement)
        add(statement, () => ({
          kind: "code",
          code: ["throw ", sourceOf(operands.node(0)), script.style.semicolon],
        }));
      else if (called === "decode" || called === "decodeString")
        sites.push(...resultSites(operands, called));
      else add(node, () => (method ? readerCall(operands, called) : callOf(operands, called)));
    } else if (name !== undefined) add(node, () => typeUse(script, node, name));
    else if (readerMember(script, node) === "json" && node.type === "MemberExpression") {
      reader.absorbed.add(node.object);
      add(node, () => ({ kind: "code", code: inputName(script, node.object) }));
    } else if (node.type === "Identifier" && readerOf(script, node)) {
      const isDeclared = script.binding(node)?.identifier === node;
      add(node, () =>
        isDeclared
          ? { kind: "code", code: inputName(script, node) }
          : refuse("the input of a reader is passed on"),
      );
    }
  }
  return sites;
}

function refuse(reason: string): never {
  throw new Unsupported(reason);
}

function unknown(name: string): never {
  if (forHandlers.test(name))
    throw new HandlerDependence(
      "a handler in the project knows the old library's error by its class or its fields, which a ZodError lacks",
    );
  const reason = reasons.find(([names]) => names.test(name))?.[1];
  return refuse(
    reason ?? (name === "" ? "the whole runtime is passed on" : `zod has nothing like \`${name}\``),
  );
}

/** The name that the input of a reader gets, once it is the JSON itself. */
export function inputName(script: Script, id: t.Node): string {
  const fn = readerOf(script, id) ?? id;
  const own = script.binding(id);
  const outer = descendants(fn).filter((it) => {
    const other = it.type === "Identifier" ? readerOf(script, it) : undefined;
    return (
      other !== undefined && script.binding(it) !== own && rangeOf(other).start < rangeOf(fn).start
    );
  });
  const variables = descendants(fn).filter(
    (it) => script.isVariable(it) && script.binding(it) !== own,
  );
  return nameApart(
    "json",
    ...variables.map((it) => script.slice(it)),
    ...outer.map((it) => inputName(script, it)),
  );
}

/** The statement `return fail(new Error())`, which is a plain `throw` once failures are thrown. */
function plainThrow(script: Script, call: t.CallExpression): t.Node | undefined {
  const statement = script.parent(call);
  const isStatement =
    statement?.type === "ReturnStatement" || statement?.type === "ExpressionStatement";
  return isStatement && call.arguments[0]?.type === "NewExpression" ? statement : undefined;
}

function readerCall(o: Operands, name: string): Use {
  const { callee } = o.call;
  const input = inputName(o.script, callee.type === "MemberExpression" ? callee.object : callee);
  if (name === "fail") return { kind: "fail", reason: sourceOf(o.node(0)) };
  if (name === "read")
    return {
      kind: "read",
      model: o.codec(0),
      input: o.has(1) ? sourceOf(o.node(1)) : input,
      path: [],
    };
  if (name !== "field" && name !== "at") return unknown(name);
  return {
    kind: "read",
    model: o.codec(1),
    input,
    path: name === "at" ? o.path(0) : [keyIn(o.node(0))],
  };
}

function callOf(o: Operands, name: string): Use {
  const { script, reader } = o;
  const names = RuntimeNames.of(script);
  const runner = runners.find((it) => it === name);
  if (runner) {
    const maker = o.has(2)
      ? (names.mentions.get(o.node(2)) ??
        names.called(o.node(2)) ??
        o.refuse("a function of the error"))
      : undefined;
    const exception =
      maker === undefined
        ? undefined
        : (exceptionMakers.find((it) => it === maker) ?? unknown(maker));
    if (exception) reader.absorbed.add(o.node(2));
    return { ...runOf(o, runner), exception };
  }
  switch (name) {
    case "getOrThrow": {
      const inner = o.node(0);
      const called = names.called(inner);
      if (inner.type !== "CallExpression" || (called !== "decode" && called !== "decodeString"))
        return called ? unknown(called) : o.refuse("a Result that is made elsewhere");
      reader.absorbed.add(inner).add(inner.callee);
      const run = runOf(new Operands(reader, script, inner, called), "decodeOrThrow");
      return { ...run, isText: called === "decodeString", exception: "getOrThrow" };
    }
    case "encode":
    case "encodeString": {
      const value = o.node(1);
      const isPlace = (it: t.Node): boolean =>
        it.type === "Identifier" ||
        (it.type === "MemberExpression" && !it.computed && isPlace(it.object));
      return {
        kind: "write",
        model: o.codec(0),
        value: sourceOf(value),
        isPlace: isPlace(value),
        isText: name === "encodeString",
      };
    }
    case "fail":
      return { kind: "fail", reason: sourceOf(o.node(0)) };
    case "parseOrThrow":
    case "parseOrUndefined":
      if (o.has(1)) o.refuse("a function of the error");
      return { kind: "text", name, text: sourceOf(o.node(0)) };
    case "explain": {
      // A thrown failure has its error under a key, and a ZodError is its own.
      const error = o.node(0);
      const holder =
        error.type === "MemberExpression" && keyOf(error) === "error" ? error.object : undefined;
      const binding = script.binding(holder);
      const isThrown =
        binding &&
        script.references(binding).some((it) => names.called(script.parent(it)) === "isFailure");
      return { kind: "error", name, error: sourceOf(isThrown && holder ? holder : error) };
    }
    case "isFailure":
    case "isParseFailure":
      return { kind: "error", name, error: sourceOf(o.node(0)) };
    case "toAcceptance":
      return { kind: "toAcceptance", model: o.codec(0) };
    case "curried":
      return { kind: "curried", fn: sourceOf(o.node(0)) };
    default:
      return unknown(name);
  }
}

function runOf(o: Operands, runner: Runner): Run {
  const [type] = o.call.typeParameters?.params ?? [];
  const model = o.codec(0);
  return {
    kind: "run",
    runner,
    model: type ? { kind: "cast", item: model, type: sourceOf(type) } : model,
    input: sourceOf(o.node(1)),
  };
}

/** A call that gives a Result, and each read of that Result. */
function resultSites(o: Operands, name: "decode" | "decodeString"): Site[] {
  const { script, call, reader } = o;
  const names = RuntimeNames.of(script);
  const holder = script.parent(call);
  const isBare =
    holder?.type === "VariableDeclarator" &&
    holder.id.type === "Identifier" &&
    !holder.id.typeAnnotation;
  const binding = isBare ? script.binding(holder.id) : undefined;
  const reads = (binding?.constant ? script.references(binding) : [call]).map((it) =>
    script.parent(it),
  );
  const others: Site[] = [];
  const takers = new Set<string>();
  const rename = (node: t.Node, key: string | undefined, local?: string): void => {
    if (key !== "ok" && key !== "value")
      refuse(
        key === "error"
          ? "the error of its Result is read, and a ZodError has other fields"
          : "its Result is passed on, and that of zod has other keys",
      );
    others.push({ script, node, use: { kind: "resultKey", name: key, local } });
  };
  const use = attempt((): Use => {
    for (const read of reads) {
      const taken = read && script.parent(read);
      const taker = names.called(taken);
      if (read?.type === "VariableDeclarator" && read.id.type === "ObjectPattern")
        for (const it of read.id.properties) {
          const isShort =
            it.type === "ObjectProperty" && it.shorthand && it.value.type === "Identifier";
          if (it.type !== "ObjectProperty" || (it.shorthand && !isShort)) rename(it, undefined);
          else rename(isShort ? it : it.key, keyOf(it), isShort ? keyOf(it) : undefined);
        }
      else if (read?.type !== "MemberExpression" || read.computed) rename(call, undefined);
      else if (keyOf(read) !== "error" || taken?.type !== "CallExpression" || taker === undefined)
        rename(read.property, keyOf(read));
      else if (!exceptionMakers.some((it) => it === taker)) unknown(taker);
      else {
        takers.add(taker);
        if (taker === "explain") continue;
        // The Result then holds the exception itself.
        reader.absorbed.add(taken).add(taken.callee);
        others.push({ script, node: taken, use: { kind: "code", code: sourceOf(read) } });
      }
    }
    if (takers.size > 1)
      refuse("the error of its Result is used in two ways, of which zod can serve one");
    const exception = exceptionMakers.find((it) => it !== "explain" && takers.has(it));
    return { ...runOf(o, "decode"), isText: name === "decodeString", exception };
  });
  return [{ script, node: call, use }, ...others];
}

function typeUse(script: Script, node: t.Node, name: string): Use {
  if (name === "ValidationError" || name === "StructError") return { kind: "errorClass", name };
  if (script.parent(node)?.type !== "TSTypeReference") return unknown(name);
  if (name === "Infer" || name === "Validation") return { kind: "type", name };
  return /^(Codec|Decoder|Encoder|Exact)$/.test(name)
    ? { kind: "type", name: "Codec" }
    : unknown(name);
}
