import type { Attribute, Node } from "./syntax.ts";

/** These tell reanalyze what a function raises, so they go when it does. */
export function isAboutRaising({ name }: Attribute): boolean {
  return /^(raises?|throws?|doesNot(Raise|Throw))$/.test(name.text);
}

/** A doc comment, as the converter from Reason writes it. */
export function isDocumentation({ name }: Attribute): boolean {
  return /^(ocaml|res)\.doc$/.test(name.text);
}

/** Whether genType exports a node to TypeScript. `@@genType` exports all of its file or module. */
export function hasGenType(node: Node): boolean {
  const items = "items" in node ? node.items : [];
  const floating = items.flatMap((it) => (it.kind === "floatingAttribute" ? it.attribute : []));
  return [...node.attributes, ...floating].some(({ name }) => /^gentype(\.as)?$/i.test(name.text));
}
