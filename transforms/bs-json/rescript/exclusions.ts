import {
  applicationAround,
  core,
  opensModule,
} from "../../../src/languages/rescript/application.ts";
import { configOf } from "../../../src/languages/rescript/config.ts";
import { isRaw } from "../../../src/languages/rescript/exposure/extensions.ts";
import { wordPattern } from "../../../src/languages/rescript/names.ts";
import { parseReScript } from "../../../src/languages/rescript/parse.ts";
import type { Node } from "../../../src/languages/rescript/syntax.ts";
import { ancestorsOf, findAll, is } from "../../../src/languages/rescript/tree.ts";
import { contains } from "../../../src/layout/edit.ts";
import type { Project } from "../../../src/project/project.ts";
import type { PassContext } from "../../../src/transform/transform.ts";
import { Decisions } from "./decisions.ts";
import { filesUnderHandlers } from "./script-handlers.ts";
import type { Mention, Survey } from "./survey.ts";

/** The code that is known to stay before anything is printed. */
export function firstDecisions(survey: Survey, context: PassContext): Decisions {
  const decisions = new Decisions();
  const handled = survey.mentions.size > 0 ? filesUnderHandlers(survey.project) : undefined;
  for (const mention of survey.mentions.values()) {
    const { file, node } = mention;
    const tree = parseReScript(file);
    if (decisions.isLeft(tree)) continue;
    const ignored = ignoredAround(survey, context, mention);
    const fault = survey.library.versionFault(file.path);
    const handler = /Encode/.test(mention.path) ? undefined : handled?.get(file.path);
    if (ignored) decisions.leave(ignored);
    else if (fault !== undefined) {
      const message = `This file stays with bs-json: ${fault}.`;
      decisions.leave(tree, { file, node, rule: "unsupported-version", message });
    } else if (handler !== undefined) {
      const message = `This file stays with bs-json: ${handler} relies on the exception that it throws.`;
      decisions.leave(tree, { file, node, rule: "unknown-use", message });
    } else {
      leaveOldPipe(survey.project, decisions, mention);
      leaveRawCode(decisions, mention);
    }
  }
  return decisions;
}

/** The outermost code around a node that an ignore comment covers. */
function ignoredAround(
  survey: Survey,
  context: PassContext,
  { file, node }: Mention,
): Node | undefined {
  if (!file.editable) return undefined;
  // A rewrite that is withdrawn is named by where its definition starts.
  const definition = ancestorsOf(node).findLast((it) => it.kind === "let");
  if (definition && context.ignored(file, definition.start)) return definition;
  if (!context.ignored(file, node.start)) return undefined;
  let whole = node;
  for (const above of ancestorsOf(node)) {
    if (above.kind === "file" || !context.ignored(file, above.start)) break;
    whole = above;
  }
  return wholeUse(survey, whole.kind === "argument" ? whole.value : whole);
}

/** A use of the library stays whole, though a comment covers only one of its lines. */
function wholeUse(survey: Survey, part: Node): Node {
  const whole = is(part, "identifier", "call", "block", "parenthesized")
    ? applicationAround(part)
    : part;
  const call = whole.parent?.kind === "argument" ? whole.parent.parent : undefined;
  return call?.kind === "call" && survey.mentions.has(call.callee) ? wholeUse(survey, call) : whole;
}

/** ReScript 9 reads `x->{open M; f(a)}` as `f(x, a)`, and later versions read it as `f(a, x)`. */
function leaveOldPipe(project: Project, decisions: Decisions, { file, node }: Mention): void {
  const pipe = ancestorsOf(node).findLast((it) => {
    if (it.kind !== "pipe" || it.operator !== "->" || !opensModule(it.right)) return false;
    return core(it.right).kind === "call" && contains(it.right, node);
  });
  if (!pipe || !file.editable) return;
  const [major = 10] = configOf(project, file.path).version ?? [];
  if (major >= 10) return;
  const message =
    "A `->` into a block with an `open` changes its meaning in ReScript 10. Write the call without it.";
  const whole = ancestorsOf(pipe).find((it) => is(it.parent, "file", "structure")) ?? pipe;
  decisions.leave(whole, { file, node: pipe, rule: "unknown-use", message });
}

/** Raw JavaScript may name a parameter or a local value, which a codec would do away with. */
function leaveRawCode(decisions: Decisions, { file, node }: Mention): void {
  const whole = ancestorsOf(node).find((it) => is(it.parent, "file", "structure"));
  if (!whole || !file.editable || !/%(bs\.)?raw/.test(file.text)) return;
  const locals = findAll(whole, "variablePattern").map((it) => file.text.slice(it.start, it.end));
  const raw = findAll(whole, "extension").find(
    (it) =>
      isRaw(it) && locals.some((name) => wordPattern(name).test(file.text.slice(it.start, it.end))),
  );
  const message = "This raw code may use a local name, so the code around it stays.";
  if (raw) decisions.leave(whole, { file, node: raw, rule: "unknown-use", message });
}
