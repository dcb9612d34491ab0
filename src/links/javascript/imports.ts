import { mentions } from "../../languages/javascript/mentions.ts";
import { exportsOf } from "../../languages/javascript/modules/exports.ts";
import { ImportGraph } from "../../languages/javascript/modules/graph.ts";
import { placeOf } from "../../languages/javascript/script.ts";
import { rangeOf } from "../../languages/javascript/syntax.ts";
import type { Project } from "../../project/project.ts";
import type { BrokenLink } from "../link.ts";
import type { EditedScript } from "./edited-script.ts";
import { runtimeMember, valueOf, type Linker } from "./linker.ts";
import type { Users } from "./users.ts";

export interface Linkers {
  readonly before: Linker;
  readonly after: Linker;
}

/** Each name that an edited file now takes from a module is there, whichever file that module is. */
export function brokenImports(file: EditedScript, { before, after }: Linkers): BrokenLink[] {
  const old = new Set(before.takes(file.before).map(({ module, name }) => `${name} ${module}`));
  return after
    .takes(file.after)
    .filter(({ module, name }) => !old.has(`${name} ${module}`) && !after.exports(module).has(name))
    .filter(({ node, module }) => after.script(module) && !runtimeMember(file.after, node))
    .filter(
      ({ node }) =>
        node.type !== "TSQualifiedName" && !("importKind" in node && node.importKind === "type"),
    )
    .filter(({ node }) => !/^import type\b/.test(file.after.slice(file.after.topStatement(node))))
    .map(({ node, module, name }) =>
      file.brokenAt(
        node,
        `${file.after.file.path} would take \`${name}\` from ${module}, which does not export it`,
      ),
    );
}

/** Whoever used an export of the edited file still finds it, and can still call what it called. */
export function brokenExports(
  file: EditedScript,
  users: Users,
  { before, after }: Linkers,
): BrokenLink[] {
  const { project } = before;
  const { path } = file.before.file;
  const [was, is] = [exportsOf(file.before).named, exportsOf(file.after).named];
  const lost = [...was.keys()].filter((name) => !is.has(name));
  const uncallable = [...was.keys()].filter(
    (name) => isCodec(after, path, name) && !isCodec(before, path, name),
  );
  const blame = (name: string, message: string): BrokenLink => {
    const value = was.get(name)?.value ?? file.before.program;
    return file.brokenNear(rangeOf(file.before.binding(value)?.identifier ?? value).start, message);
  };
  if (lost.length + uncallable.length === 0) return [];

  const graph = ImportGraph.of(project);
  const broken: BrokenLink[] = [];
  for (const user of users.mentioning(path, [...lost, ...uncallable])) {
    const script = after.script(user);
    if (!script) continue;
    for (const { node, module, name } of lost.length > 0 ? after.takes(script) : []) {
      const cameFromHere = before.exports(module).get(name)?.includes(path);
      if (cameFromHere && lost.includes(name))
        broken.push(
          blame(
            name,
            `${placeOf(script, node)} would use \`${name}\`, which ${path} no longer exports`,
          ),
        );
    }
    for (const node of uncallable.length > 0 ? script.nodes : []) {
      const callee =
        node.type === "CallExpression" ? after.declarationOf(script, node.callee) : undefined;
      const name =
        callee?.script === file.after &&
        uncallable.find((it) => after.exported(path, it)?.node === callee.node);
      if (name)
        broken.push(
          blame(name, `${placeOf(script, node)} would call \`${name}\`, which is no function`),
        );
    }
  }
  for (const { path: user, text = "" } of project.unparsed("javascript")) {
    const name = lost.find((it) => mentions(text, it));
    if (name && graph.reachableFrom(user).has(path))
      broken.push(blame(name, `${user} may use \`${name}\`, which ${path} no longer exports`));
  }
  return broken;
}

/** No new export of the edited file meets another of its name in a barrel, or hides one. */
export function brokenBarrels(
  file: EditedScript,
  project: Project,
  { before, after }: Linkers,
): BrokenLink[] {
  const { path } = file.before.file;
  const added = [...exportsOf(file.after).named.values()].filter(
    ({ name }) => !exportsOf(file.before).named.has(name),
  );
  const barrels = new Set(added.length > 0 ? [path] : []);
  for (const module of barrels) {
    for (const { file: barrel, passesOn } of ImportGraph.of(project).importsInto(module))
      if (passesOn === "all") barrels.add(barrel.path);
  }
  return added.flatMap(({ name, value }) => {
    const barrel = [...barrels].find((it) => {
      const homes = after.exports(it).get(name) ?? [];
      const meanings = new Set(homes.map((home) => after.exported(home, name)?.node));
      return meanings.size > 1 || (homes.includes(path) && before.exports(it).has(name));
    });
    const declared = file.after.binding(value)?.identifier ?? value;
    return barrel
      ? [file.brokenAt(declared, `${barrel} would have two exports named \`${name}\``)]
      : [];
  });
}

function isCodec(linker: Linker, module: string, name: string): boolean {
  const declaration = linker.exported(module, name);
  const value = declaration && valueOf(declaration);
  const member = value && runtimeMember(declaration.script, value);
  return member !== undefined && !/^((de|en)code|toDecoder$)/.test(member);
}
