import type * as t from "@babel/types";
import type { Observation } from "../../../src/findings/finding.ts";
import { Unsupported } from "../../../src/findings/unsupported.ts";
import {
  dependences,
  type Dependence,
} from "../../../src/languages/javascript/errors/dependence.ts";
import { isValueName, type Script } from "../../../src/languages/javascript/script.ts";
import type { Code } from "../../../src/model/code.ts";
import { finding } from "../../../src/plan/findings.ts";
import { siteOf } from "../../../src/plan/javascript/planner.ts";
import type { Catalogue } from "./catalogue.ts";
import type { Application } from "./definition.ts";
import { isRewritten, usesOfErrorClass } from "./error-class.ts";
import { kindOf, memberCode, type Library } from "./libraries/library.ts";

/**
 * How much of a library's error the handlers read. `outline` is its class, name and path, which the
 * table's adapter always gives. `details` is more, which only some rows can reproduce.
 */
export type Fidelity = "none" | "outline" | "details";

/** Decides, for each place that may fail, which exception the handlers around it need. */
export class LibraryErrors {
  /** One for each error class that stays because of a handler. */
  readonly findings: Observation[] = [];
  readonly #catalogue: Catalogue;
  readonly #handlers = new Map<Library, Dependence[]>();
  /** The libraries whose error class some handler tests for. */
  readonly #tested = new Set<Library>();
  /** Those whose class stays, so that every failure becomes an instance of it. */
  readonly #kept = new Set<Library>();

  constructor(catalogue: Catalogue) {
    this.#catalogue = catalogue;
    for (const library of catalogue.symbols.libraries) this.#findHandlers(library);
  }

  #findHandlers(library: Library): void {
    const catalogue = this.#catalogue;
    const { symbols } = catalogue;
    const { differs } = library.error;
    const users = symbols.usersOf(library).map(({ file }) => file.path);
    if (users.length === 0 || !differs) return;
    const mentions = [...symbols.scripts].flatMap((script) =>
      script.nodes.flatMap((node) => {
        const member =
          isValueName(script, node) || script.parent(node)?.type === "TSTypeReference"
            ? catalogue.member(script, node)
            : undefined;
        return member?.library === library ? [{ script, node, member }] : [];
      }),
    );
    const handlers = dependences(symbols.project, users, differs, ({ script, node }) =>
      isRewritten(catalogue, script, node),
    ).filter((it) => mentions.some(({ script, node }) => it.covers(script, node)));
    const { isTested, reads } = usesOfErrorClass(catalogue, library);
    this.#handlers.set(library, [...handlers, ...reads]);
    if (isTested) this.#tested.add(library);
    const [first] = [...reads, ...handlers];
    if (!first || differs.className === undefined) return;
    const mention = mentions.find((it) => kindOf(it.member) === "errorClass");
    const needsIdentity = handlers.some((it) =>
      it.reads.some(({ field }) => field === "constructor"),
    );
    const place = first.inspection ?? mention;
    if (!place || !(mention || needsIdentity)) return;
    this.#kept.add(library);
    const message = `\`${differs.className}\` of ${library.name} stays, because ${first.cause} reads it. Failures of the codecs are turned into one.`;
    this.findings.push(finding(siteOf(place.script, place.node), "library-remains", message));
  }

  /** The libraries whose handlers would miss the new failures if some of the old were still thrown. */
  get undecided(): Library[] {
    return [...this.#handlers]
      .filter(
        ([it, handlers]) => !this.#kept.has(it) && (handlers.length > 0 || this.#tested.has(it)),
      )
      .flatMap(([it]) => (it.error.differs?.className === undefined ? [] : [it]));
  }

  keepClass(library: Library): void {
    this.#kept.add(library);
  }

  keepsClass(library: Library): boolean {
    return this.#kept.has(library);
  }

  /** Whether a node names a library's error class that gives way to DecodeFailure. */
  replacesClass(script: Script, node: t.Node): boolean {
    const member = this.#catalogue.member(script, node);
    return !!member && kindOf(member) === "errorClass" && !this.#kept.has(member.library);
  }

  #handlersAt(library: Library, script: Script, node: t.Node): Dependence[] {
    return (this.#handlers.get(library) ?? []).filter((it) => it.covers(script, node));
  }

  fidelityAt(library: Library, script: Script, node: t.Node): Fidelity {
    if (this.readerOfDetails(library, script, node) !== undefined) return "details";
    return this.#kept.has(library) || this.#handlersAt(library, script, node).length > 0
      ? "outline"
      : "none";
  }

  /** The code that reads the details of a failure at this node, and its place. */
  readerOfDetails(library: Library, script: Script, node: t.Node): string | undefined {
    const { details } = library.error;
    if (!details) return undefined;
    return this.#handlersAt(library, script, node)
      .flatMap((it) => it.reads)
      .find(({ kind, field }) => kind === "keys" || details.fields.includes(field ?? ""))?.cause;
  }

  /** Whether a failure of this call has to be thrown as the library's error. */
  isExactFor(script: Script, { node, callee }: Application): boolean {
    return this.#exactLibraries(script, callee, node).length > 0;
  }

  /** Whether a handler reads where in the input a failure of this code lay. */
  needsPaths(script: Script, code: t.Node): boolean {
    return this.#exactLibraries(script, code, code).some((it) =>
      it.error.differs?.fields.includes("path"),
    );
  }

  #exactLibraries(script: Script, code: t.Node, place: t.Node): Library[] {
    const exact = [...this.#handlers.keys()].filter(
      (it) => this.fidelityAt(it, script, place) !== "none",
    );
    if (exact.length === 0) return [];
    const used = this.#catalogue.librariesIn(script, code);
    return exact.filter((it) => used.has(it));
  }

  /** What makes the exception for a failure of a library's decoder at a node. */
  exceptionAt(library: Library, script: Script, node: t.Node): Code | undefined {
    const { usual, exact, differs } = library.error;
    if (!exact || this.fidelityAt(library, script, node) === "none") return usual;
    if (!this.#kept.has(library) || differs?.className === undefined) return exact(undefined);
    if (this.#catalogue.symbols.libraryFor(script, library.name) !== library)
      throw new Unsupported(
        `it needs \`${differs.className}\`, and ${script.file.path} cannot import ${library.name}`,
      );
    return exact(memberCode(library)(differs.className));
  }

  /** The same for any decoder, which may be hand-written. */
  exceptionOf(script: Script, decoder: t.Node, place: t.Node): Code | undefined {
    const [exception, other] = [...this.#catalogue.librariesIn(script, decoder)].flatMap((it) => {
      const code = this.exceptionAt(it, script, place);
      return code === undefined ? [] : [code];
    });
    if (other) throw new Unsupported("it mixes two libraries that throw different errors");
    return exception;
  }
}
