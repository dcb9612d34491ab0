import type { Observation } from "../../../src/findings/finding.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { rangeOf } from "../../../src/languages/javascript/syntax.ts";
import { nameOfFunction } from "../../../src/languages/javascript/top-level.ts";
import type { Recogniser } from "./recogniser.ts";

/** A finding for each static method that decodes. No constant can take the place of one. */
export function staticDecoders(recogniser: Recogniser, script: Script): Observation[] {
  return script.nodes.flatMap((node): Observation[] => {
    if (node.type !== "ClassMethod" || !node.static || !recogniser.decodes(script, node)) return [];
    const name = nameOfFunction(script, node);
    const subject = typeof name === "string" ? `\`${name}\`` : "This code";
    const message = `${subject} stays, because it is a method. Move its body into a function.`;
    return [
      { file: script.file.path, offset: rangeOf(node).start, rule: "throwing-decoder", message },
    ];
  });
}
