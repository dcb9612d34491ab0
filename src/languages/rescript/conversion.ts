import type { Observation } from "../../findings/finding.ts";
import type { Project } from "../../project/project.ts";

/** ReScript 9 is the last whose converter reads Reason. An interface file has to go along. */
export function conversionFinding(
  project: Project,
  { path, text }: { readonly path: string; readonly text: string },
  library: string,
  traces: RegExp,
): Observation {
  const implementation = path.replace(/i$/, "");
  const files = [implementation, `${implementation}i`].filter((it) => project.file(it));
  const command = `npx rescript@9.1.4 convert ${files.map(shellWord).join(" ")}`;
  return {
    file: path,
    offset: text.search(traces),
    rule: "convert-first",
    message: `This file uses ${library}. Convert it to ReScript first: \`${command}\`.`,
  };
}

function shellWord(path: string): string {
  const relative = path.startsWith("-") ? `./${path}` : path;
  return /^[\w./@-]+$/.test(relative) ? relative : `'${relative.replaceAll("'", "'\\''")}'`;
}
