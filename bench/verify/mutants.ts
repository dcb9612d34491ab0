import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { scriptOf } from "../../src/languages/javascript/script.ts";
import { rangeOf } from "../../src/languages/javascript/syntax.ts";
import { type Range, contains } from "../../src/layout/edit.ts";
import { lineOf } from "../../src/layout/lines.ts";
import type { Finding } from "../../src/findings/finding.ts";
import { type Fault, faultsIn, faultsInCallers } from "./faults.ts";

export interface Mutant extends Fault {
  readonly file: string;
  readonly line: number;
  /** The codec that it is in. A fault in a caller is in none. */
  readonly codec: string | undefined;
  /** The codecs that run when that one does. */
  readonly uses: ReadonlySet<string>;
  readonly description: string;
}

interface Codec extends Range {
  readonly file: string;
  readonly name: string;
  readonly text: string;
}

/** The new name in a finding of `verify` about a definition. */
export function codecOf({ message }: Finding): string | undefined {
  const [, before, after] = /^The \w+ `(.+?)`(?:, now `(.+?)`)?/.exec(message) ?? [];
  return after ?? before;
}

/** The faults for all migrated definitions, verified or not, in an order that the seed fixes. */
export function mutantsOf(
  root: string,
  changed: readonly string[],
  findings: readonly Finding[],
  seed: string,
): Mutant[] {
  const texts = new Map(changed.map((it) => [it, readFileSync(join(root, it), "utf8")]));
  const codecs = [...texts].flatMap(([file, text]) =>
    codecsIn(file, text, new Set(findings.filter((it) => it.file === file).map(codecOf))),
  );
  const mutant = (fault: Fault, file: string, codec?: Codec): Mutant => {
    const text = texts.get(file) ?? "";
    const line = lineOf(text, fault.edits[0]?.start ?? 0);
    const changes = fault.edits.map(
      (it) => `\`${text.slice(it.start, it.end)}\` to \`${it.text}\``,
    );
    const description = `${fault.kind}, ${file}:${line}: ${changes.join(" and ")}`;
    const uses = new Set(codec && [...usedBy(codec, codecs)].map(({ name }) => name));
    return { ...fault, file, line, codec: codec?.name, uses, description };
  };
  const isOutside = (file: string, { edits }: Fault): boolean =>
    !codecs.some((it) => it.file === file && edits.some((edit) => contains(it, edit)));
  const all = [
    ...codecs.flatMap((it) =>
      faultsIn(it.text, it.start).map((fault) => mutant(fault, it.file, it)),
    ),
    ...[...texts].flatMap(([file, text]) =>
      faultsInCallers(text)
        .filter((it) => isOutside(file, it))
        .map((it) => mutant(it, file)),
    ),
  ];
  const keyOf = ({ file, edits }: Mutant): string =>
    createHash("sha1")
      .update(JSON.stringify([seed, file, edits]))
      .digest("hex");
  return [...new Map(all.map((it) => [keyOf(it), it]))]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, it]) => it);
}

function codecsIn(file: string, text: string, names: ReadonlySet<string | undefined>): Codec[] {
  const script = scriptOf({ path: file, language: "javascript", text, editable: true });
  return script.nodes.flatMap((node) => {
    if (node.type !== "Identifier" || !names.has(node.name)) return [];
    const binding = script.binding(node);
    if (binding?.identifier !== node || !script.isTopLevel(binding)) return [];
    const { start, end } = rangeOf(binding.node);
    return [{ file, name: node.name, start, end, text: text.slice(start, end) }];
  });
}

function usedBy(codec: Codec, all: readonly Codec[]): Set<Codec> {
  const used = new Set([codec]);
  for (const { text } of used) {
    const words = new Set(text.match(/[\w$]+/g));
    for (const other of all) if (words.has(other.name)) used.add(other);
  }
  return used;
}
