import type { Project, SourceFile } from "../project/project.ts";
import type { Revision } from "./link.ts";

/** The trees of this much text take some 50 MB. */
const CHARACTERS_PER_BATCH = 1_000_000;

/** Some files to check, and the project after the edits to check them in. */
export interface Batch {
  readonly paths: readonly string[];
  readonly after: Project;
}

/**
 * Parts the files of a large revision, so that the trees of its new texts are not all held at once.
 * Every batch shows the whole project. The files of a group stay together.
 */
export function* batchesOf(
  revision: Revision,
  groups: readonly (readonly string[])[],
): Generator<Batch> {
  const { after, edits, batchSize = CHARACTERS_PER_BATCH } = revision;
  const sizeOf = (paths: Iterable<string>): number =>
    [...paths].reduce((sum, it) => sum + (after.read(it)?.length ?? 0), 0);
  if (sizeOf(edits.keys()) <= batchSize) return yield { paths: groups.flat(), after };
  let [paths, size]: [string[], number] = [[], 0];
  for (const [index, group] of groups.entries()) {
    paths.push(...group);
    size += sizeOf(group);
    if (size < batchSize && index < groups.length - 1) continue;
    yield { paths, after: withCopies(revision) };
    [paths, size] = [[], 0];
  }
}

/** A tree lives as long as its `SourceFile`, so those of these copies go with this project. */
function withCopies({ after, edits }: Revision): Project {
  const copies = new Map<string, SourceFile>();
  const copyOf = (file: SourceFile): SourceFile => {
    if (!edits.has(file.path)) return file;
    const copy = copies.get(file.path) ?? { ...file };
    copies.set(file.path, copy);
    return copy;
  };
  return {
    ...after,
    file: (path) => {
      const file = after.file(path);
      return file && copyOf(file);
    },
    search: (...query) => after.search(...query).map(copyOf),
  };
}
