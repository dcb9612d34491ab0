import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { block } from "../../../src/emit/rescript/layout.ts";
import type { Config } from "../../../src/languages/rescript/config.ts";
import type { ReScriptSource } from "../../../src/languages/rescript/source.ts";
import type { Switch } from "../../../src/languages/rescript/syntax.ts";
import type { Edit } from "../../../src/layout/edit.ts";
import { endsLine, startsLine } from "../../../src/layout/lines.ts";
import { withGap } from "../spacing.ts";
import { keptTextOf } from "./kept-text.ts";
import { boundText, constructors, type Level } from "./levels.ts";

const { hardline, indent } = builders;

export function hasLetUnwrap({ json, version }: Config): boolean {
  if (version && version[0] < 12) return false;
  const features = json["experimental-features"];
  const flags = [json["compiler-flags"], json["bsc-flags"]].flat().join(" ");
  if (/-enable-experimental\s+LetUnwrap\b/.test(flags)) return true;
  const isListed = typeof features === "object" && features !== null && "LetUnwrap" in features;
  return isListed && features.LetUnwrap === true;
}

/** The compiler expands `let?` to the very switch that it replaces, so any ladder may take it. */
export function toLetUnwrap(source: ReScriptSource, top: Switch, levels: readonly Level[]): Edit {
  const { text } = source;
  const lines = levels.map((level, index): Doc => {
    const isLast = index === levels.length - 1;
    const { notes, lead = "", remark = "" } = keptTextOf(source, level, isLast);
    const pattern = `${constructors[level.family].success}(${boundText(source, level)})`;
    const value = isLast ? [source.copy(level.items.at(-1) ?? level.success.body), remark] : "";
    const { subject } = level.node;
    // Its arrows stood under `switch`. They would not be seen to belong to a `let?` above them.
    const isTall = subject.kind === "pipe" && /\n\s*->/.test(source.slice(subject));
    const copy = isTall ? indent([hardline, source.copy(subject)]) : [" ", source.copy(subject)];
    return [notes, `let? ${pattern} =`, copy, hardline, lead, value];
  });

  const { parent } = top;
  const endsCase = parent?.kind === "case" && parent.body === top;
  const endsBlock = parent?.kind === "block" && parent.items.at(-1) === top;
  const hasItsLines = startsLine(text, top.start) && endsLine(text, top.end);
  if ((endsCase || endsBlock) && hasItsLines) return source.replace(top, lines);

  const range = withGap(text, top, source.tree.comments);
  if (!range) return source.replace(top, block([lines]));
  const isCase = endsCase && endsLine(text, top.end);
  return source.replace(range, isCase ? indent([hardline, lines]) : [" ", block([lines])]);
}
