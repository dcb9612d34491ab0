import type * as t from "@babel/types";
import { lineOf } from "../../../layout/lines.ts";
import type { Project } from "../../../project/project.ts";
import { isGenerated, isMinified } from "../compiled.ts";
import { ImportGraph } from "../modules/graph.ts";
import { placeOf, scriptOf, type Script } from "../script.ts";
import { isMember, keyOf, withoutTypes } from "../syntax.ts";
import { CallGraph } from "./calls.ts";
import { ErrorFlow } from "./flow.ts";
import { HANDLER_TEXT, handlersIn } from "./handlers.ts";
import {
  isSearched,
  isTestedForPresence,
  TESTS_FOR_ERROR,
  type Inspection,
} from "./inspections.ts";
import { codeReachedFrom } from "./reach.ts";

/** How a library's error differs from the DecodeFailure that takes its place. */
export interface LegacyError {
  /** Its `name`, if it has one. */
  readonly name: string | undefined;
  /** The fields that only one of the two has. */
  readonly fields: readonly string[];
  /** The texts that only the new one has. They count where code asks whether they are there. */
  readonly lacks?: readonly string[];
  /** For a field that many errors have, the values that it has in the library's. */
  readonly values?: Readonly<Record<string, RegExp>>;
  /** The global classes that only one of the two is an instance of. */
  readonly classes: readonly string[];
  /** The library's own class. */
  readonly className?: string;
}

export interface ErrorRead {
  readonly kind: Inspection["kind"];
  readonly field: string | undefined;
  /** The code and its place. */
  readonly cause: string;
}

export function readOf(inspection: Inspection): ErrorRead {
  const field = inspection.kind === "field" ? inspection.name : undefined;
  return { kind: inspection.kind, field, cause: describeInspection(inspection) };
}

/** A handler that would notice the new error. */
export interface Dependence {
  /** What it looks at, and where, as in "`error.path` at api.js:14". */
  readonly cause: string;
  /** Undefined in a file that is not parsed. */
  readonly inspection?: Inspection;
  /** All that it looks at and that differs. */
  readonly reads: readonly ErrorRead[];
  /** The code whose exceptions it gets, where that is known. */
  readonly guards?: { readonly script: Script; readonly node: t.Node } | undefined;
  /** Whether an exception thrown at this node may get to it. */
  covers(script: Script, node: t.Node): boolean;
}

/** What an error is called where no handler shows it to be one. */
const ERROR_NAME = /^(ex|err|error|errors|reason|cause|failure|caught|thrown|\w+Error)$/;

/**
 * The handlers that can tell a library's error from the new one, in any program with one of `users`.
 * `isRewritten` excuses what the caller will rewrite to ask the same of the new error.
 */
export function dependences(
  project: Project,
  users: readonly string[],
  error: LegacyError,
  isRewritten: (inspection: Inspection) => boolean = () => false,
): Dependence[] {
  const graph = ImportGraph.of(project);
  const calls = new CallGraph(project);
  const { origins } = calls;
  const linked = graph.linkedTo(users);
  const scriptsWith = (pattern: RegExp): Script[] =>
    project
      .search("javascript", pattern)
      .filter((it) => linked.has(it.path) && !isGenerated(it.text) && !isMinified(it))
      .map(scriptOf);
  const telling = (inspections: readonly Inspection[]): Inspection[] =>
    inspections.filter((it) => tellsApart(it, error) && !isRewritten(it));

  const words = [...error.fields, ...error.classes, "name"].join("|");
  let loose: Inspection[] | undefined;
  /** Once an error has escaped, whatever is named like one may be it. */
  const afterEscape = (): Inspection[] => {
    if (loose) return loose;
    const flow = new ErrorFlow(calls);
    const reads = String.raw`(ex|err|errors?|reason|cause|failure|caught|thrown)[\])?!\d[]*\.(${words})\b`;
    for (const script of scriptsWith(
      new RegExp(
        String.raw`${reads}|\b(${words})\b[^;]*\}\s*=[^;]*err|TypeError|["']${error.name ?? "TypeError"}["']`,
        "i",
      ),
    ))
      followLooseErrors(script, flow, error);
    return (loose = telling(flow.inspections.filter(mayBeOfAnException)));
  };

  const found = scriptsWith(HANDLER_TEXT).flatMap((script) =>
    handlersIn(script).flatMap((handler): (Dependence & { isSure: boolean })[] => {
      const flow = new ErrorFlow(calls);
      flow.fromHandler(script, handler);
      const followed = telling(flow.inspections);
      const inspections = [...followed, ...(flow.escapes ? afterEscape() : [])];
      const [inspection] = inspections;
      if (inspection === undefined) return [];
      if (handler.guarded && graph.isApartFrom(script.file.path, users)) return [];
      const reached =
        handler.guarded && codeReachedFrom(script, handler.guarded, { origins, graph });
      let program: ReadonlySet<string> | undefined;
      return [
        {
          cause: describeInspection(inspection),
          inspection,
          reads: inspections.map(readOf),
          guards: handler.guarded && { script, node: handler.guarded },
          isSure: followed.length > 0,
          covers: (home, node) =>
            reached
              ? [node, ...home.ancestors(node)].some((it) => reached.has(it))
              : (program ??= graph.linkedTo([script.file.path])).has(home.file.path),
        },
      ];
    }),
  );
  return [
    ...found.toSorted((a, b) => Number(b.isSure) - Number(a.isSure)),
    ...inUnparsedFiles(project, error, linked),
  ];
}

/** The handlers that search or compare an error's text, which is the one thing that may change. */
export function textSearches(
  project: Project,
  users: readonly string[],
  field = "message",
): Dependence[] {
  const error = { name: undefined, classes: [], fields: [field] };
  const isOther = ({ script, node, ...it }: Inspection): boolean =>
    it.kind !== "field" ||
    it.name !== field ||
    !(node.type.endsWith("Literal") || isSearched(script, node));
  return dependences(project, users, error, isOther).filter((it) => it.inspection);
}

function tellsApart(inspection: Inspection, error: LegacyError): boolean {
  const { script, node } = inspection;
  switch (inspection.kind) {
    case "keys":
      return true;
    case "class": {
      const written = script.slice(inspection.of);
      const name = TESTS_FOR_ERROR.test(written) ? "Error" : (written.split(".").at(-1) ?? "");
      // `e instanceof Error ? e.message : String(e)` only picks a text.
      const parent = script.parent(node);
      const picksText =
        name === "Error" &&
        parent?.type === "ConditionalExpression" &&
        /\.message$/.test(script.slice(parent.consequent));
      return name === error.className || (error.classes.includes(name) && !picksText);
    }
    case "field": {
      const { name, compared } = inspection;
      if (name === "name") return compared?.some((it) => it === error.name) ?? true;
      if (error.lacks?.includes(name)) return isTestedForPresence(script, node);
      if (![...error.fields, "constructor"].includes(name)) return false;
      return compared?.some((it) => error.values?.[name]?.test(it) ?? true) ?? true;
    }
  }
}

/** Much that is named like an error is the project's own data, which may be listed or hold another. */
function mayBeOfAnException(inspection: Inspection): boolean {
  const { script, node } = inspection;
  if (inspection.kind !== "field") return inspection.kind === "class";
  if (/^(error|constructor)$/.test(inspection.name)) return false;
  if (!script.typescript || inspection.name === "name" || !("object" in node)) return true;
  // TypeScript allows no other field of an `Error` to be read without `any` or a cast.
  const declared = script.binding(node.object)?.identifier;
  return (
    withoutTypes(node.object) !== node.object ||
    (!!declared && /\bany\b/.test(script.slice(declared)))
  );
}

function followLooseErrors(script: Script, flow: ErrorFlow, error: LegacyError): void {
  const caught = new Set(handlersIn(script).map(({ node }) => script.binding(node)));
  for (const node of script.nodes) {
    const binding = script.binding(node);
    const parent = script.parent(node);
    const isTested =
      parent?.type === "BinaryExpression" ||
      (parent?.type === "ObjectProperty" && keyOf(parent) === "name");
    if (isTested && node.type === "StringLiteral" && node.value === error.name) {
      flow.inspections.push({ script, node: parent, kind: "field", name: "name" });
    } else if (node.type === "Identifier" && binding?.identifier === node) {
      const isMadeHere =
        parent?.type === "VariableDeclarator" && /^(New|Object)/.test(parent.init?.type ?? "");
      if (
        !isMadeHere &&
        ERROR_NAME.test(node.name) &&
        !caught.has(binding) &&
        !/^[A-Z]/.test(node.name)
      )
        flow.intoPattern(script, node);
    } else if (isMember(node)) {
      const isItem = node.computed && /errors$/i.test(script.slice(node.object));
      if (isItem || ERROR_NAME.test(keyOf(node) ?? "")) flow.fromValue(script, node);
    } else if (
      script.isGlobal(node, "TypeError") &&
      parent?.type === "CallExpression" &&
      parent.callee !== node
    ) {
      flow.inspections.push({ script, node: parent, kind: "class", of: node });
    }
  }
}

/** In a file that is not parsed, any read of a telling field from what it catches counts. */
function inUnparsedFiles(
  project: Project,
  error: LegacyError,
  linked: ReadonlySet<string>,
): Dependence[] {
  return project.unparsed("javascript").flatMap(({ path, text = "" }) => {
    const names = Array.from(text.matchAll(/catch\s*\(+\s*([\w]+)/g), ([, name]) => name);
    if (names.length === 0 || !linked.has(path)) return [];
    const classes = [...error.classes, error.className ?? "$^"].join("|");
    const fields = [...error.fields, "name"].join("|");
    const pattern = new RegExp(
      String.raw`\b(?:${names.join("|")})(?:\??\.(${fields})| instanceof (?:${classes}))\b`,
      "g",
    );
    const reads = Array.from(text.matchAll(pattern), ({ 0: code, 1: field, index }): ErrorRead => ({
      kind: field === undefined ? "class" : "field",
      field,
      cause: `\`${code}\` at ${path}:${lineOf(text, index)}`,
    }));
    return reads[0] ? [{ cause: reads[0].cause, reads, covers: () => true }] : [];
  });
}

/** The code and its place, as in "`error.path` at api.js:14". */
function describeInspection({ script, node }: Inspection): string {
  const code = script.slice(node).split("\n", 1).join().slice(0, 40).replaceAll("`", "'");
  return `\`${code}\` at ${placeOf(script, node)}`;
}
