import type { Site } from "../../../src/languages/rescript/site.ts";
import { Unsupported } from "../../../src/findings/unsupported.ts";
import type { Attribute, Expression, Node } from "../../../src/languages/rescript/syntax.ts";
import { ancestorsOf, findAll, is, pathText } from "../../../src/languages/rescript/tree.ts";
import type { Direction } from "../../../src/model/model.ts";
import type { SourceFile } from "../../../src/project/project.ts";
import { directions } from "../functions.ts";
import { families, type Family } from "../releases.ts";

export interface Annotation {
  readonly family: Family;
  readonly directions: readonly Direction[];
}

export function familyOf(attribute: Attribute): Family | undefined {
  const [head] = attribute.name.text.split(".");
  return families.find((family) => family === head);
}

/** The attributes of either library, at or below a node. */
export function attributesIn(node: Node): Attribute[] {
  return findAll(node, "attribute").filter(familyOf);
}

/** What `@decco`, `@spice.decode` and their like on a type ask for. */
export function annotationOf(node: Node): Annotation | undefined {
  const has = (name: string): boolean => node.attributes.some((it) => it.name.text === name);
  for (const family of families) {
    const asked = directions.filter((direction) => has(family) || has(`${family}.${direction}`));
    if (asked.length > 0) return { family, directions: asked };
  }
  return undefined;
}

/** The node that each attribute must be on for the PPX to read it. */
function placesOf(family: Family): Record<string, readonly Node["kind"][]> {
  return {
    [family]: ["typeDeclaration"],
    [`${family}.decode`]: ["typeDeclaration"],
    [`${family}.encode`]: ["typeDeclaration"],
    [`${family}.key`]: ["fieldDeclaration"],
    [`${family}.default`]: ["fieldDeclaration"],
    [`${family}.codec`]: ["typeReference"],
    ...(family === "spice" && { "spice.as": ["constructorDeclaration", "tagDeclaration"] }),
  };
}

export function isKnown(attribute: Attribute): boolean {
  return families.some((family) => Object.hasOwn(placesOf(family), attribute.name.text));
}

/** Throws at the first attribute in a declaration that the PPX would not act on. */
export function checkAttributes({ node }: Site, family: Family): void {
  const places = placesOf(family);
  for (const attribute of attributesIn(node)) {
    const { text } = attribute.name;
    if (!Object.hasOwn(places, text)) {
      throw new Unsupported(`\`@${text}\` is not an attribute of ${family}`);
    }
    if (!places[text]?.some((kind) => kind === attribute.parent?.kind)) {
      throw new Unsupported(`\`@${text}\` stands where ${family} ignores it`);
    }
  }
}

/** The expression in an attribute such as `@spice.key("id")`, if the node has that attribute. */
export function payloadOf({ file, node }: Site, name: string): Site<Expression> | undefined {
  const attribute = node.attributes.find((it) => it.name.text === name);
  if (!attribute) return undefined;
  const [payload, ...others] = attribute.payload;
  if (others.length > 0 || !isValue(payload)) {
    throw new Unsupported(`\`@${name}\` does not hold one expression`);
  }
  return { file, node: payload };
}

function isValue(node: Node | undefined): node is Expression {
  return node !== undefined && !/(Type|Pattern)$|^(type|let|open|module)/.test(node.kind);
}

/** The PPXs tell an option by its spelling. */
export function isOption(type: Node | undefined): boolean {
  return is(type, "typeReference") && pathText(type.path) === "option";
}

export function isInSignature(file: SourceFile, node: Node): boolean {
  const owner = ancestorsOf(node).find((it) => is(it, "signature", "structure", "block"));
  return owner ? owner.kind === "signature" : file.path.endsWith(".resi");
}
