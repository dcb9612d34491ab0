import type { SourceFile, Project } from "../../../project/project.ts";
import { hasGenType } from "../attributes.ts";
import { parseReScript } from "../parse.ts";
import type { FunctorCall, ModuleExpression, ModuleType, Node } from "../syntax.ts";
import { ancestorsOf, findAll, is } from "../tree.ts";
import { unknown, type Space } from "./meaning.ts";
import type { Contents, Resolver } from "./resolver.ts";

/** A module that is used whole, and so in ways that no path to its members shows. */
export interface Handover {
  readonly file: SourceFile;
  /** The functor call, binding and so on that takes it. */
  readonly user: Node | undefined;
  readonly contents: Contents;
  /** False for a member that the user surely cannot see. */
  mayTake(space: Space, path: readonly string[]): boolean;
}

export const wholeModuleUse =
  /\bmodule(\(| type of|\s+(rec\s+)?\w+\s*(:|=\s*[\w.]*\())|\binclude\s+[\w.]*\(|@gen[tT]ype\s+module/;

export function handoversOf(project: Project, resolver: Resolver): Handover[] {
  const memberOf = (contents: Contents, space: Space, path: readonly string[]) =>
    resolver.follow({ meaning: unknown, contents: () => contents }, space, path);
  const handover = (file: SourceFile, module: ModuleExpression): Handover => ({
    file,
    user: module.parent,
    contents: resolver.contentsOf(file, module),
    mayTake(space, path) {
      const user = module.parent;
      if (is(user, "pack")) return mayUnpack(user, space, path);
      const wanted = is(user, "functorCall") && parameterFor(project, resolver, file, user, module);
      return !wanted || memberOf(wanted, space, path) !== undefined;
    },
  });
  /** A signature that is written in place, but takes some of its members from a named module type. */
  const borrower = (file: SourceFile, signature: Node, inner: () => Contents): Handover[] => {
    if (findAll(signature, "moduleTypePath").length === 0) return [];
    const mayTake: Handover["mayTake"] = (space, path) => {
      const declared = memberOf({ kind: "items", file, owner: signature }, space, path)?.meaning;
      if (declared?.kind !== "definition") return declared !== undefined;
      const above = ancestorsOf(declared.node);
      return !above.includes(signature) || above.some((it) => it.kind === "moduleTypeDeclaration");
    };
    return [{ file, user: signature, contents: inner(), mayTake }];
  };
  const inline = project.search("rescript", wholeModuleUse).flatMap((file) =>
    findAll(
      parseReScript(file),
      "functorCall",
      "pack",
      "moduleTypeOf",
      "moduleBinding",
      "moduleConstraint",
      "functor",
    ).flatMap((node) => {
      const module = is(node, "moduleBinding")
        ? node.value
        : is(node, "moduleConstraint") && node.module;
      const signature = "type" in node && is(node.type, "signature") && node.type;
      return [
        ...modulesHandedOn(node).map((it) => handover(file, it)),
        ...(module && signature
          ? borrower(file, signature, () => resolver.contentsOf(file, module))
          : []),
      ];
    }),
  );
  const interfaces = project.search("rescript", /\binclude\b|\bmodule\s+\w+\s*:/).flatMap((it) => {
    const file = it.path.endsWith(".resi") && project.file(it.path.slice(0, -1));
    if (!file) return [];
    return borrower(it, parseReScript(it), () => ({
      kind: "items",
      file,
      owner: parseReScript(file),
    }));
  });
  return [...inline, ...interfaces];
}

function modulesHandedOn(node: Node): readonly ModuleExpression[] {
  switch (node.kind) {
    case "functorCall":
      return node.args;
    case "functor":
      return [node.body];
    case "pack":
    case "moduleTypeOf":
      return [node.module];
    case "moduleBinding":
      if (node.value?.kind === "modulePath" && hasGenType(node)) return [node.value];
      return node.value && node.type && node.type.kind !== "signature" ? [node.value] : [];
    case "moduleConstraint":
      return node.type.kind === "signature" ? [] : [node.module];
    default:
      return [];
  }
}

/** `let {a, b} = module(M)` takes those values and nothing else. */
function mayUnpack({ parent }: Node, space: Space, path: readonly string[]): boolean {
  if (!is(parent, "letBinding") || parent.pattern.kind !== "recordPattern") return true;
  const taken = parent.pattern.fields.map((field) => field.path.name.text);
  return space === "value" && taken.includes(path.join("."));
}

/** The signature that a functor asks of an argument. Undefined if that cannot be seen. */
function parameterFor(
  project: Project,
  resolver: Resolver,
  file: SourceFile,
  { functor, args }: FunctorCall,
  argument: ModuleExpression,
): Contents | undefined {
  if (functor.kind !== "modulePath") return undefined;
  const parts = [...functor.path.modules, functor.path.name].map((name) => name.text);
  const { meaning } = resolver.find(file, functor, "module", parts);
  if (meaning.kind !== "definition" || meaning.node.kind !== "moduleBinding") return undefined;
  const { node } = meaning;
  // A signature over the functor may ask for more than the functor does.
  const isSealed =
    project.paths.includes(`${meaning.file.path}i`) ||
    [node, ...ancestorsOf(node)].some(
      (it) => is(it, "moduleBinding", "moduleConstraint") && it.type,
    );
  if (isSealed || !is(node.value, "functor")) return undefined;
  const type = node.value.parameters[args.indexOf(argument)]?.type;
  return type && !equatesModules(type) ? resolver.contentsOf(meaning.file, type) : undefined;
}

/** `S with module M = N` asks for all of `N`, whatever `S` lists. */
function equatesModules(type: ModuleType): boolean {
  return findAll(type, "moduleTypeWith").some(({ equations }) =>
    equations.some((it) => it.kind === "modulePath"),
  );
}
