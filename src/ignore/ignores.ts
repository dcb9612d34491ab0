import type { Observation } from "../findings/finding.ts";
import { memoize } from "../languages/memoize.ts";
import type { Project, SourceFile } from "../project/project.ts";
import { ignoreComments, MARKER, type IgnoreComment, type Parser } from "./comments.ts";

/** The `recodec-ignore` comments of one run, and which of them kept some code as it was. */
export class Ignores {
  readonly #used = new Set<string>();
  readonly #parseReScript: Parser | undefined;

  constructor(parseReScript?: Parser) {
    this.#parseReScript = parseReScript;
  }

  /** Loads the ReScript parser only if some comment needs it, which keeps start-up short. */
  static async of(project: Project): Promise<Ignores> {
    if (project.search("rescript", MARKER).length === 0) return new Ignores();
    return new Ignores((await import("../languages/rescript/parse.ts")).parseReScript);
  }

  /** Ask only of legacy code: every comment that covers the offset then counts as used. */
  covers(file: SourceFile, offset: number): boolean {
    const covering = this.#commentsOf(file).filter(
      ({ covers }) => covers.start <= offset && offset < covers.end,
    );
    for (const { id } of covering) this.#used.add(id);
    return covering.length > 0;
  }

  /**
   * One observation for each comment of the project as it was before the run. When a transform was
   * left out, the run is not `complete`, and a comment that looks unused may be meant for that one.
   */
  observations(original: Project, { complete }: { readonly complete: boolean }): Observation[] {
    return (["javascript", "rescript", "reason"] as const)
      .flatMap((language) => original.search(language, MARKER))
      .filter((file) => file.editable)
      .flatMap((file) =>
        this.#commentsOf(file)
          .filter(({ id }) => complete || this.#used.has(id))
          .map((comment) => ({
            file: file.path,
            offset: comment.offset,
            ...this.#verdict(comment),
          })),
      );
  }

  #verdict({ id, reason }: IgnoreComment): Pick<Observation, "rule" | "message"> {
    if (!this.#used.has(id)) {
      return { rule: "unused-ignore", message: "This comment covers no legacy code." };
    }
    if (reason === "") {
      return { rule: "ignore-without-reason", message: "This comment does not say why." };
    }
    return { rule: "ignored", message: `Kept as it is: ${reason}` };
  }

  readonly #commentsOf = memoize((file: SourceFile): readonly IgnoreComment[] =>
    ignoreComments(file, this.#parseReScript),
  );
}
