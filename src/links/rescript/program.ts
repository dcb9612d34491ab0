import { referenceIn, type Definition, type Space } from "../../languages/rescript/names.ts";
import { hasScope } from "../../languages/rescript/names/declared.ts";
import { Resolver } from "../../languages/rescript/names/resolver.ts";
import { parseReScript } from "../../languages/rescript/parse.ts";
import type { Node, TypeDeclaration } from "../../languages/rescript/syntax.ts";
import { attributeOf, enclosing, findAll, is, walk } from "../../languages/rescript/tree.ts";
import { SyntaxFault } from "../../languages/syntax-fault.ts";
import type { Range } from "../../layout/edit.ts";
import type { Project, SourceFile } from "../../project/project.ts";

/** A name that code uses. Its range is that of the dotted path. */
export interface Reference extends Range {
  readonly file: SourceFile;
  readonly node: Node;
  readonly space: Space;
  readonly parts: readonly string[];
  /** As in `User.decode`. */
  readonly text: string;
}

/** The project's ReScript on one side of the edits. A file that does not parse is left out. */
export class Program {
  readonly project: Project;
  readonly resolver: Resolver;
  readonly #declarations = new Map<SourceFile, Definition[]>();

  constructor(project: Project) {
    this.project = {
      ...project,
      file: (path) => [project.file(path)].find(parses),
      search: (...query) => project.search(...query).filter(parses),
    };
    this.resolver = new Resolver(this.project, { generated });
  }

  /** What a file declares, in any scope. */
  declarationsIn(file: SourceFile): Definition[] {
    const known = this.#declarations.get(file);
    if (known) return known;
    const found: Definition[] = [];
    walk(parseReScript(file), (node) => {
      for (const { source } of hasScope(node) ? this.resolver.scopeOf(file, node).entries : [])
        if (source.kind === "definition") found.push(source);
    });
    this.#declarations.set(file, found);
    return found;
  }

  resolve({ file, node, space, parts }: Reference): ReturnType<Resolver["find"]> {
    return this.resolver.find(file, node, space, parts);
  }
}

/** With the calls that decco or spice writes for each type that an annotated one names. */
export function referencesIn(file: SourceFile): readonly Reference[] {
  const found: Reference[] = [];
  walk(parseReScript(file), (node) => {
    // The compiler does not resolve what a payload names, unless a PPX makes code of it.
    if (is(node, "attribute", "extension") && !/^(decco|spice|private)\b/.test(node.name.text))
      return "skip";
    const reference = referenceIn(node);
    if (!reference) return undefined;
    const { modules, name, start, end } = reference.path;
    const add = (space: Space, last: string): void => {
      const parts = [...modules.map((it) => it.text), last];
      found.push({ file, node, space, parts, text: parts.join("."), start, end });
    };
    add(reference.space, name.text);
    const isDerived = is(node, "typeReference") && node.attributes.length === 0;
    const owner = isDerived && !file.path.endsWith("i") && enclosing(node, "typeDeclaration");
    for (const suffix of owner ? suffixesOf(owner) : []) add("value", name.text + suffix);
    return undefined;
  });
  return found;
}

function parses(file: SourceFile | undefined): boolean {
  try {
    return file?.language !== "rescript" || parseReScript(file) !== undefined;
  } catch (error) {
    if (error instanceof SyntaxFault) return false;
    throw error;
  }
}

function suffixesOf(type: TypeDeclaration): string[] {
  return ["decode", "encode"].flatMap((it) =>
    attributeOf(type, "decco", "spice", `decco.${it}`, `spice.${it}`) ? `_${it}` : [],
  );
}

/** The values that decco, spice and the compiler's `@deriving` may make of a type. */
function generated(type: TypeDeclaration, { path }: SourceFile): string[] {
  const name = type.name.text;
  const functions = suffixesOf(type).map((it) => name + it);
  // Only some releases of spice make this one, so a module may have it and no signature asks for it.
  const isImplemented = !path.endsWith("i") && !enclosing(type, "signature");
  if (isImplemented && functions.includes(`${name}_encode`)) functions.push(`${name}_encodeJson`);
  if (!attributeOf(type, "deriving", "bs.deriving")) return functions;
  const members = findAll(type, "fieldDeclaration", "constructorDeclaration").flatMap((it) => {
    const member = it.name.text.replace(/^./, (first) => first.toLowerCase());
    return [member, `${member}Get`, `${member}Set`];
  });
  return [...functions, ...members, name, `${name}ToJs`, `${name}FromJs`];
}
