import type * as t from "@babel/types";
import type { EditBuffers } from "../../../src/languages/javascript/edit-buffers.ts";
import { requiredSpecifier } from "../../../src/languages/javascript/modules/exports.ts";
import { namesSomething } from "../../../src/languages/javascript/modules/origins.ts";
import { aliasAround } from "../../../src/languages/javascript/modules/pruning.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { stringOf } from "../../../src/languages/javascript/syntax.ts";
import { outsideUser } from "../dependents.ts";
import { exceptions, type Exception } from "./bridge.ts";
import type { LibraryModule } from "./library.ts";
import { exceptionByName, usesLibrary, type BsJsonUsers } from "./survey.ts";

/** How ReScript, Reason and OCaml name the library's modules. */
const inSource: Readonly<Record<Exception["module"], RegExp>> = {
  Decode: /(?<![\w.])(Json\.Decode|Json_decode)\b|\bopen!? Json\s/,
  Json: /(?<![\w.])Json\.(parseOrRaise|ParseError)\b|\bopen!? Json\s/,
};

export interface Remainder {
  readonly node: t.Node;
  readonly module: LibraryModule;
}

/** What a file still takes from the library once its buffer is applied, mere names for it aside. */
export function remaindersIn(
  survey: BsJsonUsers,
  buffers: EditBuffers,
  script: Script,
): Remainder[] {
  const buffer = buffers.of(script);
  return script.nodes.flatMap((node): Remainder[] => {
    const module = moduleAt(survey, script, node);
    // A name whose own value was rewritten no longer holds the library's function.
    const declarator = script.binding(node)?.path.node;
    const init = declarator?.type === "VariableDeclarator" ? declarator.init : undefined;
    return module && buffer.survives(node) && buffer.survives(init ?? node)
      ? [{ node, module }]
      : [];
  });
}

function moduleAt(survey: BsJsonUsers, script: Script, node: t.Node): LibraryModule | undefined {
  const parent = script.parent(node);
  const text = stringOf(node);
  if (text !== undefined && parent) {
    const whole =
      parent.type === "ExportAllDeclaration" ||
      ("callee" in parent && parent.callee.type === "Import");
    if (whole) return survey.library.imported(script.file.path, text);
  }
  if (text !== undefined || node.type === "RegExpLiteral") {
    const named = /(Decode|Parse)Error/.exec(script.slice(node));
    const line = named && exceptionByName.test(script.slice(script.enclosingStatement(node)));
    return line ? (named[1] === "Parse" ? "Json" : "Decode") : undefined;
  }
  if (!namesSomething(script, node) || /^Import|ObjectProperty/.test(node.type)) return undefined;
  if (
    parent?.type === "MemberExpression" &&
    parent.object === node &&
    survey.member(script, parent)
  )
    return undefined;
  const member = survey.member(script, node);
  if (member === undefined) return undefined;
  if (
    parent?.type === "VariableDeclarator" &&
    (parent.id.type === "ObjectPattern"
      ? !parent.id.properties.some((it) => it.type === "RestElement")
      : aliasAround(script, parent.id) && script.binding(parent.id)?.constant)
  ) {
    return undefined;
  }
  return member.module;
}

/** The specifiers by which a file still imports the library. */
export function importsLeftIn(survey: BsJsonUsers, buffers: EditBuffers, script: Script): t.Node[] {
  return script.nodes.filter((node) => {
    const parent = script.parent(node);
    const specifier = stringOf(node);
    if (specifier === undefined || parent === undefined) return false;
    const imports =
      "source" in parent ||
      parent.type === "TSExternalModuleReference" ||
      requiredSpecifier(script, parent) !== undefined ||
      ("callee" in parent && parent.callee.type === "Import");
    return (
      imports &&
      survey.library.imported(script.file.path, specifier) &&
      buffers.of(script).survives(node)
    );
  });
}

/** Why a file has to bridge an exception, or undefined where nothing legacy can meet its failures. */
export function bridgeReasons(
  survey: BsJsonUsers,
  remainders: ReadonlyMap<Script, readonly Remainder[]>,
): (path: string, exception: Exception) => string | undefined {
  const { project, library, graph } = survey;
  const unparsed = project
    .unparsed("javascript")
    .filter(({ path, text }) => text === undefined || usesLibrary(library, path, text));
  const linked = new Map(
    exceptions.map((exception) => {
      const { module } = exception;
      const scripts = [...remainders].filter(([, left]) => left.some((it) => it.module === module));
      const sources = [
        ...project.search("rescript", inSource[module]),
        ...project.search("reason", inSource[module]),
      ].filter(({ path }) => !/(^|\/)Json(_decode|_encode)?\.\w+$/.test(path));
      const files = [...scripts.map(([script]) => script.file), ...unparsed, ...sources];
      return [exception, graph.linkedTo(files.map((it) => it.path))];
    }),
  );
  return (path, exception) => {
    if (!project.complete) return "Files that are not part of this run may still use bs-json";
    if (linked.get(exception)?.has(path)) return "Some code still uses bs-json";
    const outside = outsideUser(project, path);
    return outside && `bs-json is shared with ${outside}`;
  };
}
