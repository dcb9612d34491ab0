import type { Site } from "../../../src/derive/rescript/site.ts";
import { Names } from "../../../src/languages/rescript/names.ts";
import { NameSupply } from "../../../src/languages/rescript/naming.ts";
import type { Node } from "../../../src/languages/rescript/syntax.ts";
import { ancestorsOf } from "../../../src/languages/rescript/tree.ts";
import { camelCase } from "../../../src/model/naming.ts";
import { functionName } from "../functions.ts";
import type { Subject } from "./subject.ts";
import { namesOptions, type Survey } from "./survey.ts";

/** Gives each subject a name that hides nothing, in its own file or in one that opens it. */
export function nameCodecs({ project, names, subjects }: Survey): void {
  const supply = new NameSupply(project, names);
  for (const subject of subjects) {
    const { file, node, directions, handWritten } = subject;
    const role =
      directions.length > 1 ? "Codec" : directions[0] === "decode" ? "Decoder" : "Encoder";
    const stem = (camelCase(node.name.text) || "value") + role;
    const [old, merged] = [
      ...handWritten
        .flatMap((it) => it.bindings)
        .map((it) => names.definitionAt(file, it, "value")),
      ...directions.map((it) => names.generatedBy(file, node, functionName(node.name.text, it))),
    ];
    const wishes = node.name.text === "t" ? [role.toLowerCase(), stem] : [stem];
    subject.name = old ? supply.claim(old, wishes, merged) : stem;
  }
}

/** The modules around a node, from the outermost in. */
export function modulePathOf(node: Node): string[] {
  return ancestorsOf(node)
    .flatMap((above) => (above.kind === "moduleBinding" ? [above.name.text] : []))
    .toReversed();
}

/** The project's names as they will be, once the codecs are there. */
export class Codecs {
  readonly names: Names;

  /** `carried` has the name that each type in a signature gets a codec by. */
  constructor(survey: Survey, carried: ReadonlyMap<Node, string>) {
    this.names = new Names(survey.project, {
      ...namesOptions,
      generated(declaration) {
        const subject = survey.subjectAt(declaration);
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
