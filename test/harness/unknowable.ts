import path from "node:path";
import { scriptOf } from "../../src/languages/javascript/script.ts";
import { rangeOf } from "../../src/languages/javascript/syntax.ts";
import { parseReScript } from "../../src/languages/rescript/parse.ts";
import { enclosing, findAll, is, pathText } from "../../src/languages/rescript/tree.ts";
import { splice, type Edit } from "../../src/layout/edit.ts";
import { isSource, kindOf } from "../../src/project/file-kinds.ts";
import type { SourceFile } from "../../src/project/project.ts";
import type { Fixture } from "./discover.ts";

/** A value that can be passed through an identity function without a change of behaviour. */
interface Candidate {
  readonly edit: Edit;
  /** A decoder of a scalar is the first choice, and any other operand the last. */
  readonly role: "decoder" | "argument" | "operand";
  /** A candidate is preferred if the migration rewrites the line at this offset. */
  readonly anchor: number;
}

const roles: readonly Candidate["role"][] = ["decoder", "argument", "operand"];
const scalarDecoder =
  /(^|\.|\$|\b(as|decode|expect))(str(ing)?|int|float|num(ber)?|bool(ean)?)(FromJson)?$/i;
const RESCRIPT_MODULE = "let pass = value => Belt.Array.getUnsafe([value], 0)\n";

export interface Mutant {
  readonly fixture: Fixture;
  /** The line that changed, with its place. */
  readonly line: string;
}

/**
 * The fixture with one value of its legacy code passed through an identity function that no reader
 * can see into, in every way, the best first. A mutant that builds behaves as the fixture does.
 */
export function mutantsOf(fixture: Fixture): Mutant[] {
  const candidates = Object.entries(fixture.input).flatMap(([name, bytes]) => {
    const output = fixture.output[name] ?? bytes;
    const language = kindOf(name)?.language;
    if (!isSource(name) || language === undefined || language === "reason") return [];
    const file = { path: name, language, text: bytes.toString(), editable: true };
    const kept = new Set(output.toString().split(/\r?\n/));
    return (language === "rescript" ? inReScript(file) : inJavaScript(file)).map((candidate) => {
      const penalty = kept.has(lineAt(file.text, candidate.anchor)) ? roles.length : 0;
      return { file, edit: candidate.edit, rank: penalty + roles.indexOf(candidate.role) };
    });
  });
  return candidates
    .sort((a, b) => a.rank - b.rank)
    .map(({ file, edit }) => mutated(fixture, file, edit));
}

function mutated(fixture: Fixture, file: SourceFile, edit: Edit): Mutant {
  const text = splice(file.text, [edit]);
  const input = { ...fixture.input, [file.path]: Buffer.from(text) };
  if (file.language === "rescript") {
    input[path.posix.join(path.posix.dirname(file.path), "Unknowable.res")] =
      Buffer.from(RESCRIPT_MODULE);
  }
  const number = text.slice(0, edit.start).split("\n").length;
  return {
    fixture: { ...fixture, input },
    line: `${file.path}:${number}: ${lineAt(text, edit.start).trim()}`,
  };
}

function lineAt(text: string, offset: number): string {
  return text.slice(text.lastIndexOf("\n", offset) + 1).split(/\r?\n/, 1)[0];
}

function inJavaScript(file: SourceFile): Candidate[] {
  const script = scriptOf(file);
  return script.nodes.flatMap((node) => {
    if (node.type !== "Identifier" && node.type !== "MemberExpression") return [];
    const parent = script.parent(node);
    const code = script.slice(node);
    const isCallee = parent?.type === "CallExpression" && parent.callee === node;
    const isArgument = parent?.type === "CallExpression" && !isCallee;
    const isMember =
      parent?.type === "ObjectProperty" && parent.value === node && !parent.shorthand;
    const isOperand =
      parent?.type === "MemberExpression"
        ? parent.object === node
        : parent?.type === "UnaryExpression";
    const isDecoder = (isCallee || isArgument || isMember) && scalarDecoder.test(code);
    const isVariable = script.binding(node) !== undefined;
    if (!isDecoder && !(isVariable && (isArgument || isOperand))) return [];
    const range = rangeOf(node);
    return {
      // Unlike a function of the fixture's, this needs no import and keeps the value's type.
      edit: { ...range, text: `Reflect.get([${code}], 0)` },
      role: isDecoder ? "decoder" : isArgument ? "argument" : "operand",
      anchor: range.start,
    };
  });
}

function inReScript(file: SourceFile): Candidate[] {
  const tree = parseReScript(file);
  const values = findAll(tree, "identifier", "template").flatMap((node): Candidate[] => {
    const { start, end, parent } = node;
    const code = file.text.slice(start, end);
    const isArgument = is(parent, "argument") && parent.label === undefined && code !== "_";
    const isCallee = is(parent, "call") && !is(parent.parent, "pipe");
    const isOperand =
      is(parent, "switch", "indexAccess") || (is(parent, "pipe") && parent.left === node);
    const isDecoder = (isArgument || isCallee) && scalarDecoder.test(code);
    if (!isDecoder && !isArgument && !isOperand) return [];
    const role = isDecoder ? "decoder" : isArgument ? "argument" : "operand";
    return [{ edit: { start, end, text: `Unknowable.pass(${code})` }, role, anchor: start }];
  });
  // Where a PPX derives the decoder, a scalar of the type gets the library's own as a custom codec.
  const types = findAll(tree, "typeReference").flatMap((node): Candidate[] => {
    const name = pathText(node.path);
    const annotation = enclosing(node, "typeDeclaration")?.attributes.find((it) =>
      /^(decco|spice)(\.(de|en)code)?$/.test(it.name.text),
    );
    if (!annotation || node.attributes.length > 0 || !/^(string|int)$/.test(name)) return [];
    const ppx = annotation.name.text.slice(0, 5);
    const library = ppx === "decco" ? "Decco" : "Spice";
    const pair = `(${library}.${name}ToJson, ${library}.${name}FromJson)`;
    const text = `@${ppx}.codec(Unknowable.pass(${pair})) `;
    const edit = { start: node.start, end: node.start, text };
    return [{ edit, role: "decoder", anchor: annotation.start }];
  });
  return [...types, ...values];
}
