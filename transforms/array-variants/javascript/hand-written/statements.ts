import type { Doc } from "prettier";
import { startWithComments } from "../../../../src/languages/javascript/comments.ts";
import { block, declaration, runtimeCall } from "../../../../src/languages/javascript/compose.ts";
import type { EditBuffer } from "../../../../src/languages/javascript/edit-buffer.ts";
import { rangeOf } from "../../../../src/languages/javascript/syntax.ts";
import { commentDoc } from "../../../../src/layout/brackets.ts";
import { contains } from "../../../../src/layout/edit.ts";
import { typeText, type Definition } from "./definitions.ts";
import type { Group } from "./groups.ts";

/** `const entryCodec: C.Codec<Entry> = ...`. */
export function codecStatement(
  buffer: EditBuffer,
  group: Group,
  { name, role }: { name: string; role: string },
  value: Doc,
): Doc {
  const { home, reader } = group;
  const { script, fn } = home;
  const [parameter] = fn.params;
  const taken = parameter && "typeAnnotation" in parameter ? parameter.typeAnnotation : undefined;
  const declared = typeText(script, reader ? fn.returnType : taken);
  const type = reader?.reading.nothing
    ? declared.replace(/\s*\|\s*(null|undefined)$/, "")
    : declared;
  const annotation =
    script.typescript && type !== "" ? `: ${buffer.runtime()}.${role}<${type}>` : "";
  return declaration(buffer.style, name + annotation, value);
}

/** The old function, with its signature and a body that runs the codec. */
export function wrapperOf(
  buffer: EditBuffer,
  group: Group,
  definition: Definition,
  codec: string,
): Doc {
  const { script, fn, statement, role } = definition;
  const { style } = buffer;
  const [parameter = fn] = fn.params;
  const input = parameter.type === "Identifier" ? parameter.name : buffer.unusedName("value");
  const annotation = "typeAnnotation" in parameter && parameter.typeAnnotation;
  const pattern = {
    start: rangeOf(parameter).start,
    end: annotation ? rangeOf(annotation).start : rangeOf(parameter).end,
  };
  const run = (word: string): Doc => runtimeCall(buffer, word, [codec, input]);

  const nothing = role === "reader" ? group.reader?.reading.nothing : undefined;
  const gives = typeText(script, fn.returnType) || "any[]";
  const cast = script.typescript && !/^(unknown|any)$/.test(gives) ? ` as ${gives}` : "";
  const result = role === "reader" ? run("decodeOrThrow") : [run("encode"), cast];
  const local = input === "result" ? "decoded" : "result";
  const lines: Doc[] = nothing
    ? [
        declaration(style, local, run("decode")),
        `return ${local}.ok ? ${local}.value : ${nothing}${style.semicolon}`,
      ]
    : [["return ", result, style.semicolon]];
  const body = nothing || fn.body.type === "BlockStatement" ? block(lines) : result;
  // An arrow's body may stand in parentheses, which a block cannot.
  const start =
    fn.body.type === "BlockStatement"
      ? rangeOf(fn.body).start
      : script.text.lastIndexOf("=>", rangeOf(fn.body).start) + 2;
  const gap = fn.body.type === "BlockStatement" ? "" : " ";
  return buffer.copy(rangeOf(statement), [
    ...(parameter.type === "Identifier" ? [] : [{ ...pattern, code: () => input }]),
    { start, end: rangeOf(fn).end, code: () => [gap, body] },
  ]);
}

/** Removes a writer that was merged into a codec, and gives its comments, which now tell of that. */
export function removeKeepingComments(
  buffer: EditBuffer,
  { script, statement }: Definition,
): Doc[] {
  const range = { start: startWithComments(script, statement), end: rangeOf(statement).end };
  buffer.removeReplaced(statement);
  buffer.removeWithComments(statement);
  return script.comments
    .filter((it) => contains(range, rangeOf(it)))
    .filter((it) => rangeOf(it).start < rangeOf(statement).start || !buffer.survives(it))
    .map((it) => commentDoc(script.slice(it)));
}
