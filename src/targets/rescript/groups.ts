import { configOf } from "../../languages/rescript/config.ts";
import { moduleNameOf, wordPattern } from "../../languages/rescript/names.ts";
import type { Project } from "../../project/project.ts";

/**
 * The files that must stay on the runtime with these. A codec has another type on Sury, and a failure is
 * another exception, so a file moves only with those that it names and that name it, through any others.
 */
export function stayingWith(
  project: Project,
  stuck: readonly string[],
  users: readonly string[],
): Set<string> {
  if (stuck.length === 0) return new Set();
  const neighbours = new Map<string, string[]>();
  const join = (a: string, b: string): void => {
    neighbours.set(a, [...(neighbours.get(a) ?? []), b]);
    neighbours.set(b, [...(neighbours.get(b) ?? []), a]);
  };
  const reached = new Set(users);
  for (const path of reached) {
    for (const other of filesNaming(project, path)) {
      join(path, other);
      reached.add(other);
    }
  }
  const staying = new Set(stuck);
  for (const path of staying) for (const other of neighbours.get(path) ?? []) staying.add(other);
  return staying;
}

/** A file and all that name it, through any others. */
export function dependentsOf(project: Project, path: string): Set<string> {
  const reached = new Set([path]);
  for (const next of reached) for (const other of filesNaming(project, next)) reached.add(other);
  return reached;
}

function filesNaming(project: Project, path: string): string[] {
  const name = moduleNameOf(path);
  const isOpened = configOf(project, path).opens.includes(name);
  const naming = project.search("rescript", isOpened ? /\S/ : wordPattern(name));
  const twins = [`${path}i`, path.slice(0, -1)].filter((it) => project.file(it));
  return [...naming.map((it) => it.path), ...twins];
}
