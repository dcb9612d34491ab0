import type { Site } from "../../../src/derive/rescript/obstacle.ts";
import { moduleNameOf, Names } from "../../../src/languages/rescript/names.ts";
import { configOf } from "../../../src/languages/rescript/config.ts";
import { sourceOf } from "../../../src/languages/rescript/source.ts";
import type { Node } from "../../../src/languages/rescript/syntax.ts";
import { ancestorsOf } from "../../../src/languages/rescript/tree.ts";
import { camelCase } from "../../../src/model/naming.ts";
import type { SourceFile } from "../../../src/project/project.ts";
import type { Subject } from "./subject.ts";
import { namesOptions, type Survey } from "./survey.ts";

/** Gives each subject a name that hides nothing, in its own file or in one that opens it. */
export function nameCodecs(survey: Survey): void {
  const openers = survey.project.search("rescript", /\b(open|include)\b|[Cc]odec|[dnc]coder/);
  const given = new Map<SourceFile, Map<string, string>>();
  for (const subject of survey.subjects) {
    const { file, node, directions } = subject;
    const names = given.get(file) ?? new Map<string, string>();
    given.set(file, names);
    const role =
      directions.length > 1 ? "Codec" : directions[0] === "decode" ? "Decoder" : "Encoder";
    const stem = (camelCase(node.name.text) || "value") + role;
    const modules = [moduleNameOf(file.path), ...modulePathOf(node)];
    const opens = new RegExp(
      `\\b(open!?|include|module\\s+\\w+\\s*=)\\s*(\\w+\\.)*(${modules.join("|")})\\b`,
    );
    const isEverywhere = configOf(survey.project, file.path).opens.some((it) =>
      opens.test(`open ${it}`),
    );
    const isFree = (name: string): boolean =>
      !sourceOf(file).values.has(name) &&
      ![...names.values()].includes(name) &&
      !openers.some(
        (other) =>
          other.text.includes(name) &&
          (isEverywhere || opens.test(other.text)) &&
          sourceOf(other).values.has(name),
      );
    // Two types of one name shadow each other, and so do their codecs.
    const key = `${node.name.text} ${role}`;
    let name =
      names.get(key) ??
      [...(node.name.text === "t" ? [role.toLowerCase()] : []), stem].find(isFree);
    for (let n = 2; name === undefined; n++) if (isFree(stem + n)) name = stem + n;
    names.set(key, name);
    subject.name = name;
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
  readonly #after: Names;

  /** `carried` has the name that each type in a signature gets a codec by. */
  constructor(survey: Survey, carried: ReadonlyMap<Node, string>) {
    this.#after = new Names(survey.project, {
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
    const meaning = this.#after.lookup(file, node, "value", path);
    return meaning.kind === "definition" && meaning.node === subject.node ? path : undefined;
  }
}
