import type { Finding } from "../../findings/finding.ts";
import { lineOf } from "../../layout/lines.ts";
import type { Disk } from "../../project/disk.ts";
import type { Draft } from "../../project/draft.ts";
import { JsonDocument, type JsonPath } from "../../project/json-document.ts";
import { type Manifest, Manifests } from "../../project/manifests.ts";
import type { LibraryUse, Transform } from "../../transform/transform.ts";
import { PIPELINE, compareText } from "../ledger.ts";
import type { Hold, LibraryStatus } from "../outcome.ts";
import { filesMentioning, mentionOf, reasonToKeep } from "./library-mentions.ts";
import { entriesFor, firstRelying } from "./remove-library.ts";
import type { Settlement } from "./settle.ts";

export interface SettledRun {
  readonly disk: Disk;
  readonly draft: Draft;
  readonly settled: Settlement["files"];
  readonly uses: readonly LibraryUse[];
  readonly findings: readonly Finding[];
  /** The transforms that ran. */
  readonly transforms: readonly Transform[];
  /** Every transform, whether it ran or not. */
  readonly registry: readonly Transform[];
}

/** A few holds stand for all in a report, so those that it shows nowhere else come first. */
const order: readonly Hold["cause"][] = [
  "manifest",
  "unparsed",
  "ignored",
  "manual",
  "mention",
  "left-out",
];

/** Whether each legacy library that the run concerns is gone, and what holds it if not. */
export function libraryStatuses(run: SettledRun): LibraryStatus[] {
  const manifests = new Manifests(run.disk);
  const all = [...manifests.of("npm"), ...manifests.of("rescript")];
  const replaced = run.registry.flatMap(({ packages = [] }) => packages);
  const names = new Set([...run.uses.map(({ name }) => name), ...replaced]);
  return [...names].sort(compareText).flatMap((name): LibraryStatus[] => {
    const declaring = all.filter((manifest) => entryOf(manifest, name) !== undefined);
    if (!isConcerned(run, name, declaring)) return [];
    const inCode = holdsInCode(run, name);
    const heldBy = [
      ...withoutBridges(run, inCode),
      ...holdsInManifests(run, name, declaring, inCode),
    ].sort(
      (a, b) => order.indexOf(a.cause) - order.indexOf(b.cause) || compareText(a.file, b.file),
    );
    return [{ name, status: heldBy.length > 0 ? "held" : "gone", heldBy }];
  });
}

/** A pass speaks of every name under which a library was published, whichever the project has. */
function isConcerned(run: SettledRun, name: string, declaring: readonly Manifest[]): boolean {
  const { draft, findings } = run;
  const uses = run.uses.filter((use) => use.name === name);
  if (declaring.some(({ path }) => uses.length > 0 || draft.isEditable(path))) return true;
  const imports = (file: string): boolean => mentionOf(name).test(draft.read(file) ?? "");
  return (
    uses.some(({ neededBy }) => neededBy.some(imports)) ||
    findings.some((finding) => refusesVersion(finding, name))
  );
}

function refusesVersion({ rule, message }: Finding, name: string): boolean {
  return rule === "unsupported-version" && message.split(/[\s`,]+/).includes(name);
}

function holdsInCode(run: SettledRun, name: string): Hold[] {
  const { draft, findings } = run;
  const uses = run.uses.filter((use) => use.name === name);
  const files = new Set([
    ...uses.flatMap(({ neededBy }) => neededBy),
    ...(uses.length > 0 ? uses : [{ name, neededBy: [] }]).flatMap((use) =>
      filesMentioning(draft, use),
    ),
  ]);
  const replacer = transformReplacing(run, name);
  const holds = findings.flatMap((finding): Hold[] => {
    const { file, line, message } = finding;
    const cause = (files.has(file) || refusesVersion(finding, name)) && causeOf(finding, replacer);
    return cause ? [{ file, line, cause, message }] : [];
  });
  for (const { file } of holds) files.delete(file);

  const unparsed = new Set(
    (["javascript", "rescript", "reason"] as const)
      .flatMap((language) => draft.unparsed(language))
      .map(({ path }) => path),
  );
  const patterns = [mentionOf(name), ...uses.flatMap(({ traces }) => traces ?? [])];
  // A pass names the files that needed the library before its edits, which may take the last mention.
  const mentions = (text = ""): boolean => patterns.some((it) => text.search(it) !== -1);
  const cleared = [...files].filter(
    (it) => mentions(run.disk.text(it)?.text) && !mentions(draft.read(it)),
  );
  if (holds.length > 0 || cleared.length < files.size) for (const it of cleared) files.delete(it);
  for (const file of files) {
    const text = run.disk.text(file)?.text ?? "";
    const offset = patterns.map((it) => text.search(it)).find((index) => index !== -1);
    const place = { file, ...(offset !== undefined && { line: lineOf(text, offset) }) };
    if (!draft.isEditable(file))
      holds.push({ ...place, cause: "left-out", message: "This file is outside the run." });
    else if (unparsed.has(file))
      holds.push({
        ...place,
        cause: "unparsed",
        message: "This file is not parsed, and may use it.",
      });
    else holds.push({ ...place, cause: "mention", message: "This file still refers to it." });
  }
  return holds;
}

/** A bridge needs the library only for the sake of other code, which is then the place to show. */
function withoutBridges({ findings }: SettledRun, holds: readonly Hold[]): readonly Hold[] {
  const bridged = new Set(
    findings.filter(({ rule }) => rule === "bridged").map(({ file }) => file),
  );
  const others = holds.filter(({ file, cause }) => cause !== "mention" || !bridged.has(file));
  return others.length > 0 ? others : holds;
}

/** How a finding in a file that needs the library explains that need, if it does. */
function causeOf(
  { rule, status, transform }: Finding,
  replacer: Transform | undefined,
): Hold["cause"] | undefined {
  if (rule === "ignored" || rule === "ignore-without-reason") return "ignored";
  if (rule === "syntax-error" || rule === "unreadable-file") return "unparsed";
  const isRelated = [PIPELINE, replacer?.name ?? transform].includes(transform);
  return status === "manual" && isRelated ? "manual" : undefined;
}

/** The manifests that list the library after the run, where no code accounts for that alone. */
function holdsInManifests(
  run: SettledRun,
  name: string,
  declaring: readonly Manifest[],
  inCode: readonly Hold[],
): Hold[] {
  const files = inCode.map(({ file }) => file);
  return declaring.flatMap((manifest): Hold[] => {
    const { path: file, json, kind } = manifest;
    const text = run.settled.find(({ path }) => path === run.disk.target(file))?.text;
    const after = text === undefined ? manifest : { ...manifest, json: new JsonDocument(text) };
    if (entryOf(after, name) === undefined) return [];

    const kept = kind === "npm" ? reasonToKeep(run.draft, manifest, name) : undefined;
    const peers = declaring.filter((it) => it.kind === kind);
    if (!kept && firstRelying(manifest, peers, files) !== undefined) return [];
    const line = lineOf(json.text, json.offsetOf(...(kept?.at ?? entryOf(manifest, name) ?? [])));
    const message = `It stays listed, because ${kept?.reason ?? whyUnsettled(run, name, file)}.`;
    return [{ file, line, cause: "manifest", message }];
  });
}

function whyUnsettled(run: SettledRun, name: string, manifest: string): string {
  const transform = transformReplacing(run, name);
  if (transform !== undefined && !run.transforms.includes(transform))
    return `the ${transform.name} transform did not run`;
  if (run.findings.some(({ rule }) => rule === "transform-failed")) return "a transform failed";
  if (!run.draft.isEditable(manifest)) return "this file is outside the run";
  return run.uses.some((use) => use.name === name)
    ? "another manifest still lists it"
    : "no transform found a use of it";
}

function transformReplacing({ registry }: SettledRun, name: string): Transform | undefined {
  return registry.find(({ packages }) => packages?.includes(name));
}

function entryOf(manifest: Manifest, name: string): JsonPath | undefined {
  const peer = ["peerDependencies", name];
  return entriesFor(manifest, name)[0] ?? (manifest.json.string(...peer) ? peer : undefined);
}
