// The ways to run a library's decoder that do more than give its value or throw.
import type * as t from "@babel/types";
import { Unsupported } from "../../../src/findings/unsupported.ts";
import { asArrow, inPlace } from "../../../src/languages/javascript/holes.ts";
import { placeOf, type Located } from "../../../src/languages/javascript/script.ts";
import { descendants, isFunction, keyOf } from "../../../src/languages/javascript/syntax.ts";
import { Code } from "../../../src/model/code.ts";
import { wrap, type Model } from "../../../src/model/model.ts";
import { reaches } from "../../../src/model/properties.ts";
import { copiesArray, givesInput } from "../../../src/model/values.ts";
import { noteUse } from "../../../src/plan/javascript/callers.ts";
import { parameterName } from "./callbacks.ts";
import { UnknownTrait, UnreadableDecoder } from "./causes.ts";
import { resultsOf } from "./choosers.ts";
import { describe } from "./definition.ts";
import { rowOf, type Runner } from "./libraries/library.ts";
import { mayConvert } from "./libraries/opaque.ts";
import { isKeptAndNamed, isReadInPlace, readerOfLacking } from "./result-calls.ts";
import { inputOf, isMovable, keptSilently } from "./sites.ts";
import type { Hook, Translator } from "./translator.ts";

/** A call such as `decoder.decode(json)` or `is(json, struct)`. */
export function runnerCallAt(
  from: Translator,
  node: t.CallExpression,
  hook?: Hook,
): Code | undefined {
  const { script, round } = from;
  const { catalogue } = round;
  const run = catalogue.runOf(script, node);
  if (!run) return runOfLeftDecoder(from, node);
  const { runner, callee } = run;
  const via = isReadInPlace(catalogue, script, node) ? "decode" : runner.via;
  if (via === undefined) return undefined;
  if (!isMovable(from, run)) {
    if (!catalogue.member(script, node.callee)) return undefined;
    throw new Unsupported(
      "a codec would be built before the input is evaluated, and the order may matter. Put the input in a constant first",
    );
  }
  const cause = via === "decode" ? undefined : readerOfLacking(catalogue, script, node);
  if (cause !== undefined)
    throw new Unsupported(`${cause} may read what only the library's Result has`);
  const library = catalogue.libraryOf(script, callee);
  const type = via === "decode" ? undefined : runner.result?.typeName;
  if (library && type && isKeptAndNamed(round, { library, name: type }))
    return keptSilently(from, node);
  const exception = runner.throws ? round.errors.exceptionOf(script, callee, node) : undefined;
  const args = [
    Code.codec(from.applied(run)),
    inputOf(from, run, hook),
    ...(exception ? [exception] : []),
  ];
  return noteUse({ script, node, subject: callee }, inPlace(script, node, Code.runtime(via, args)));
}

/** `is(json, struct)` stays with a struct that stays, which has the finding. */
function runOfLeftDecoder(from: Translator, node: t.CallExpression): Code | undefined {
  const { script, round } = from;
  const member = round.catalogue.member(script, node.callee);
  const decoder = node.arguments[1];
  if (!decoder || !rowOf(member?.library.runners?.functions, member?.name)) return undefined;
  if (from.isDecoder(decoder))
    throw new Unsupported(`${describe(node, script.text)} has no exact counterpart`);
  if (!round.catalogue.anyUse(script, decoder)) throw new UnreadableDecoder(script, decoder);
  return keptSilently(from, node);
}

/** A method such as `decoder.guard`, held as a function. */
export function runnerValueAt(from: Translator, node: t.Node): Code | undefined {
  const { script, round } = from;
  const { callee, runner } = round.catalogue.runnerOf(script, node) ?? {};
  if (!callee || !runner || runner.via === "decodeOrThrow") return undefined;
  const parent = script.parent(node);
  const isCalled = parent?.type === "CallExpression" && parent.callee === node;
  const { via, throws, result } = runner;
  const needsName = via === "is" && script.typescript;
  if (isCalled && result)
    throw new Unsupported(
      "its Result is passed on, taken apart or read before it is tested, and that of a codec has another type",
    );
  if (
    !via ||
    via === "assert" ||
    result?.lacks ||
    isCalled ||
    (needsName && callee.type === "CallExpression")
  )
    throw new Unsupported(
      `${describe(node, script.text)} is used in a way that no function of the runtime allows`,
    );
  if (!from.canHoist(callee, node))
    throw new Unsupported(
      `${describe(node, script.text)} is built from values that may change before it runs`,
    );
  const plain = from.deferred().decoder(callee);
  const codec = Code.codec(runner.checksOnly ? onlyChecking(from, callee, plain, runner) : plain);
  const exception = throws ? round.errors.exceptionOf(script, callee, node) : undefined;
  const json = parameterName("json", [node]);
  const call = Code.runtime(via, [codec, json, ...(exception ? [exception] : [])]);
  const fn = needsName
    ? [
        `(${json}: unknown): ${json} is `,
        Code.runtime("Infer"),
        "<typeof ",
        codec,
        "> =>",
        Code.indented([Code.space, call]),
      ]
    : Code.fn([script.typescript ? `${json}: unknown` : json], call);
  return noteUse({ script, node, subject: callee }, asArrow(script, node, fn));
}

/** The model of a decoder, for a runner that converts nothing and gives the input. */
export function onlyChecking(
  from: Translator,
  decoder: t.Node,
  model: Model,
  { via }: Runner,
): Model {
  const conversion = conversionIn(from, decoder);
  if (conversion)
    throw new UnknownTrait(
      `it passes over the conversion at ${placeOf(conversion.script, conversion.node)}, which a codec always makes`,
    );
  if (reaches(model, mayConvert, false)) {
    const { catalogue, decisions } = from.round;
    const parts = catalogue.partsOf(new Map([[decoder, from.script]]));
    const part = parts.findLast((it) => decisions.unread.has(it.node)) ?? {
      script: from.script,
      node: decoder,
    };
    throw new UnknownTrait(
      `it only checks, and a codec would also run any default or conversion in ${describe(part.node, part.script.text)} at ${placeOf(part.script, part.node)}, which recodec cannot read`,
    );
  }
  return via === "is" || via === "assert" ? model : givingInput(model);
}

/** The model, with the very input as its value. */
export function givingInput(model: Model): Model {
  return givesInput(model) && !copiesArray(model) ? model : wrap("asIs", model);
}

/** A part of a decoder that its library's table lists as `converting`. */
export function conversionIn({ script, round }: Translator, decoder: t.Node): Located | undefined {
  const { catalogue } = round;
  const names = catalogue.libraryOf(script, decoder)?.converting;
  if (!names) return undefined;
  const parts = catalogue.partsOf(new Map([[decoder, script]]));
  // What a parameter holds may be any decoder of the project.
  const isOpen = descendants(decoder).some(
    (it) => catalogue.carrierOf(script, it) ?? catalogue.ownerOf(script, it),
  );
  const everything = (): Located[] =>
    [...catalogue.symbols.scripts].flatMap((home) =>
      home.nodes.map((node) => ({ script: home, node })),
    );
  return (isOpen ? everything() : parts).find(({ script: home, node }) => {
    if (node.type !== "CallExpression") return false;
    const { callee, arguments: args } = node;
    // One that only picks among decoders converts what they do, and they are parts too.
    const picked = args.length === 1 && args[0] && isFunction(args[0]) && resultsOf(args[0]);
    if (picked && picked.every((it) => catalogue.isDecoder(home, it))) return false;
    const name =
      catalogue.member(home, callee)?.name ??
      (callee.type === "MemberExpression" && `.${keyOf(callee)}`);
    return names.includes(name || "") || names.includes(`${name}/${args.length}`);
  });
}
