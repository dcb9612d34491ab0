import { Names, type Definition, type Use } from "../../../../src/languages/rescript/names.ts";
import { runtimeNameOf } from "../../../../src/languages/rescript/runtime-calls.ts";
import type { LetSite } from "../../../../src/languages/rescript/site.ts";
import { findAll } from "../../../../src/languages/rescript/tree.ts";
import { contains } from "../../../../src/layout/edit.ts";
import { Code } from "../../../../src/model/code.ts";
import type { Model } from "../../../../src/model/model.ts";
import { piecesOf } from "../../../../src/model/properties.ts";
import { switchOn } from "../../../../src/model/rescript-code.ts";
import type { Convention, LegacyFunction } from "../../../../src/plan/rescript/front-end.ts";
import { planReScript, readersOf } from "../../../../src/plan/rescript/plan.ts";
import type { Round } from "../../../../src/plan/rescript/round.ts";
import type { Project } from "../../../../src/project/project.ts";
import { emptyPlan, type PassContext, type Plan } from "../../../../src/transform/transform.ts";
import { stays, wantsNewForm } from "../../findings.ts";
import { Sketches } from "../sketches.ts";
import { candidatesIn, mayHoldCandidate, type Candidate, type Tagged } from "./definitions.ts";
import { codecOf, groupsOf, type Group } from "./groups.ts";
import type { Style } from "./read-reader.ts";
import { tagReaders } from "./tag-readers.ts";
import { tagWriters } from "./tag-writers.ts";

/** Hand-written readers and writers of tagged arrays in `.res` files. */
export function handWrittenReScript(project: Project, context: PassContext): Plan {
  const files = project.search("rescript", /Json|JSON|Recodec/).filter(mayHoldCandidate);
  if (files.length === 0 && !wantsNewForm(project)) return emptyPlan;
  const names = new Names(project);
  const sketches = new Sketches(names);
  const readerOf = readersOf(project, context, names);
  const candidates = files.flatMap((file) => candidatesIn(sketches, readerOf(file)));
  const isOther = ({ group }: LetSite): boolean =>
    !candidates.some((it) => [it, ...it.pieces].some((site) => site.group === group));
  const unaware = (wantsNewForm(project) ? tagReaders(project, names) : []).filter(isOther);
  const writers = new Map<Tagged, string>();
  const left = new Map<Tagged, string>(
    unaware.map((it) => [
      it,
      "it reads the first item as a tag, and is no variant codec. It rejects a variant in any other form",
    ]),
  );
  const groups = groupsOf(
    project,
    candidates.filter((it) => !context.ignored(it.file, it.group.start)),
    left,
    writers,
  );

  const merges: { encoder: LegacyFunction; decoder: LegacyFunction }[] = [];
  let spent: Round["spent"] = new Map();
  const findFunctions = (round: Round): LegacyFunction[] => {
    const absorbed = absorbPieces(round, groups);
    merges.length = 0;
    spent = round.spent;
    return groups.flatMap((group) => {
      const { home, writer: candidate } = group;
      if (absorbed.has(home.old) || !round.mayReplace(home.file, home.binding)) return [];
      const pieces = home.pieces.filter((it) => absorbed.get(it.old) === group);
      const model = codecOf(group);
      for (const run of group.runs) run.commit(round);
      const decoder = legacyOf(group, home, model, pieces);
      round.recogniser.follow(decoder);
      if (!candidate || candidate === home) return decoder;
      // Its writer needs the codec, even if every use of the reader is evaluated.
      if (spent.has(home.group)) round.decisions.named.add(home.binding);
      if (round.mayReplace(candidate.file, candidate.binding))
        merges.push({ encoder: legacyOf(group, candidate, model, pieces), decoder });
      else left.set(candidate, "the codec of its reader cannot be named where it stands");
      return decoder;
    });
  };
  const pair = (round: Round): void => {
    for (const { encoder, decoder } of merges) round.merge(encoder, decoder);
  };
  const plan =
    groups.length > 0 ? planReScript(project, context, { names, findFunctions, pair }) : emptyPlan;
  const behind = (wantsNewForm(project) ? tagWriters(project, sketches) : []).map(
    (it) => [it, "the encoders that call it choose the tag, and are no variant codecs"] as const,
  );
  const manual = [...left, ...behind]
    .filter(([it]) => !spent.has(it.group) && (wantsNewForm(project) || !usesRuntime(names, it)))
    .map(([it, reason]) => {
      const place = { file: it.file.path, offset: it.group.start, name: it.old.name.text };
      const writer = [...writers].find(([reader]) => reader === it)?.[1];
      if (writer === undefined) return stays(project, place, reason);
      const alone = `its reader \`${place.name}\` cannot become a variant: ${reason}`;
      return {
        ...stays(project, place, `${reason}. Its writer \`${writer}\` stays with it`),
        remainder: stays(project, { ...place, name: writer }, alone).message,
      };
    });
  return { ...plan, observations: [...plan.observations, ...manual] };
}

/** Such code is legacy no longer. That it knows arrays only matters once another form is wanted. */
function usesRuntime(names: Names, { file, binding }: LetSite): boolean {
  return findAll(binding, "identifier").some((it) => runtimeNameOf(names, file, it));
}

/** Removes the definitions that only alternatives name which are now cases, and gives their groups. */
function absorbPieces(round: Round, groups: readonly Group[]): Map<Definition, Group> {
  const { names, context, exposure, decisions } = round;
  const absorbed = new Map<Definition, Group>();
  const replaced: LetSite[] = groups.flatMap(({ home, writer }) => [home, writer ?? home]);
  const isReplaced = ({ file, node }: Use): boolean =>
    replaced.some((it) => it.file === file && contains(it.group, node));
  const lastFirst = (a: LetSite, b: LetSite): number => b.group.start - a.group.start;
  // A piece is named only further down, so its users are settled before it is.
  for (const group of groups.toSorted((a, b) => lastFirst(a.home, b.home))) {
    if (absorbed.has(group.home.old)) continue;
    for (const piece of group.home.pieces.toSorted(lastFirst)) {
      const { file, old } = piece;
      const isWritten = groups.some((it) => it.home.old === old && it.writer);
      const isSpare = names.usesOf(old).every(isReplaced) && piece.group.bindings.length === 1;
      const isPinned = context.ignored(file, piece.group.start) || exposure.reasonToKeep(old);
      if (!isSpare || isWritten || isPinned || absorbed.has(old) || decisions.kept.has(old))
        continue;
      absorbed.set(old, group);
      replaced.push(piece);
    }
  }
  return absorbed;
}

const conventions: Readonly<Record<Style, Convention>> = {
  fails: { failure: "throws", adapter: "fromThrowing", runner: "decodeOrThrow" },
  raises: { failure: "throws", runner: "decodeOrThrow" },
  option: { failure: "option" },
  result: { failure: "result" },
};

function legacyOf(
  { home, reading, writer }: Group,
  candidate: Candidate,
  model: Model,
  absorbs: readonly LetSite[],
): LegacyFunction {
  const { fn, role, context } = candidate;
  const style = role === "reader" ? reading?.style : undefined;
  const [input] = fn?.parameters ?? [];
  const pieces = piecesOf([model]);
  const isOneWay = !writer && pieces.some((it) => it.kind === "map" || context.userCode.has(it));
  const legacy: LegacyFunction = {
    ...candidate,
    direction: role === "reader" ? "decode" : "encode",
    convention: fn ? conventions[style ?? "fails"] : { failure: "codec" },
    lambda: fn,
    parameters: [],
    input,
    form: isOneWay ? "decoder" : "codec",
    recurs: pieces.includes(home.context.self),
    hidesSuccessor: true,
    absorbs,
    // The wrapper builds the user's own Error, and only if some caller reads it.
    migration: { keepsMessagesIn: style === "result" ? "wrapper" : undefined },
    read: () => model,
  };
  if (!reading || !input || (style !== "option" && style !== "result")) return legacy;
  // A failure that is no exception is the wrapper's to word.
  const json =
    context.w.names.definitionAt(candidate.file, input.pattern, "value")?.name.text ?? "json";
  const value = json === "value" ? "decoded" : "value";
  const arms = [
    { pattern: `Ok(${value})`, body: `${style === "option" ? "Some" : "Ok"}(${value})` },
    { pattern: "Error(_)", body: reading.refusal.code },
  ];
  return { ...legacy, wrapperBody: (it) => switchOn(Code.runtime("decode", [it, json]), arms) };
}
