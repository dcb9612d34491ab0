import { applicationAround, core, opensModule } from "../../languages/rescript/application.ts";
import { configOf } from "../../languages/rescript/config.ts";
import { isRaw } from "../../languages/rescript/exposure/extensions.ts";
import { wordPattern } from "../../languages/rescript/names.ts";
import type { Node } from "../../languages/rescript/syntax.ts";
import { ancestorsOf, findAll, is } from "../../languages/rescript/tree.ts";
import { contains } from "../../layout/edit.ts";
import type { Project } from "../../project/project.ts";
import type { PassContext } from "../../transform/transform.ts";
import { finding } from "../findings.ts";
import { siteOf, type Decisions } from "./decisions.ts";
import type { FrontEnd, Mention } from "./front-end.ts";

/** Leaves the uses of a library that are known to stay before anything is read. */
export function exclude(
  project: Project,
  context: PassContext,
  frontEnd: FrontEnd,
  decisions: Decisions,
): void {
  const { mentions = new Map<Node, Mention>() } = frontEnd;
  for (const mention of mentions.values()) {
    const ignored = ignoredAround(mentions, context, mention);
    if (ignored) decisions.ignore(ignored);
    else {
      leaveOldPipe(project, decisions, mention);
      leaveRawCode(decisions, mention);
    }
  }
  frontEnd.exclude?.(decisions);
}

/** The outermost code around a node that an ignore comment covers. */
function ignoredAround(
  mentions: ReadonlyMap<Node, Mention>,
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
  return wholeUse(mentions, whole.kind === "argument" ? whole.value : whole);
}

/** A use of the library stays whole, though a comment covers only one of its lines. */
function wholeUse(mentions: ReadonlyMap<Node, Mention>, part: Node): Node {
  const whole = is(part, "identifier", "call", "block", "parenthesized")
    ? applicationAround(part)
    : part;
  const call = whole.parent?.kind === "argument" ? whole.parent.parent : undefined;
  return call?.kind === "call" && mentions.has(call.callee) ? wholeUse(mentions, call) : whole;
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
  decisions.leave(whole, finding(siteOf(file, pipe), "unknown-use", message));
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
  if (raw) decisions.leave(whole, finding(siteOf(file, raw), "unknown-use", message));
}
