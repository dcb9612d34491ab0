import { EditBuffer } from "../../emit/rescript/edit-buffer.ts";
import { SuryFile } from "../../emit/sury/file.ts";
import type { Traits } from "../../emit/sury/local/text.ts";
import { readsOnly, tellsUndefinedFromAbsent } from "../../emit/sury/properties.ts";
import type { Observation } from "../../findings/finding.ts";
import { Unsupported } from "../../findings/unsupported.ts";
import { escaped } from "../../languages/patterns.ts";
import { moduleNameOf, presumed } from "../../languages/rescript/names.ts";
import { sourceOf } from "../../languages/rescript/source.ts";
import type { LetBinding, Node } from "../../languages/rescript/syntax.ts";
import {
  ancestorsOf,
  findAll,
  is,
  isPreamble,
  qualifiedName,
  unwrap,
  walk,
} from "../../languages/rescript/tree.ts";
import { type Range, contains, outermost } from "../../layout/edit.ts";
import { Code, type Source } from "../../model/code.ts";
import type { Model } from "../../model/model.ts";
import { arrow, comment } from "../../model/rescript-code.ts";
import type { FileChange } from "../../project/change.ts";
import type { Project, SourceFile } from "../../project/project.ts";
import type { Migration } from "../../transform/transform.ts";
import type { Inexact, TargetContext } from "../target.ts";
import { type CodecReader, isDecoderName } from "./codecs.ts";
import { type FlatUse, flatRewrites } from "./flat-errors.ts";
import type { Handlers } from "./handlers.ts";
import type { Runtime } from "./runtime.ts";
import {
  type Rewrite,
  type Setting,
  deferredUse,
  extentOf,
  holdsDecoder,
  rewriteOf,
} from "./uses.ts";

export interface Mention {
  readonly node: Node;
  readonly name: string;
}

export interface Uses {
  readonly file: SourceFile;
  readonly mentions: readonly Mention[];
  readonly flat: readonly FlatUse[];
  /** The codecs that become functions, and the uses of any such. */
  readonly open: readonly LetBinding[];
  readonly deferred: readonly Node[];
}

export interface Shared {
  readonly project: Project;
  readonly context: TargetContext;
  readonly reader: CodecReader;
  readonly handlers: Handlers;
  hidden(file: SourceFile, module: string): boolean;
}

export interface FilePlan {
  readonly file: SourceFile;
  /** Of its first use of the runtime. */
  readonly start: number;
  /** It may not change, or a comment protects some of it. */
  readonly isHeld: boolean;
  readonly inexact: readonly Inexact[];
  readonly observations: readonly Observation[];
  /** Differences that hold for all of Sury, so that a run tells of each once. */
  readonly caveats: readonly Observation[];
  readonly migrations: readonly Migration[];
  change(): FileChange;
}

/** Every name of the runtime's in a file, each before those in its arguments. Labels are no such names. */
export function mentionsIn(runtime: Runtime, file: SourceFile): Mention[] {
  const mentions: Mention[] = [];
  walk(sourceOf(file).tree, (node) => {
    const isAlias =
      is(node, "constructorDeclaration") && node.alias?.modules.at(-1)?.text === "Exn";
    if (isAlias && node.alias?.name.text.endsWith("Failure"))
      mentions.push({ node, name: `Exn.${node.alias.name.text}` });
    const name = is(node, "fieldAccess", "recordField", "fieldPattern")
      ? undefined
      : runtime.nameOf(file, node);
    if (name !== undefined) mentions.push({ node, name });
  });
  const order = (a: Node, b: Node): number => a.start - b.start || b.end - a.end;
  return mentions.sort((a, b) => order(extentOf(a.node), extentOf(b.node)));
}

export function planFile(
  { file, mentions, flat, open, deferred }: Uses,
  shared: Shared,
  traits: Traits,
): FilePlan {
  const { project, context, reader, handlers } = shared;
  const source = sourceOf(file);
  // Local functions stand below the first `open`s, so any other may hide them.
  const bodyStart = source.tree.items.find((it) => !isPreamble(it))?.start ?? Infinity;
  const opens = findAll(source.tree, "open", "include").filter((it) => it.start >= bodyStart);
  const isOpened = (name: string): boolean =>
    opens.some((it) => reader.runtime.names.memberOf(file, it.module, "value", name) !== undefined);
  const suryFor = (code: Node): SuryFile =>
    new SuryFile({
      ...traits,
      plain: project.plain === true,
      sharesParseFailure: handlers.sharesParseFailure,
      freeName: (first, ...others) =>
        source.freeName(isOpened(first) ? `${first}_` : first, ...others),
      isFree: (name) => !findAll(code, "identifier").some((it) => source.slice(it) === name),
      hides: (module) => shared.hidden(file, module),
    });
  const whole = suryFor(source.tree);
  const rewrites: (Rewrite & { readonly node: Node })[] = [];
  const removals: Node[] = [];
  const inexact: Inexact[] = [];
  const failed: Range[] = [];
  const plan = (node: Node, make: (setting: Setting) => Rewrite[]): void => {
    const sury = suryFor(node);
    try {
      if (presumed(reader.runtime.names.lookup(file, node, "module", "S"))?.kind === "definition")
        throw new Unsupported("a module of the project's hides Sury's `S` there");
      rewrites.push(...make({ file, reader, handlers, sury }).map((it) => ({ ...it, node })));
      whole.adopt(sury);
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      const name = nameOf(ancestorsOf(node).findLast((it) => is(it, "letBinding")));
      failed.push(node);
      if (name === undefined || !inexact.some((it) => it.name === name))
        inexact.push({ file: file.path, offset: node.start, name, reason: error.message });
    }
  };

  for (const { node, name } of mentions) {
    const extent = extentOf(node);
    const outer = rewrites.findLast((it) => contains(it.range, node));
    if ((outer && !copies(outer.code, extent)) || failed.some((it) => contains(it, node))) continue;
    const holder = is(node.parent, "moduleBinding") ? node.parent.parent : node.parent;
    if (is(node, "modulePath") && is(holder, "open", "modules")) removals.push(holder);
    else plan(extent, (setting) => [rewriteOf(node, name, setting)]);
  }
  for (const use of flat) plan(use, (setting) => flatRewrites(use, setting));
  for (const node of deferred) plan(node, (setting) => [deferredUse(node, setting)]);
  const start = rewrites[0]?.range.start ?? failed[0]?.start ?? 0;

  const outsider = outsiderOf(file, shared);
  if (outsider && rewrites.length > 0)
    inexact.push({ file: file.path, offset: start, reason: outsider });

  const definitions = rewrites.flatMap(({ node, model }) => {
    const binding = ancestorsOf(node).find((it) => is(it, "letBinding"));
    const name = nameOf(binding);
    const isWhole = binding?.value && unwrap(binding.value) === node;
    return model &&
      name &&
      isWhole &&
      !ancestorsOf(binding).some((it) => is(it, "function", "block"))
      ? { name, model, binding, offset: binding.start }
      : [];
  });
  const note = (offset: number, rule: Observation["rule"], message: string): Observation => ({
    file: file.path,
    offset,
    rule,
    message,
  });
  const strict = rewrites.find(({ model }) => model && tellsUndefinedFromAbsent(model));
  const showing = mentions.find(({ name }) =>
    /^(explain|decodeOrThrow|getOrThrow|Exn\.DecodeFailure)$/.test(name),
  );
  return {
    file,
    start,
    inexact,
    isHeld: !file.editable || rewrites.some(({ range }) => context.ignored(file, range.start)),
    observations: [
      ...definitions.map(({ name, offset }) =>
        note(offset, "definition", `\`${name}\` becomes a Sury schema.`),
      ),
      ...outermost(rewrites.map(({ range }) => range))
        .filter((range) => !definitions.some(({ binding }) => contains(binding, range)))
        .map((range) => note(range.start, "use", "This use of the runtime moves to Sury.")),
    ],
    caveats: [
      strict &&
        note(
          strict.range.start,
          "undefined-as-absent",
          "Here and elsewhere, Sury reads a key whose value is undefined as an absent key.",
        ),
      showing &&
        note(
          showing.node.start,
          "error-shows-values",
          "Here and elsewhere, Sury's error may show more of the refused value than the old one did.",
        ),
    ].filter((it) => it !== undefined),
    migrations: definitions.flatMap((it) => migrationsOf(file, it, reader)),
    change() {
      const buffer = new EditBuffer(project, file);
      for (const { type, value } of open) {
        if (type) buffer.replace(type, ["unit => ", Code.source(type)]);
        if (value) buffer.replace(value, arrow("()", Code.source(value)));
      }
      for (const { range, code } of rewrites)
        buffer.replace(range, [lostComments(file, range, code), code]);
      for (const item of removals) buffer.remove(item);
      buffer.prelude.push(...whole.declarations());
      return { file: file.path, edits: buffer.edits() };
    },
  };
}

/** Why code that does not move may know this file's codecs or failures as the runtime's. */
function outsiderOf({ path }: SourceFile, { project, context }: Shared): string | undefined {
  if (!project.complete && context.wasOnRuntime(path))
    return "files that this run cannot see may use its codecs";
  const imports = new RegExp(`/${escaped(moduleNameOf(path))}(\\.\\w+)*["']`, "i");
  const script = project
    .search("javascript", /["']recodec\/codec["']/)
    .find((it) => imports.test(it.text));
  return script && `${script.path} uses both its module and the runtime`;
}

function nameOf(binding: LetBinding | undefined): string | undefined {
  const pattern = binding?.pattern;
  return is(pattern, "variablePattern") ? qualifiedName(pattern, pattern.name.text) : undefined;
}

function migrationsOf(
  { path }: SourceFile,
  { name, model, offset }: { name: string; model: Model; offset: number },
  reader: CodecReader,
): Migration[] {
  const common = { file: path, offset, before: name, after: name, parameters: 0, model };
  const isDecoder = readsOnly(model) || isDecoderName(name) || holdsDecoder(model, reader);
  const directions = isDecoder ? (["decode"] as const) : (["decode", "encode"] as const);
  return directions
    .filter((it) => it === "encode" || model.kind !== "writer")
    .map((direction) => ({ ...common, direction, failure: "result" }));
}

/** The user's text that some code copies, and the comments that it places. */
function contentsOf(code: unknown): (Source | string)[] {
  if (typeof code === "string") return /^\/[/*]/.test(code) ? [code] : [];
  if (typeof code !== "object" || code === null) return [];
  const inner = Object.values(code).flatMap(contentsOf);
  return isSource(code) ? [code, ...inner] : inner;
}

function isSource(value: object): value is Source {
  return "kind" in value && value.kind === "source";
}

function copies(code: Code, range: Range): boolean {
  return contentsOf(code).some(
    (it) =>
      typeof it !== "string" &&
      contains(it, range) &&
      !it.holes.some((hole) => contains(hole, range)),
  );
}

/** The comments that have no place in the new code go in front of it. */
function lostComments(file: SourceFile, range: Range, code: Code): Code {
  return sourceOf(file)
    .commentsIn(range)
    .filter((it) => !copies(code, it) && !contentsOf(code).includes(it.text))
    .map(({ text }) => [comment(text), /^\/\/|\n/.test(text) ? Code.newline : " "]);
}
