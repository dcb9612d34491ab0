import { Unsupported } from "../../../src/findings/unsupported.ts";
import { FIXED_MODULE } from "../../../src/languages/rescript/exposure.ts";
import { canBeConstant } from "../../../src/languages/rescript/generality.ts";
import { Names, type Definition } from "../../../src/languages/rescript/names.ts";
import { Code } from "../../../src/model/code.ts";
import type { Model } from "../../../src/model/model.ts";
import { subjectOf } from "../../../src/model/naming.ts";
import { finding, stays } from "../../../src/plan/findings.ts";
import { callback } from "../../../src/plan/rescript/codecs.ts";
import { siteOf } from "../../../src/plan/rescript/decisions.ts";
import type { LegacyFunction } from "../../../src/plan/rescript/front-end.ts";
import { planReScript } from "../../../src/plan/rescript/plan.ts";
import type { Rewriter } from "../../../src/plan/rescript/rewriter.ts";
import type { Round } from "../../../src/plan/rescript/round.ts";
import type { Project } from "../../../src/project/project.ts";
import { emptyPlan, type PassContext, type Plan } from "../../../src/transform/transform.ts";
import { ONLY_THROUGH_USERS } from "../wording.ts";
import { straySwitches, type Decoder } from "./definitions.ts";
import { discover, seedsOf } from "./discover.ts";
import { Reading } from "./reading.ts";

/** Hand-written decoders in `.res` files that test JSON and raise exceptions of their own. */
export function rescriptPass(project: Project, context: PassContext): Plan {
  const seeds = seedsOf(project);
  if (seeds.length === 0) return emptyPlan;
  const names = new Names(project);
  const all = discover(project, names, seeds);
  const found = all.filter((it) => !context.ignored(it.file, it.group.start));
  const obstacles = new Map(found.map((it) => [it, obstacleTo(names, it)]));

  const findFunctions = (round: Round): LegacyFunction[] => {
    for (const file of seeds) {
      for (const node of straySwitches(
        names,
        file,
        all.filter((it) => !it.isIndirect),
      )) {
        const message =
          "This `switch` checks JSON and raises. Move it into a function that takes only the JSON, and run again.";
        if (!context.ignored(file, node.start))
          round.findings.add(finding(siteOf(file, node), "throwing-decoder", message));
      }
    }
    const replaced = new Map<Definition, Decoder>();
    // A decoder can use only those before it, so each is read when all that it uses is known.
    return found.flatMap((decoder) => {
      const { file, group, old, binding } = decoder;
      const w = round.rewriterOf(file);
      const stay = (why: Unsupported): [] => {
        if (!round.spent.has(group) && !decoder.isIndirect)
          w.report(stays(w.site(group), old.name.text, why, "throwing-decoder"));
        return [];
      };
      const obstacle = obstacles.get(decoder);
      if (obstacle) return stay(obstacle);
      if (!round.mayReplace(file, binding)) return [];
      const legacy = legacyOf(w, decoder, () => modelOfDecoder(new Reading(w, decoder, replaced)));
      const uses = round.recogniser.follow(legacy);
      replaced.set(old, decoder);
      if (round.targetOf(legacy).model) return legacy;
      replaced.delete(old);
      for (const { node } of uses) round.recogniser.functions.delete(node);
      if (decoder.key) return [];
      const kind = decoder.parse ? "parses its text itself" : "is recursive";
      return stay(new Unsupported(`it ${kind}, and no combinators do just what it does`));
    });
  };
  return planReScript(project, context, { names, findFunctions });
}

function obstacleTo(names: Names, { group, old, key }: Decoder): Unsupported | undefined {
  if (group.bindings.length > 1 || (group.recursive && key))
    return new Unsupported(key ? "it is a recursive helper" : "it is one of a recursive group");
  if (names.isInFixedModule(old)) return new Unsupported(FIXED_MODULE);
  const reason = "a constant may not be able to have its type. Write down the type of its result";
  return key || canBeConstant(names, old) ? undefined : new Unsupported(reason);
}

/** Undefined for a keyed helper, a function of text or a recursive decoder that combinators cannot say. */
function modelOfDecoder(reading: Reading): Model | undefined {
  const { w, decoder } = reading;
  const { binding, lambda: fn, key } = decoder;
  const declared =
    binding.type && binding.type.kind !== "functionType" ? undefined : reading.whole();
  // A function that only hands its JSON on is a caller.
  if (decoder.isIndirect)
    return declared && declared.kind !== "reference" && declared.kind !== "map"
      ? declared
      : undefined;
  if (declared || key || decoder.parse || decoder.group.recursive) return declared;
  const { type } = binding;
  const code = type ? ["(", w.code(fn), ": ", w.code(type), ")"] : callback(w, fn);
  return { kind: "fromGuard", code, isTyped: true };
}

function legacyOf(w: Rewriter, decoder: Decoder, read: LegacyFunction["read"]): LegacyFunction {
  const { old, lambda: fn, input, key, parse } = decoder;
  const bare = old.name.text.replace(/^(get|as|to)(?=[A-Z])|Exn$/g, "").replace(/^fromJson$/, "");
  const legacy: LegacyFunction = {
    ...decoder,
    direction: "decode",
    convention: { failure: "throws", adapter: "fromGuard", runner: "decodeOrThrow" },
    parameters: [],
    input: fn.parameters[key ? 1 - key.index : 0],
    subject: subjectOf(bare),
    read,
  };
  if (parse) {
    return {
      ...legacy,
      convention: { failure: "throws" },
      hidesSuccessor: true,
      migration: { obstacle: "it takes text, and only its checks became a codec" },
      wrapperBody: (codec) => Code.runtime("decodeOrThrow", [codec, w.code(parse)]),
    };
  }
  if (!key) return legacy;
  // A keyed helper's successor reads the value at the key, and takes the key if an error names it.
  const takesKey = w.names.usesOf(key.definition).length > 1;
  const dictionary = Code.call(w.standard("Js.Json.object_"), [input.name.text]);
  const path = `[${key.definition.name.text}]`;
  return {
    ...legacy,
    convention: { failure: "throws" },
    parameters: takesKey ? fn.parameters.slice(key.index, key.index + 1) : [],
    hidesSuccessor: true,
    migration: { parameters: 0, obstacle: ONLY_THROUGH_USERS },
    wrapperBody: (codec) =>
      Code.runtime("decodeOrThrow", [Code.runtime("at", [path, codec]), dictionary]),
  };
}
