import type * as t from "@babel/types";
import { returnedBy } from "../../../../src/languages/javascript/evaluation.ts";
import type { FunctionIn, Origins } from "../../../../src/languages/javascript/modules/origins.ts";
import type { Script } from "../../../../src/languages/javascript/script.ts";
import {
  branchesOf,
  isPlainFunction,
  withoutTypes,
} from "../../../../src/languages/javascript/syntax.ts";
import { topLevelsOf, type TopLevel } from "../../../../src/languages/javascript/top-level.ts";
import type { Project } from "../../../../src/project/project.ts";
import { tagOf } from "../../../../src/read/javascript/constants.ts";
import { isPlain } from "../../../../src/read/javascript/functions.ts";
import { neverReturns } from "../../../../src/read/javascript/throws.ts";
import { Places } from "./places.ts";
import { tagsOf } from "./read-reader.ts";
import type { Reader } from "./runs.ts";
import { constantOf } from "./template.ts";
import { isFed, readerName, writerName } from "./traces.ts";

/** A top-level function that reads or writes tagged arrays, whether or not a codec can do the same. */
export interface Definition extends TopLevel, Reader {
  readonly role: "reader" | "writer";
  readonly tags: readonly string[];
}

const tagLike = /^[A-Za-z_][\w .:/-]*$/;

export function definitionsIn(project: Project, origins: Origins, script: Script): Definition[] {
  const all = topLevelsOf(script).flatMap((top): Definition[] => {
    const fn = top.value;
    if (!isPlainFunction(fn) || fn.async || fn.generator || fn.params.length !== 1) return [];
    const reader = { ...top, fn, origins, places: new Places(script, fn) };
    const read = tagsOf(reader);
    const isTagged = (tags: readonly string[]) =>
      tags.length > 1 && tags.every((it) => tagLike.test(it));
    if (isTagged(read)) return givesData(reader) ? [{ ...reader, role: "reader", tags: read }] : [];
    const written = writtenTags(reader);
    return isTagged(written) ? [{ ...reader, role: "writer", tags: written }] : [];
  });
  const readers = all.filter((it) => it.role === "reader" && readsJson(project, it));
  return all.filter((it) =>
    it.role === "reader"
      ? readers.includes(it)
      : writesJson(it) || readers.some((reader) => haveSameTags(reader, it)),
  );
}

export function haveSameTags(reader: Definition, writer: Definition): boolean {
  return writer.tags.every((it) => reader.tags.includes(it));
}

/** Why a function cannot become a wrapper, whatever its body does. */
export function signatureObstacle({ fn, script, id }: Definition): string | undefined {
  if (
    fn.typeParameters ||
    id.typeAnnotation ||
    /\b(is|asserts) /.test(typeText(script, fn.returnType))
  )
    return "its type is not that of a plain function of one value";
  if (!isPlain(script, fn)) return "it uses `this`, `arguments` or a second name of its own";
  return /^(Identifier|ArrayPattern|ObjectPattern)$/.test(fn.params[0]?.type ?? "")
    ? undefined
    : "its parameter has a default, or is a rest";
}

export function typeText(script: Script, annotation: t.Node | null | undefined): string {
  return annotation ? script.slice(annotation).replace(/^:\s*/, "") : "";
}

function results({ fn }: FunctionIn): t.Node[] {
  return returnedBy(fn).flatMap((it) => (it ? branchesOf(withoutTypes(it)).map(withoutTypes) : []));
}

/** An interpreter also switches on the first item, but it computes what it gives. */
function givesData(subject: FunctionIn): boolean {
  const all = results(subject).filter(
    (it) => !/^(null|undefined)$/.test(constantOf(subject, it) ?? "") && !neverReturns(subject, it),
  );
  const isMade = (it: t.Node): boolean => /^(Object|Array|New)Expression$/.test(it.type);
  const isName = (it: t.Node): boolean => !/^(true|false)?$/.test(constantOf(subject, it) ?? "");
  return all.filter((it) => isMade(it) || isName(it)).length * 2 >= Math.max(all.length, 2);
}

function writtenTags(subject: FunctionIn): string[] {
  const tags = results(subject).flatMap((it) => {
    const [first] = it.type === "ArrayExpression" ? it.elements : [];
    return (first && tagOf(subject, first)) ?? [];
  });
  return [...new Set(tags)];
}

function readsJson(project: Project, { script, fn, id }: Definition): boolean {
  const [parameter] = fn.params;
  const type = typeText(
    script,
    parameter && "typeAnnotation" in parameter ? parameter.typeAnnotation : undefined,
  );
  if (/^unknown$|json/i.test(type) || readerName.test(id.name)) return true;
  if (parameter?.type === "Identifier" && /json/i.test(parameter.name)) return true;
  return isFed(project, script.file, id.name);
}

function writesJson({ script, fn, id }: Definition): boolean {
  return (
    writerName.test(id.name) ||
    /json/i.test(typeText(script, fn.returnType)) ||
    script.text.includes(`JSON.stringify(${id.name}(`)
  );
}
