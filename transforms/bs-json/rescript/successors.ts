import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { callbackCall, identifier, lambda } from "../../../src/languages/rescript/compose.ts";
import { inheritedAttributes } from "../../../src/languages/rescript/attributes.ts";
import type { Let, LetBinding, Parameter, Type } from "../../../src/languages/rescript/syntax.ts";
import { childrenOf } from "../../../src/languages/rescript/tree.ts";
import type { Substitution } from "../../../src/layout/verbatim.ts";
import type { Model } from "../../../src/model/model.ts";
import { formOf } from "../../../src/model/properties.ts";
import { withoutRequired } from "../../../src/model/record.ts";
import { codecOf } from "./codecs.ts";
import { annotated } from "./conversion.ts";
import type { Decoder } from "./definitions.ts";
import { lambdaModel } from "./functions.ts";
import { recursionOf } from "./references.ts";
import type { Rewriter } from "./rewriter.ts";
import { declaredBy, decodedTypeOf, decoderType, successorType } from "./signatures.ts";
import { wrapper } from "./wrappers.ts";

const { hardline, join } = builders;

/** The type that was written for what a decoder gives. */
function decodedType(w: Rewriter, decoder: Decoder): Type | undefined {
  const { binding, input } = decoder;
  const returned = decoder.lambda?.returnType;
  if (returned) return input ? returned : decodedTypeOf(w.survey, returned);
  return binding.type && declaredBy(w.survey, decoder, binding.type)?.decoded;
}

export function readDecoder(w: Rewriter, decoder: Decoder): Model {
  const { input, body } = decoder;
  return input ? lambdaModel(w, input, body, decodedType(w, decoder)) : codecOf(w, body, "decode");
}

/** A `let` of decoders, of a merged encoder, or of either in a signature. */
export function rewriteDeclaration(w: Rewriter, group: Let): Substitution[] | undefined {
  const { round } = w;
  const [first] = group.bindings;
  const whole = (doc: Doc): Substitution[] => [{ start: group.start, end: group.end, doc }];
  const entry = first && round.entries.get(first);
  if (first?.type && entry) {
    const type = successorType(w, entry, first.type, round.merging.isTwoWay(entry));
    const old = round.decisions.wrappers.has(entry.old)
      ? [hardline, w.copyRange(group, childrenOf(first))]
      : "";
    return whole([
      inheritedBy(w, entry, first),
      `let ${identifier(round.successorOf(entry))}: `,
      type,
      old,
    ]);
  }
  const encoder = first && round.merging.rewrite(w, first);
  if (encoder !== undefined) return whole(encoder);

  const decoders = group.bindings.flatMap((binding) => round.byBinding.get(binding) ?? []);
  if (decoders.length === 0) return undefined;
  const wrappers = decoders.flatMap((it) =>
    round.decisions.wrappers.has(it.old) ? [wrapper(w, it)] : [],
  );
  return decoders.map((decoder, index) => {
    const keyword = index > 0 ? "and " : recursionOf(w, decoder) === "group" ? "let rec " : "let ";
    const after = index === decoders.length - 1 ? wrappers : [];
    const { start, end } = decoder.binding;
    const docs = inheritedBy(w, decoder, decoder.binding);
    return {
      start,
      end,
      doc: join([hardline, hardline], [[docs, keyword, successor(w, decoder)], ...after]),
    };
  });
}

function inheritedBy(w: Rewriter, { old }: Decoder, binding: LetBinding): Doc {
  return inheritedAttributes(w.source, binding, w.round.decisions.wrappers.has(old));
}

function successor(w: Rewriter, decoder: Decoder): Doc {
  const { binding, parameters, input, old, codecParameters } = decoder;
  const model = w.round.modelOf(decoder) ?? readDecoder(w, decoder);
  const name = identifier(w.round.successorOf(decoder));
  w.tally.definition(
    binding,
    `\`${old.name.text}\` becomes the ${formOf(model)} \`${name}\`.`,
    model,
  );
  w.tally.swallowed(binding, model);

  const recursion = recursionOf(w, decoder);
  const codec =
    recursion === "self"
      ? callbackCall(w.name("recursive"), [], name, w.print(model))
      : w.print(model);
  const twoWay = w.round.merging.isTwoWay(decoder);
  // A function in the model states the type itself, where it also tells whose labels a record has.
  const isStated = input && statesItsType(model);
  const decoded = isStated ? undefined : decodedType(w, decoder);
  const type = decoded ? [": ", decoderType(w, decoded, twoWay)] : "";
  if (parameters.length === 0 && recursion !== "group") return [name, type, " = ", codec];

  const printParameter = (it: Parameter): Doc => {
    const item = codecParameters.has(it) && it.type && decodedTypeOf(w.survey, it.type);
    return item
      ? w.replacing(new Map([[it.type, decoderType(w, item)]]), () => w.copy(it))
      : w.copy(it);
  };
  const head = w.parameterList(parameters, undefined, printParameter);
  if (binding.type)
    return [
      name,
      ": ",
      successorType(w, decoder, binding.type, twoWay),
      " = ",
      lambda(head, codec),
    ];
  const isBare =
    parameters.length === 1 && w.source.slice(parameters[0] ?? binding).search(/[~:({]/) === -1;
  return [name, " = ", lambda(decoded && isBare ? ["(", head, ")", type] : [head, type], codec)];
}

function statesItsType(model: Model): boolean {
  if (model.kind === "object") return model.annotation !== undefined;
  if (model.kind === "at") return statesItsType(withoutRequired(model.item));
  return (
    model.kind === "reader" ||
    ("code" in model && typeof model.code === "function" && annotated.has(model.code))
  );
}
