import { attempt, Unsupported } from "../../../src/findings/unsupported.ts";
import { core } from "../../../src/languages/rescript/application.ts";
import { capturedName } from "../../../src/languages/rescript/capture.ts";
import type { Site } from "../../../src/languages/rescript/site.ts";
import { sourceOf } from "../../../src/languages/rescript/source.ts";
import { literal } from "../../../src/languages/rescript/spelling.ts";
import type { Expression, Node } from "../../../src/languages/rescript/syntax.ts";
import { enclosing, findAll, is, pathText } from "../../../src/languages/rescript/tree.ts";
import { Code } from "../../../src/model/code.ts";
import type { Case, Model } from "../../../src/model/model.ts";
import { arrow, switchOn } from "../../../src/model/rescript-code.ts";
import type { SourceFile } from "../../../src/project/project.ts";
import type { Interpreter } from "../../../src/read/rescript/evaluation/interpreter.ts";
import { readDecoder, readEncoder, type Reading, type Rejection, type Row } from "./enums.ts";
import type { PpxProject } from "./ppx-project.ts";

/** A hand-written pair that turns constant cases into strings and back. */
export interface Enum {
  readonly file: SourceFile;
  readonly written: readonly Row[];
  readonly reading: Reading;
  /** The ways in which it does not round-trip, as clauses. */
  readonly gaps: readonly string[];
  /** Whether every case is read back from the string that it is written as. */
  readonly mirrors: boolean;
  readonly runs: readonly Interpreter[];
}

interface MaybeFunction {
  readonly file: SourceFile;
  readonly node: Expression | undefined;
}

export function readEnum(
  ppx: PpxProject,
  encoder: MaybeFunction,
  decoder: MaybeFunction,
): Enum | undefined {
  const [to, from] = [encoder.node && core(encoder.node), decoder.node && core(decoder.node)];
  if (!is(to, "function") || !is(from, "function")) return undefined;
  const runs: Interpreter[] = [];
  const written = attempt(() => readEncoder(ppx.readerOf(encoder.file), to, runs));
  const reading = attempt(() => readDecoder(ppx.readerOf(decoder.file), from, runs));
  if (written instanceof Unsupported || reading instanceof Unsupported) return undefined;
  const { rows } = reading;
  const merged = [...new Set(rows.map((row) => row.name))].flatMap((name) => {
    const texts = rows.filter((row) => row.name === name).map((row) => literal(row.text));
    return texts.length > 1
      ? [
          `${texts.join(" and ")} are all read as \`${name}\``.replace(
            /^([^ ]+ and [^ ]+) are all/,
            "$1 are both",
          ),
        ]
      : [];
  });
  const lost = written
    .filter(({ text, name }) => !rows.some((row) => row.text === text && row.name === name))
    .map(
      ({ text, name }) => `\`${name}\` is written as ${literal(text)}, which is not read as that`,
    );
  const mirrors =
    lost.length === 0 && rows.every((row) => written.some((it) => it.name === row.name));
  return { file: decoder.file, written, reading, gaps: [...merged, ...lost], mirrors, runs };
}

/** The one codec that does what both functions do, with their messages, if it can stand at a site. */
export function enumModel(
  ppx: PpxProject,
  found: Enum,
  at: Site,
  type: Node | undefined,
): Model | undefined {
  const { file, reading } = found;
  const { names } = ppx;
  const isOfType = (value: Expression): boolean => {
    const meaning = names.resolve(file, value);
    const owner = meaning.kind === "definition" && enclosing(meaning.node, "typeDeclaration");
    // The compiler may have chosen a constructor by its type, where another is in scope.
    return value.kind === "polyVariant" || (type !== undefined ? owner === type : Boolean(owner));
  };
  const isPortable =
    file === at.file &&
    reading.rows.every(
      ({ value }) => isOfType(value) && !capturedName(names, { file, node: value }, at),
    ) &&
    [reading.otherString, reading.notString].every(
      ({ message, strings }) =>
        !message ||
        !capturedName(names, { file, node: message }, at, (use) =>
          [reading.parameter, ...strings].includes(sourceOf(file).slice(use)),
        ),
    );
  const [string, otherString] = mentioned(reading.otherString, reading.otherString.strings);
  if (!found.mirrors || !isPortable || otherString !== undefined) return undefined;

  ppx.runs.push(...found.runs);
  const cases = found.written.flatMap(({ text, name }) =>
    reading.rows
      .filter((row) => row.name === name)
      .toSorted((a, b) => Number(b.text === text) - Number(a.text === text))
      .map((row): Case => ({
        tag: row.text,
        spelling: row.spelling,
        parts: [],
        build: Code.source(row.value),
      })),
  );
  const item: Model = { kind: "variant", forms: ["string"], cases };
  const { parameter, otherString: other, notString } = reading;
  const messageOf = ({ message }: Rejection): Code =>
    message ? Code.source(message) : '"Not a string"';
  const [a, b] = [other, notString].map(({ message }) => message && sourceOf(file).slice(message));
  if (a !== undefined && a === b && string === undefined) {
    const code = arrow(mentioned(other, [parameter])[0] ?? "_", messageOf(other));
    return { kind: "withMessage", item, code };
  }
  const subject = [Code.runtime("decode"), "(", Code.runtime("string"), `, ${parameter})`];
  const arms = [
    { pattern: `Ok(${string ?? "_"})`, body: messageOf(other) },
    { pattern: "Error(_)", body: messageOf(notString) },
  ];
  return { kind: "withMessage", item, code: arrow(parameter, switchOn(subject, arms)) };
}

/** Those of some variables that a message uses. A `j` template names them in its text. */
function mentioned({ message }: Rejection, variables: readonly string[]): string[] {
  const used = (message ? findAll(message, "identifier", "template") : []).flatMap((node) =>
    node.kind === "identifier"
      ? [pathText(node.path)]
      : node.tag
        ? node.chunks.flatMap((it) => it.text.match(/(?<=\$\(?)\w+/g) ?? [])
        : [],
  );
  return [...new Set(variables)].filter((name) => used.includes(name));
}
