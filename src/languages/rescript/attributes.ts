import { Code } from "../../model/code.ts";
import type { Attribute, LetBinding, Node } from "./syntax.ts";

/** These tell reanalyze what a function raises, so they go when it does. */
export function isAboutRaising({ name }: Attribute): boolean {
  return /^(raises?|throws?|doesNot(Raise|Throw))$/.test(name.text);
}

/** A doc comment, as the converter from Reason writes it. */
function isDocumentation({ name }: Attribute): boolean {
  return /^(ocaml|res)\.doc$/.test(name.text);
}

/** `@warning` governs the code of a definition, wherever that goes. */
function isAboutWarnings({ name }: Attribute): boolean {
  return /^(ocaml\.)?(warning|warnerror)$/.test(name.text);
}

/** Whether an attribute can go to a definition's successor, and so needs no wrapper to stand on. */
export function isInherited(attribute: Attribute): boolean {
  return isDocumentation(attribute) || isAboutWarnings(attribute);
}

/** The lines above a successor's `let`. Documentation stays with the old name for as long as that does. */
export function inheritedAttributes({ attributes }: LetBinding, keepsName: boolean): Code {
  const inherited = attributes.filter(keepsName ? isAboutWarnings : isInherited);
  return inherited.map((it) => [Code.source(it), Code.newline]);
}

/** Whether genType exports a node to TypeScript. `@@genType` exports all of its file or module. */
export function hasGenType(node: Node): boolean {
  const items = "items" in node ? node.items : [];
  const floating = items.flatMap((it) => (it.kind === "floatingAttribute" ? it.attribute : []));
  return [...node.attributes, ...floating].some(({ name }) => /^gentype(\.as)?$/i.test(name.text));
}
