import { configOf } from "../../../src/languages/rescript/config.ts";
import { Names } from "../../../src/languages/rescript/names.ts";
import { sourceOf } from "../../../src/languages/rescript/source.ts";
import type { Switch } from "../../../src/languages/rescript/syntax.ts";
import { findAll } from "../../../src/languages/rescript/tree.ts";
import type { PassContext, Plan } from "../../../src/transform/transform.ts";
import type { Project, SourceFile } from "../../../src/project/project.ts";
import { decisionsOn, flattenAll, outermostFirst, type Decision } from "../rounds.ts";
import { callbackObstacle, needsExpectedType } from "./callbacks.ts";
import { toFlatMap } from "./flat-map.ts";
import { hasLetUnwrap, toLetUnwrap } from "./let-unwrap.ts";
import { ShadowingVariants } from "./shadowing-variants.ts";
import { ladderFrom, type Level } from "./levels.ts";
import { statedType } from "./surroundings.ts";

interface LadderContext {
  readonly project: Project;
  readonly names: Names;
  readonly shadowing: ShadowingVariants;
}

export function rescriptPass(project: Project, context: PassContext): Plan {
  const files = project
    .search("rescript", /\bswitch\b[^]*\b(Ok|Some)\(/)
    .filter((it) => it.editable && it.path.endsWith(".res"));
  const names = new Names(project);
  const analysis = { project, names, shadowing: new ShadowingVariants(project, names) };
  const decideFile = (file: SourceFile): Decision[] =>
    outermostFirst(
      findAll(sourceOf(file).tree, "switch"),
      (node) => node.start,
      (node) => decide(analysis, file, node),
    );
  return flattenAll(files, decideFile, context);
}

function decide(analysis: LadderContext, file: SourceFile, node: Switch): Decision | undefined {
  const levels = ladderFrom(node);
  const [top, ...below] = levels;
  const last = levels.at(-1);
  const unwraps = last?.items.filter((it) => it.kind === "let" && it.unwrap).length ?? 0;
  if (!top || !last || levels.length + unwraps < 2) return undefined;
  const checks = levels.map((it) => it.node.start);
  const { stays, became } = decisionsOn(checks, levels.length + unwraps);

  const { project, names, shadowing } = analysis;
  const source = sourceOf(file);
  const ambiguity = shadowing.ambiguity(file, levels);
  if (ambiguity) return stays(ambiguity);
  if (unwraps > 0 || hasLetUnwrap(configOf(project, file.path))) {
    return became("`let?`", toLetUnwrap(source, node, levels));
  }

  const obstacle = callbackObstacle(names, file, node, top.success.body);
  if (obstacle) return stays(obstacle);
  const module = moduleFor(analysis, file, levels);
  if (!module) return stays("another module hides the standard library's `flatMap`");
  const needsType = needsExpectedType(names, file, last.success.body);
  const annotation = needsType ? statedType(node) : undefined;
  if (needsType && !annotation) {
    return stays(
      "inside a callback the compiler would not know the type of the last value. " +
        "State the function's return type, and run again",
    );
  }
  return became(
    `\`${module}.flatMap\``,
    toFlatMap({ source, names, module, annotation }, top, below),
  );
}

/** The shortest name that is a standard module with a data-first `flatMap`, at every level. */
function moduleFor(
  { project, names }: LadderContext,
  file: SourceFile,
  levels: readonly Level[],
): string | undefined {
  const short = levels[0]?.family === "option" ? "Option" : "Result";
  const { version, opens } = configOf(project, file.path);
  const hasCore = (version?.[0] ?? 0) >= 12 || opens.includes("RescriptCore");
  const standard = [`Belt.${short}.flatMap`, ...(hasCore ? [`${short}.flatMap`] : [])];
  return [short, `Belt.${short}`].find((module) =>
    levels.every(({ node }) => {
      const meaning = names.lookup(file, node, "value", `${module}.flatMap`);
      return meaning.kind === "foreign" && standard.includes(meaning.path);
    }),
  );
}
