import type { Site } from "../../../src/languages/rescript/site.ts";
import { Names } from "../../../src/languages/rescript/names.ts";
import { NameSupply } from "../../../src/languages/rescript/naming.ts";
import type { Node } from "../../../src/languages/rescript/syntax.ts";
import { camelCase } from "../../../src/model/naming.ts";
import { namesOptions, type PpxProject } from "./ppx-project.ts";
import { codersOf, type Subject } from "./subject.ts";

/** Gives each subject a name that hides nothing, in its own file or in one that opens it. */
export function nameCodecs(ppx: PpxProject): void {
  const supply = new NameSupply(ppx.project, ppx.names);
  for (const subject of ppx.subjects) {
    const { node, directions } = subject;
    const role =
      directions.length > 1 ? "Codec" : directions[0] === "decode" ? "Decoder" : "Encoder";
    const stem = (camelCase(node.name.text) || "value") + role;
    const [old, merged] = codersOf(subject).map((it) => ppx.definitionsOf(it)[0]);
    const wishes = node.name.text === "t" ? [role.toLowerCase(), stem] : [stem];
    subject.name = old ? supply.claim(old, wishes, merged) : stem;
  }
}

/** The project's names as they will be, once the codecs are there. */
export class Codecs {
  readonly names: Names;

  /** `carried` has the name that each type in a signature gets a codec by. */
  constructor(ppx: PpxProject, carried: ReadonlyMap<Node, string>) {
    this.names = new Names(ppx.project, {
      ...namesOptions,
      generated(declaration) {
        const subject = ppx.subjectAt(declaration);
        const name = subject?.model ? subject.name : carried.get(declaration);
        return name === undefined ? [] : [name];
      },
    });
  }

  /** How to name a subject's codec at a site where its functions had this qualifier, if it can be. */
  pathFrom({ file, node }: Site, qualifier: string, subject: Subject): string | undefined {
    const path = qualifier + subject.name;
    const meaning = this.names.lookup(file, node, "value", path);
    return meaning.kind === "definition" && meaning.node === subject.node ? path : undefined;
  }
}
