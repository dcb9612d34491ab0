import { isUtf8 } from "node:buffer";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { API, FileInfo, Options } from "jscodeshift";
import type { Finding } from "../findings/finding.ts";
import { Ignores } from "../ignore/ignores.ts";
import { useJscodeshift } from "../languages/javascript/query.ts";
import { formatEdited } from "../pipeline/formatter.ts";
import { checkLibraries } from "../pipeline/choose.ts";
import { Ledger, PIPELINE } from "../pipeline/ledger.ts";
import { type Withheld, runPass } from "../pipeline/run-pass.ts";
import { Disk } from "../project/disk.ts";
import { Draft } from "../project/draft.ts";
import { decodeText, encodeText } from "../project/encoding.ts";
import { Refusal } from "../project/refusal.ts";
import {
  type Location,
  foldersOf,
  inFolder,
  locate,
  manifestNames,
  pathFrom,
} from "../project/root.ts";
import { RuntimeHome, vendorFolder } from "../project/vendor/runtime-home.ts";
import type { Transform } from "../transform/transform.ts";
import { parseOptions } from "./options.ts";

/**
 * Runs a transform on one file, whose importers cannot be seen. Gives the new source, or undefined
 * for no change. Manual findings and notices go to `api.report`, and an error is thrown.
 *
 * jscodeshift's test utilities pass no `report`, and no `path` for an inline test.
 */
export async function transformFile(
  { name, passes, onRequest }: Transform,
  { path: given = "input.js", source }: Partial<FileInfo> & Pick<FileInfo, "source">,
  api: Partial<API>,
  options: Options = {},
): Promise<string | undefined> {
  const { from, to, plain, variants, readVariants, vendor } = parseOptions(options);
  if (onRequest) checkLibraries(from, onRequest);
  useJscodeshift(api.jscodeshift);
  const { location, disk, path } = diskAround(given, source);
  const home = vendor && new RuntimeHome(disk, vendorFolder(location, process.cwd(), vendor));
  const open = (): Draft =>
    new Draft(disk, {
      complete: false,
      from,
      plain,
      variants,
      readVariants,
      visible: [path],
      isEditable: (other) => other === path,
      runtimeSpecifier: (file, entry, system) =>
        home ? home.importFor(file, entry, system).specifier : `recodec/${entry}`,
    });
  const before = open();
  const ignores = await Ignores.of(before);
  const planned = async (withheld: readonly Withheld[]): Promise<[Draft, Ledger]> => {
    const run = { ignores, withheld, draft: open(), ledger: new Ledger() };
    for (const pass of passes) await runPass({ ...run, transform: name, pass });
    const stranded =
      to.length > 0 ? await (await import("../pipeline/run-targets.ts")).runTargets(to, run) : [];
    return stranded.length > 0 ? planned([...withheld, ...stranded]) : [run.draft, run.ledger];
  };
  const [draft, ledger] = await planned([]);
  for (const comment of ignores.observations(before, { complete: false })) {
    ledger.noteInOriginal(PIPELINE, comment);
  }
  ledger.noteWithheld(draft, disk);
  await formatEdited(draft, disk);

  const original = decodeText(Buffer.from(source));
  const findings = ledger.findings(() => original.text);
  const error = findings.find(({ status }) => status === "error");
  if (error !== undefined) throw new Refusal(describe(error));
  for (const finding of findings) {
    api.stats?.(`${finding.status} ${finding.rule}`);
    if (finding.status !== "migrated") api.report?.(describe(finding));
  }

  const text = draft.read(path);
  if (text === undefined || text === original.text) return undefined;
  if (existsSync(given) && !isUtf8(readFileSync(given))) {
    throw new Refusal(
      "jscodeshift would damage this file, as it is not UTF-8. Use `recodec migrate`.",
    );
  }
  if (home) await requireVendoredCopy(disk, draft, home);
  return encodeText(text, original.encoding).toString();
}

/** Lists the manifests above the file, and its neighbours, among which compiler output has its source. */
function diskAround(
  file: string,
  source: string,
): { location: Location; disk: Disk; path: string } {
  const absolute = resolve(file);
  const onDisk = existsSync(dirname(absolute));
  const location = locate(process.cwd(), [onDisk ? dirname(absolute) : "."]);
  const { root, named } = location;
  const folder = join(root, named[0]?.path ?? "");
  const names = [basename(absolute), ...(onDisk ? readdirSync(folder) : [])];
  const path = pathFrom(root, join(folder, basename(absolute)));
  const neighbours = names.map((name) => pathFrom(root, join(folder, name)));
  const manifests = foldersOf(path)
    .flatMap((above) => manifestNames.map((name) => inFolder(above, name)))
    .filter((manifest) => existsSync(join(root, manifest)));
  const disk = new Disk(root, () => [...new Set([...neighbours, ...manifests])].sort());
  disk.assume(path, Buffer.from(source));
  return { location, disk, path };
}

/** A jscodeshift transform changes only its own file, so the copy that it imports must be there already. */
async function requireVendoredCopy(disk: Disk, draft: Draft, home: RuntimeHome): Promise<void> {
  const { settleDependencies } = await import("../pipeline/manifests/settle.ts");
  const { files } = settleDependencies({ disk, draft, home, libraries: [], mayRemove: false });
  const stale = files.find(({ path, text }) => disk.text(path)?.text !== text);
  if (stale === undefined) return;
  throw new Refusal(
    `--vendor needs ${stale.path} to be written, which jscodeshift cannot do. Run \`recodec migrate --vendor\` on this file first.`,
  );
}

function describe({ line, column, status, rule, message }: Finding): string {
  return `${line}:${column} ${status} ${rule}: ${message}`;
}
