import { attempt, Unsupported } from "../../../../src/findings/unsupported.ts";
import type { LoadOrder } from "../../../../src/languages/javascript/modules/load-order.ts";
import type { Project } from "../../../../src/project/project.ts";
import { inexact } from "../../findings.ts";
import { haveSameTags, signatureObstacle, type Definition } from "./definitions.ts";
import { errorsOf, type Errors } from "./error-rules.ts";
import type { ReadCase } from "./read-case.ts";
import { readReader, type Reading } from "./read-reader.ts";
import { readWriter, type Writing, type WrittenCase } from "./read-writer.ts";
import { constantOf, leavesOf } from "./template.ts";
import { mayRead } from "./traces.ts";
import { modelOfTypes } from "./type-tests.ts";

/** What becomes one codec: a reader, a writer, or both. The codec stands where `home` does. */
export interface Group {
  readonly home: Definition;
  readonly reader?: {
    readonly definition: Definition;
    readonly reading: Reading;
    readonly errors: Errors;
  };
  writer?: { readonly definition: Definition; readonly writing: Writing };
}

/** Sorts the definitions of one file into groups, and says why the others stay. */
export function groupsOf(
  project: Project,
  order: LoadOrder,
  definitions: readonly Definition[],
): { groups: Group[]; left: Map<Definition, string> } {
  const groups: Group[] = [];
  const left = new Map<Definition, string>();
  const tryToPlace = (definition: Definition, place: () => void): void => {
    const outcome = signatureObstacle(definition) ?? attempt(place);
    if (outcome) left.set(definition, outcome instanceof Unsupported ? outcome.message : outcome);
  };
  const assertReady = ({ script, statement }: Definition, home: Definition): void => {
    const isEarly =
      statement === home.statement
        ? order.isNeededEarly(script, statement)
        : order.isNeededBefore(script, statement, home.statement);
    if (isEarly) inexact("it may run before the line that would define its codec");
  };

  for (const definition of definitions.filter((it) => it.role === "reader")) {
    tryToPlace(definition, () => {
      const reading = readReader(definition);
      assertTyped(reading);
      assertReady(definition, definition);
      groups.push({ home: definition, reader: { definition, reading, errors: errorsOf(reading) } });
    });
  }
  for (const definition of definitions.filter((it) => it.role === "writer")) {
    const [reader, reason] =
      [...left].find(([it]) => it.role === "reader" && haveSameTags(it, definition)) ?? [];
    if (reader) {
      left.set(reader, `${reason}, and its writer \`${definition.id.name}\` stays with it`);
      continue;
    }
    tryToPlace(definition, () => {
      const partner = groups.find(
        ({ reader, writer }) => reader && !writer && haveSameTags(reader.definition, definition),
      );
      const writing = readWriter(definition, (tag) => {
        const read = partner?.reader?.reading.cases.find((it) => it.tag === tag);
        return read ? holesOf(read) : [];
      });
      assertReady(definition, partner?.home ?? definition);
      if (partner?.reader) {
        assertMirrors(partner.reader, writing);
        partner.writer = { definition, writing };
      } else {
        assertAlone(project, definition, writing);
        groups.push({ home: definition, writer: { definition, writing } });
      }
    });
  }
  return { groups, left };
}

function assertTyped({ cases }: Reading): void {
  for (const { tag, demands, conversions } of cases) {
    conversions.forEach((conversion, position) => {
      const types = demands.filter((it) => it.index === position + 1).map((it) => it.type);
      const isList = String(types) === "array";
      if (types.length > 0 && !isList && (conversion.kind === "each" || !modelOfTypes(types)))
        inexact(`no codec makes all the tests of item ${position + 1} of \`${tag}\``);
    });
  }
}

/** The cases that give one value: the first, and those that are only other tags for it. */
export function sharingValue({ cases }: Reading, entry: ReadCase): ReadCase[] {
  const holdsTag = leavesOf(entry.template).some(({ leaf }) => leaf.kind === "tag");
  const outline = ({ demands, anyLength, isInOrder, byLength }: ReadCase): string =>
    JSON.stringify([
      demands.map((it) => [it.index, it.type, it.refusal.key]),
      [anyLength, isInOrder, byLength.map((it) => it?.key)],
    ]);
  const isSame = (it: ReadCase): boolean =>
    it.node === entry.node &&
    outline(it) === outline(entry) &&
    it.conversions.every(({ code }, index) => code === entry.conversions[index]?.code);
  return holdsTag ? [entry] : cases.filter(isSame);
}

function holesOf({ template }: ReadCase): string[] {
  return leavesOf(template).flatMap(({ leaf, path }) => (leaf.kind === "hole" ? path : []));
}

function assertMirrors(
  { definition, reading }: NonNullable<Group["reader"]>,
  writing: Writing,
): void {
  const name = `\`${definition.id.name}\``;
  const discriminant = JSON.stringify(writing.discriminant);
  const constants = new Set<string | undefined>();
  const mirrors = (read: ReadCase, written: WrittenCase): boolean => {
    const leaves = leavesOf(read.template);
    // The codec knows a case by all its constants, and the writer by one.
    const [only, second] = leaves.filter(({ leaf }) => leaf.kind !== "hole");
    const key =
      only?.leaf.kind === "constant"
        ? constantOf(definition, only.leaf.node)
        : JSON.stringify(read.tag);
    const isNew = !constants.has(key);
    constants.add(key);
    return (
      isNew &&
      !second &&
      only?.path === discriminant &&
      (written.constant?.key ?? key) === key &&
      String(holesOf(read)) === String(written.items.map((it) => JSON.stringify(it.path)))
    );
  };
  for (const read of reading.cases) {
    const tags = sharingValue(reading, read).map((it) => it.tag);
    const [written, second] = writing.cases.filter((it) => tags.includes(it.tag));
    if (!written || second) inexact(`it does not write \`${read.tag}\`, which ${name} reads`);
    if (written.tag === read.tag && !mirrors(read, written))
      inexact(`it does not write \`${read.tag}\` from the parts that ${name} reads it into`);
  }
}

/** A writer with a codec of its own could change its wire format while its reader does not. */
function assertAlone(project: Project, { script, fn, tags }: Definition, writing: Writing): void {
  const reader = project.search("javascript", /\[0\]|\[\s*\w+\s*,|\bvariant\(/).find((file) => {
    const text = file === script.file ? file.text.replace(script.slice(fn), "") : file.text;
    const isVariant = /\bvariant\(/.test(text) && tags.some((it) => text.includes(it));
    const isNamed = (tag: string): boolean =>
      text.includes(`"${tag}"`) || text.includes(`'${tag}'`);
    return isVariant || (tags.some(isNamed) && mayRead(text));
  });
  if (reader)
    inexact(`code in ${reader.path} may read what it writes, and they cannot become one codec`);
  const paths = writing.cases.map((it) => [
    writing.discriminant,
    ...it.items.map(({ path }) => path),
  ]);
  const isFlat = paths.every(
    (all) =>
      new Set(all.map(String)).size === all.length &&
      (all.length === 1 || all.every((it) => it.length === 1 && !/^\d+$/.test(String(it)))),
  );
  if (!isFlat || writing.discriminant.length > 1 || !writing.other)
    inexact("no reader shows how its values are laid out, and it does not show that itself");
}
