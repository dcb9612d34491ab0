import { Ignores } from "../ignore/ignores.ts";
import { Disk } from "../project/disk.ts";
import { Draft } from "../project/draft.ts";
import { encodeText, legibleText, plainUtf8 } from "../project/encoding.ts";
import { listFiles } from "../project/list-files.ts";
import type { TargetName, VariantForm } from "../project/project.ts";
import { locate } from "../project/root.ts";
import { Selection } from "../project/selection.ts";
import { isVendored } from "../project/vendor/banner.ts";
import { RuntimeHome, vendorFolder } from "../project/vendor/runtime-home.ts";
import { formatEdited } from "./formatter.ts";
import { Ledger, PIPELINE, compareText } from "./ledger.ts";
import type { Settlement } from "./manifests/settle.ts";
import { checkNamedFiles } from "./named-files.ts";
import type { Outcome, Rewrite } from "./outcome.ts";
import { type PassRun, type Withheld, runPass } from "./run-pass.ts";
import type { Transform } from "../transform/transform.ts";
import { upstreamOf } from "./upstream.ts";

export interface RunRequest {
  readonly cwd: string;
  /** What may be edited, from `cwd`. None means `cwd` itself. */
  readonly paths?: readonly string[];
  /** Run in this order. */
  readonly transforms: readonly Transform[];
  readonly from?: readonly string[] | undefined;
  readonly to?: readonly TargetName[] | undefined;
  readonly plain?: boolean | undefined;
  readonly variants?: VariantForm | undefined;
  readonly readVariants?: VariantForm | undefined;
  /** The folder, from `cwd`, that gets a copy of the runtime. */
  readonly vendor?: string | undefined;
  /** Makes a file read-only, by its path from the root. It is still searched for callers. */
  readonly exclude?: ((path: string) => boolean) | undefined;
  /** What `transforms` were chosen from. Without this, none was left out. */
  readonly registry?: readonly Transform[];
  /**
   * Plans as if all files but these were named, and keeps only the findings of those that are. A file's
   * findings then do not depend on which others were named.
   */
  readonly planAllBut?: ((path: string) => boolean) | undefined;
  readonly interruption?: PassRun["interruption"];
  readonly withheld?: PassRun["withheld"];
  readonly onProgress?: (step: string) => void;
}

/** Works out all that a migration would do, and writes nothing. */
export async function runPipeline(request: RunRequest): Promise<Outcome> {
  const location = locate(request.cwd, request.paths ?? []);
  const disk = new Disk(location.root, () => listFiles(location));
  const selection = new Selection(location.named, request.exclude);
  const { planAllBut } = request;
  const editable = planAllBut
    ? new Selection([{ path: "", isFolder: true }], planAllBut)
    : selection;
  const isNamed = (path: string): boolean => selection.includes(path);
  const vendor =
    request.vendor === undefined ? undefined : vendorFolder(location, request.cwd, request.vendor);
  const open = (view: Disk, visible?: readonly string[]): Draft => {
    const home = new RuntimeHome(view, vendor);
    return new Draft(view, {
      complete: true,
      from: request.from,
      plain: request.plain,
      variants: request.variants,
      readVariants: request.readVariants,
      isEditable: (path) => editable.includes(path),
      runtimeSpecifier: (path, entry, system) => home.importFor(path, entry, system).specifier,
      ...(visible && { visible }),
    });
  };
  const sources = selection.sources(disk);
  const before = open(disk, sources);
  const draft = open(disk);
  const ledger = new Ledger();
  await checkNamedFiles(selection.namedFiles, draft, ledger);

  // A commit hook names a few files, which as a rule hold no legacy code. To see that takes only
  // what they import. The whole project is read when there is something to migrate, for its callers.
  const upstream = selection.isSliver(disk) && disk.listing(upstreamOf(sources, disk, location));
  let ignores = await Ignores.of(planAllBut ? open(upstream || disk) : before);
  const isIdle = upstream && (await findsNothing(request, open(upstream), ignores, isNamed));
  if (!isIdle) {
    if (upstream) ignores = await Ignores.of(planAllBut ? open(disk) : before);
    await runTransforms(request, { draft, ledger, ignores });
    const stranded = await moveToTargets(request, { draft, ledger, ignores });
    if (stranded.length > 0)
      return runPipeline({ ...request, withheld: [...(request.withheld ?? []), ...stranded] });
  }
  const { transforms, registry = transforms } = request;
  // A `recodec-ignore` comment that looks unused may be meant for a transform that did not run.
  const complete =
    registry.every((it) => it.optIn || transforms.includes(it)) && !ledger.hasErrors();
  for (const comment of ignores.observations(before, { complete })) {
    ledger.noteInOriginal(PIPELINE, comment);
  }
  ledger.noteWithheld(draft, disk);
  await formatEdited(draft, disk);
  const dependencies = await dependencyFiles(
    disk,
    draft,
    new RuntimeHome(disk, vendor),
    ledger,
    request.to,
  );

  const textBefore = (file: string): string | undefined => {
    const decoded = disk.text(file);
    return decoded && legibleText(decoded);
  };
  const findings = ledger
    .findings(textBefore)
    .filter(({ file }) => !planAllBut || file === "." || isNamed(file));
  // To find the manifests, and what holds a library, takes the whole project.
  const libraries = isIdle
    ? []
    : (await import("./manifests/library-status.ts")).libraryStatuses({
        disk,
        draft,
        findings,
        settled: dependencies.files,
        uses: ledger.libraries,
        transforms,
        registry,
      });
  return {
    root: disk.root,
    files: sources.filter((path) => !isVendored(disk.text(path)?.text ?? "")).length,
    findings,
    rewrites: [...draft.edited, ...dependencies.files]
      .flatMap(({ path, text }) => rewriteOf(path, text, disk))
      .concat(dependencies.archives)
      .sort((a, b) => compareText(a.file, b.file)),
    migrations: ledger.migrations.map((it) => (request.plain ? { ...it, isPlain: true } : it)),
    libraries,
    textBefore,
  };
}

async function runTransforms(
  request: RunRequest,
  state: Pick<PassRun, "draft" | "ledger" | "ignores">,
): Promise<void> {
  const { withheld, interruption } = request;
  for (const { name, passes } of request.transforms) {
    request.onProgress?.(`Running ${name}`);
    for (const pass of passes)
      await runPass({ ...state, transform: name, pass, withheld, interruption });
  }
}

async function moveToTargets(
  { to = [], withheld, interruption, onProgress }: RunRequest,
  state: Pick<PassRun, "draft" | "ledger" | "ignores">,
): Promise<Withheld[]> {
  if (to.length === 0) return [];
  onProgress?.(`Writing ${to.join(" and ")}`);
  const { runTargets } = await import("./run-targets.ts");
  return runTargets(to, { ...state, withheld, interruption });
}

async function findsNothing(
  request: RunRequest,
  draft: Draft,
  ignores: Ignores,
  isNamed: (path: string) => boolean,
): Promise<boolean> {
  const ledger = new Ledger();
  const isQuiet = (): boolean =>
    !ledger.files.some((it) => it === "." || isNamed(it)) &&
    !draft.edited.some(({ path }) => isNamed(path));
  for (const transform of request.transforms) {
    await runTransforms({ ...request, transforms: [transform] }, { draft, ledger, ignores });
    if (!isQuiet()) return false;
  }
  await moveToTargets(request, { draft, ledger, ignores });
  return isQuiet() && ![...draft.withheld].some(isNamed);
}

async function dependencyFiles(
  disk: Disk,
  draft: Draft,
  home: RuntimeHome,
  ledger: Ledger,
  to: readonly TargetName[] = [],
): Promise<Settlement> {
  const { libraries } = ledger;
  if (draft.edited.length === 0 && libraries.length === 0)
    return { files: [], archives: [], observations: [] };
  const { settleDependencies } = await import("./manifests/settle.ts");
  const mayRemove = !ledger.has("transform-failed");
  const targets = to.length > 0 ? (await import("../targets/index.ts")).targetsNamed(to) : [];
  const settlement = settleDependencies({ disk, draft, home, libraries, mayRemove, targets });
  for (const observation of settlement.observations) ledger.note(PIPELINE, observation);
  return settlement;
}

export function rewriteOf(file: string, text: string, disk: Disk): Rewrite[] {
  const original = disk.text(file);
  if (original?.text === text) return [];
  const encoding = original?.encoding ?? plainUtf8;
  const before = original && encodeText(original.text, encoding);
  return [{ file, before, after: encodeText(text, encoding) }];
}
