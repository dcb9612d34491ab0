import { capturedName } from "../../languages/rescript/capture.ts";
import type { Meaning } from "../../languages/rescript/names.ts";
import type { Node } from "../../languages/rescript/syntax.ts";
import { nodeAround, pathText } from "../../languages/rescript/tree.ts";
import { contains } from "../../layout/edit.ts";
import { definitionOf, piecesOf } from "../../model/properties.ts";
import type { Joined } from "../pairing.ts";
import { recursionOf } from "./codecs.ts";
import type { LegacyFunction } from "./front-end.ts";
import type { Imports } from "./imports.ts";
import type { Round } from "./round.ts";

/**
 * Whether the code that a model takes from an encoder means the same in the place of a decoder.
 * `homesOf` gives the decoders into which a name may merge.
 */
export function canMove(
  round: Round,
  encoder: LegacyFunction,
  runs: readonly Pick<Imports, "qualifiers">[],
  decoder: LegacyFunction,
  { models, isWhole }: Joined,
  homesOf: (name: Meaning) => readonly LegacyFunction[],
): boolean {
  const { names, recogniser } = round;
  const { file } = encoder;
  const { source } = round.rewriterOf(file);
  const pieces = piecesOf(models);
  const copies = pieces.filter((it) => it.kind === "source" || it.kind === "successor");
  const holes = copies.flatMap((it) => (it.kind === "source" ? it.holes : []));
  const hasParameter = pieces.some((it) => it.kind === "parameter");
  const targets = new Set(
    pieces.flatMap((it) => (it.kind === "reference" ? definitionOf(it).target : [])),
  );
  const own = copies.filter((it) => contains(encoder.binding, it));
  if (own.length > 0 && encoder.group.parent !== decoder.group.parent) return false;
  // To use a recursive codec or a parameter in one direction would fix its type to that direction.
  const recurs = [encoder, decoder].some((it) => targets.has(round.targetOf(it)));
  const recursion = recursionOf(names, decoder);
  if (hasParameter || (recurs && !(isWhole && recursion === "self"))) return false;
  const inGroup = round.functions.filter((it) => it.group === decoder.group && it !== decoder);
  if (inGroup.some((it) => targets.has(round.targetOf(it)))) return false;

  const there = { file, node: decoder.group };
  return own.every((range) => {
    let isEarly = false;
    const isSettled = (use: Node): boolean => {
      const isReplaced = holes.some((it) => contains(range, it) && contains(it, use));
      if (!contains(range, use) || isReplaced || recogniser.pathOf(use) !== undefined) return true;
      const meaning = names.resolve(file, use);
      const isInside =
        meaning.kind === "definition" &&
        meaning.file === file &&
        contains(encoder.group, meaning.node);
      if (isInside && own.some((it) => contains(it, meaning.node))) return true;
      isEarly ||=
        isInside ||
        homesOf(meaning).some((it) => it.file === file && it.group.start >= decoder.group.start);
      const modules =
        use.kind === "identifier" && runs.map((it) => it.qualifiers.get(use)).find(Boolean);
      return (
        !!modules &&
        names.lookup(file, there.node, "value", [...modules, pathText(use.path)].join(".")) ===
          meaning
      );
    };
    const node = nodeAround(source.tree, range);
    return !capturedName(names, { file, node }, there, isSettled) && !isEarly;
  });
}
