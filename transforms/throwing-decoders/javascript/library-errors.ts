import type * as t from "@babel/types";
import { Unsupported } from "../../../src/findings/unsupported.ts";
import {
  dependences,
  type Dependence,
} from "../../../src/languages/javascript/errors/dependence.ts";
import {
  isValueName,
  placeOf,
  type Located,
  type Script,
} from "../../../src/languages/javascript/script.ts";
import type { Code } from "../../../src/model/code.ts";
import type { Project } from "../../../src/project/project.ts";
import type { ErrorFields } from "../../../src/transform/transform.ts";
import type { Catalogue } from "./catalogue.ts";
import type { Application } from "./definition.ts";
import {
  confinedToHandlers,
  givesWayToFailure,
  isRewritten,
  sourcesOf,
  usesOfErrorClass,
} from "./error-class.ts";
import { kindOf, memberCode, type Library } from "./libraries/library.ts";

/**
 * How much of a library's error the handlers read. `outline` is its class, name and path, which the
 * table's adapter always gives. `details` is more, which rows reproduce only when asked.
 */
export type Fidelity = "none" | "outline" | "details";

interface ClassTest {
  readonly library: Library;
  readonly script: Script;
  readonly node: t.BinaryExpression;
  /** Set once the test is known to stay as it is. */
  stays?: Pick<Dependence, "cause" | "covers">;
}

/** Decides, for each place that may fail, which exception the handlers around it need. */
export class LibraryErrors {
  readonly #catalogue: Catalogue;
  readonly #handlers = new Map<Library, Dependence[]>();
  /** The libraries whose error class some handler tests for. */
  readonly #tested = new Set<Library>();
  /** Those whose class stays, so that every failure becomes an instance of it. */
  readonly #kept = new Set<Library>();
  /** Those whose class is needed for more than a DecodeFailure has. */
  readonly #ported = new Set<Library>();
  /** Those whose class is named where only one class can stand. */
  readonly #inflexible = new Set<Library>();
  /** Those of whose class some code reads what the runtime's lacks. Every call that may get there stays. */
  readonly #readInFull = new Set<Library>();
  /** The tests of such a class in the handlers that read no such thing. */
  readonly #testsApart = new Set<t.Node>();
  /** Those of whose errors the project holds the very text, as a test does. */
  readonly #worded = new Set<Library>();
  /** The `instanceof` tests that only the library's own error passes, unless they are rewritten. */
  readonly #tests: ClassTest[] = [];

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
    if (isTested) this.#tested.add(library);
    const { details, exact } = library.error;
    if (details && holdsText(symbols.project, details.wording)) this.#worded.add(library);
    const named = mentions.filter((it) => kindOf(it.member) === "errorClass");
    for (const { script, node } of exact ? [] : named) {
      const test = script.parent(node);
      if (test?.type === "BinaryExpression") this.#tests.push({ library, script, node: test });
    }
    const isRead = reads.length + handlers.length > 0 || this.#worded.has(library);
    const isTestOrType = ({ script, node }: Located): boolean => {
      const parent = script.parent(node);
      const isTest = parent?.type === "BinaryExpression" && parent.left.type === "Identifier";
      return (
        isTest || /^(TSTypeReference|VariableDeclarator|ObjectProperty)$/.test(parent?.type ?? "")
      );
    };
    const { lacks = [] } = library.error;
    const full = reads.filter((it) => it.reads.some(({ field }) => lacks.includes(field ?? "")));
    if (full.length > 0) this.#readInFull.add(library);
    const confined = confinedToHandlers(symbols, named, full);
    if (confined) this.#kept.add(library);
    const others = reads.filter((it) => !confined || !full.includes(it));
    this.#handlers.set(library, [...handlers, ...others, ...(confined?.reads ?? [])]);
    for (const it of confined?.otherTests ?? []) this.#testsApart.add(it);
    if (!exact && !named.every(isTestOrType)) this.#inflexible.add(library);
    // Without `exact`, the runtime's class has another constructor.
    if (!exact && named.some(({ script, node }) => script.parent(node)?.type === "NewExpression"))
      this.#kept.add(library);
    else if (named.some(({ script, node }) => !exact || isRead || !givesWayToFailure(script, node)))
      this.#ported.add(library);
  }

  /** The libraries whose handlers would miss the new failures if some of the old were still thrown. */
  get undecided(): Library[] {
    return [...this.#handlers].flatMap(([it, handlers]) => {
      const { differs, exact } = it.error;
      const isSeen =
        this.#ported.has(it) || (exact && (handlers.length > 0 || this.#tested.has(it)));
      return isSeen && !this.#kept.has(it) && differs?.className !== undefined ? [it] : [];
    });
  }

  /** Whether the runtime's class of the same name takes the place of the library's. */
  portsClass(library: Library): boolean {
    return this.#ported.has(library) && !this.#kept.has(library);
  }

  keepClass(library: Library): void {
    this.#kept.add(library);
  }

  /** Keeps the library's error for what each test that is not rewritten catches. Returns true if it found a new one. */
  keepErrorsForTests(stays: (script: Script, node: t.Node) => boolean): boolean {
    const found = this.#tests.filter((it) => !it.stays && stays(it.script, it.node.right));
    for (const test of found) {
      const { library, script, node } = test;
      test.stays = {
        cause: `the test for \`${script.slice(node.right)}\` at ${placeOf(script, node)} stays as it is`,
        covers: sourcesOf(this.#catalogue.symbols, script, node.left) ?? (() => true),
      };
      this.#kept.add(library);
    }
    return found.length > 0;
  }

  keepsClass(library: Library): boolean {
    return this.#kept.has(library);
  }

  /** Whether a node names a library's error class that gives way to DecodeFailure. */
  replacesClass(script: Script, node: t.Node): boolean {
    const member = this.#catalogue.member(script, node);
    if (!member || kindOf(member) !== "errorClass") return false;
    return !this.#kept.has(member.library) && !this.#ported.has(member.library);
  }

  #handlersAt(library: Library, script: Script, node: t.Node): Dependence[] {
    return (this.#handlers.get(library) ?? []).filter((it) => it.covers(script, node));
  }

  fidelityAt(library: Library, script: Script, node: t.Node): Fidelity {
    const detailsRead = this.#readerOf(library.error.details?.fields, library, script, node);
    if (detailsRead !== undefined || this.#worded.has(library)) return "details";
    return this.#kept.has(library) ||
      (this.#ported.has(library) && library.error.exact) ||
      this.#handlersAt(library, script, node).length > 0
      ? "outline"
      : "none";
  }

  /** The fields of data that handlers read on a failure at this node, for `verify` to compare. */
  fieldsReadAt(library: Library, script: Script, node: t.Node): ErrorFields | undefined {
    const { differs, lacks = [], usual, exact } = library.error;
    const read = this.#handlersAt(library, script, node).flatMap((it) => it.reads);
    const names = (differs?.fields ?? []).filter(
      (name) => !lacks.includes(name) && read.some(({ field }) => field === name),
    );
    const madeBy = runtimeNameOf(exact?.(undefined) ?? usual);
    return names.length > 0 && madeBy !== undefined ? { names, madeBy } : undefined;
  }

  /** The code that reads one of these fields of a failure at this node, and its place. */
  #readerOf(
    fields: readonly string[] | undefined,
    library: Library,
    script: Script,
    node: t.Node,
  ): string | undefined {
    if (!fields) return undefined;
    return this.#handlersAt(library, script, node)
      .flatMap((it) => it.reads)
      .find(({ kind, field }) => kind === "keys" || fields.includes(field ?? ""))?.cause;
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
      // An error that is no DecodeFailure passes through the decoders around it.
      (it) => this.fidelityAt(it, script, place) !== "none" || !it.error.exact,
    );
    if (exact.length === 0) return [];
    const used = this.#catalogue.librariesIn(script, code);
    return exact.filter((it) => used.has(it));
  }

  /** Why a failure at this node has to be the library's own error, as a clause. */
  needOfOwnError(library: Library, script: Script, node: t.Node): string | undefined {
    const { lacks, differs } = library.error;
    const cause = this.#readerOf(lacks, library, script, node);
    if (cause !== undefined) return `${cause} reads what only the library's error has`;
    if (this.#inflexible.has(library) && this.#kept.has(library))
      return `the project does more with \`${differs?.className}\` than to test for it`;
    const test = this.#tests.find((it) => it.library === library && it.stays?.covers(script, node));
    return test?.stays?.cause;
  }

  /** Whether both the library's class and the runtime's are thrown, so that a test has to accept either. */
  testsBothClasses(library: Library, test: t.Node): boolean {
    const isOwn =
      this.#inflexible.has(library) ||
      (this.#readInFull.has(library) && !this.#testsApart.has(test));
    return this.#kept.has(library) && !library.error.exact && !isOwn;
  }

  /** What makes the exception for a failure of a library's decoder at a node. */
  exceptionAt(library: Library, script: Script, node: t.Node): Code | undefined {
    const { usual, exact, differs } = library.error;
    const cause = this.needOfOwnError(library, script, node);
    if (cause !== undefined) throw new Unsupported(cause);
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

function runtimeNameOf(code: Code | undefined): string | undefined {
  const isRuntime = typeof code === "object" && "kind" in code && code.kind === "runtime";
  return isRuntime ? code.name : undefined;
}

/** Whether some code or a test's snapshot holds such a text. */
function holdsText(project: Project, text: RegExp): boolean {
  return (
    project.search("javascript", text).length > 0 ||
    project.paths.some((it) => it.endsWith(".snap") && text.test(project.read(it) ?? ""))
  );
}
