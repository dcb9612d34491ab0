import { createRequire } from "node:module";
import type * as t from "@babel/types";
import type { Spec } from "comment-parser";
import { docAbove } from "../../languages/javascript/doc-comments.ts";
import type { Script } from "../../languages/javascript/script.ts";
import { memoize } from "../../languages/memoize.ts";

const require = createRequire(import.meta.url);
const texts = new WeakMap<t.Node, string>();

/** The tags of the doc comment that ends just before an offset. */
export function tagsBefore(script: Script, offset: number): Spec[] {
  const comment = docAbove(script, offset);
  return comment ? tagsOf(script, comment) : [];
}

/** A tag's type as TypeScript's. Undefined for what is none, such as Closure's `function(a): b`. */
export function typeOfTag(tag: Spec | undefined): t.TSType | undefined {
  const text = tag && asTypeScript(tag.type);
  const alias = text ? statementOf(`type T = ${text}`) : undefined;
  if (!text || alias?.type !== "TSTypeAliasDeclaration") return undefined;
  texts.set(alias.typeAnnotation, text);
  return alias.typeAnnotation;
}

/** A type's text, whether it is written in code or came from `typeOfTag`. */
export function textOf(script: Script, type: t.TSType): string {
  return texts.get(type) ?? script.slice(type);
}

/** A JavaScript file's `@typedef`, `@callback` and `@import` tags, as TypeScript statements. */
export const documentedTypes = memoize((script: Script): readonly t.Statement[] =>
  script.comments
    .filter(({ value }) => !script.typescript && /@(typedef|callback|import)\b/.test(value))
    .flatMap((comment) => [...importsIn(comment), ...aliasesIn(tagsOf(script, comment))])
    .flatMap((text) => statementOf(text) ?? []),
);

export function templatesIn(tags: readonly Spec[]): string[] {
  return tags
    .filter(({ tag }) => tag === "template")
    .flatMap(
      ({ name, description }) =>
        /^[\w$]+(\s*,\s*[\w$]+)*/.exec(`${name} ${description}`)?.[0].split(/\s*,\s*/) ?? [],
    );
}

function tagsOf(script: Script, comment: t.Comment): Spec[] {
  if (script.typescript || comment.type !== "CommentBlock" || !comment.value.startsWith("*"))
    return [];
  const { parse }: typeof import("comment-parser") = require("comment-parser");
  // The parser takes one tag a line, and TypeScript several.
  const text = script.slice(comment).replace(/(?<=[\w}\]]) +(?=@\w+ +\{)/g, "\n * ");
  return parse(text, { spacing: "preserve" }).flatMap((block) => block.tags);
}

function importsIn({ value }: t.Comment): string[] {
  const tags = value
    .replace(/\n\s*\*(?!\s+as\b)/g, "\n")
    .matchAll(/@(import\s[^@]*?from\s*(["']).*?\2)/g);
  return [...tags].flatMap((match) => match[1] ?? []);
}

function aliasesIn(tags: readonly Spec[]): string[] {
  const templates = templatesIn(tags);
  const parameters = templates.length > 0 ? `<${templates.join(", ")}>` : "";
  return tags.flatMap(({ tag, name, type }, index) => {
    if (tag === "callback") return [`type ${name} = () => void`];
    if (tag !== "typedef") return [];
    const later = tags.slice(index + 1);
    const end = later.findIndex((it) => it.tag === "typedef" || it.tag === "callback");
    const properties = later
      .slice(0, end === -1 ? undefined : end)
      .filter((it) => /^prop(erty)?$/.test(it.tag));
    return [`type ${name}${parameters} = ${withProperties(type || "Object", properties, "")}`];
  });
}

/** `@property {string} address.city` and `@property {string} pets[].name` nest by their names. */
function withProperties(type: string, properties: readonly Spec[], prefix: string): string {
  const isList = /^object\[\]$/i.test(type);
  const members = properties
    .filter(({ name }) => name.startsWith(prefix) && !name.slice(prefix.length).includes("."))
    .map(({ name, type: own, optional }) => {
      const plain = own.replace(/=$/, "");
      const nested = withProperties(plain, properties, name + (plain.endsWith("[]") ? "[]." : "."));
      return `${JSON.stringify(name.slice(prefix.length))}${optional || plain !== own ? "?" : ""}: ${nested}`;
    });
  if (members.length === 0 || !(isList || /^object$/i.test(type))) return asTypeScript(type || "*");
  return `{ ${members.join("; ")} }${isList ? "[]" : ""}`;
}

const closure: readonly (readonly [RegExp, string])[] = [
  [/\.</g, "<"],
  [/\bObject</g, "Record<"],
  [/\bString\b(?!\s*\??:)/g, "string"],
  [/\bNumber\b(?!\s*\??:)/g, "number"],
  [/\bBoolean\b(?!\s*\??:)/g, "boolean"],
  [/(?<=^|[<,|(:]\s*)!/g, ""],
  [/\*|(?<=^|[<,]\s*)\?(?=$|[>,])/g, "any"],
  [/(?<=^|[<,|(:]\s*)\?/g, "null | "],
  [/=$/, " | undefined"],
  [/^function\(.*/s, "Function"],
];

/** JSDoc's own spellings, outside string literals. */
function asTypeScript(type: string): string {
  return type
    .trim()
    .replace(/(["'`]).*?\1|[^"'`]+/gs, (run, quote?: string) =>
      quote
        ? run
        : closure.reduce((text, [pattern, spelling]) => text.replace(pattern, spelling), run),
    );
}

function statementOf(text: string): t.Statement | undefined {
  const { parse }: typeof import("@babel/parser") = require("@babel/parser");
  try {
    const { body } = parse(text, { sourceType: "module", plugins: ["typescript"] }).program;
    return body.length === 1 ? body[0] : undefined;
  } catch {
    return undefined;
  }
}
