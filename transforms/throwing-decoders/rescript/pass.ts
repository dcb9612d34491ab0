import { builders } from "prettier/doc";
import type { Observation } from "../../../src/findings/finding.ts";
import { inheritedAttributes, isInherited } from "../../../src/languages/rescript/attributes.ts";
import { arrow } from "../../../src/languages/rescript/compose.ts";
import { Exposure, FIXED_MODULE } from "../../../src/languages/rescript/exposure.ts";
import { canBeConstant } from "../../../src/languages/rescript/generality.ts";
import { Names, type Definition } from "../../../src/languages/rescript/names.ts";
import { NameSupply } from "../../../src/languages/rescript/naming.ts";
import { printModel } from "../../../src/emit/rescript/model.ts";
import { rescueComments } from "../../../src/languages/rescript/rearrange.ts";
import { ancestorsOf } from "../../../src/languages/rescript/tree.ts";
import type { Edit } from "../../../src/layout/edit.ts";
import { formOf } from "../../../src/model/properties.ts";
import {
  emptyPlan,
  type Migration,
  type PassContext,
  type Plan,
} from "../../../src/transform/transform.ts";
import type { Project, SourceFile } from "../../../src/project/project.ts";
import { ONLY_THROUGH_USERS } from "../wording.ts";
import { moveCallers } from "./callers.ts";
import type { Decoder } from "./definitions.ts";
import { discover, seedsOf } from "./discover.ts";
import { Rewriter, type Successor } from "./rewriter.ts";
import { modelOf, successorOf, wrapperOf } from "./successors.ts";

const { hardline } = builders;
export function rescriptPass(project: Project, context: PassContext): Plan {
  const seeds = seedsOf(project);
  if (seeds.length === 0) return emptyPlan;
  const names = new Names(project);
  const decoders = discover(names, seeds).filter(
    (it) => !context.ignored(it.file, it.statement.start),
  );
  const observations: Observation[] = [];
  const movable = decoders.filter((it) => {
    const obstacle = obstacleTo(names, it);
    if (obstacle === undefined) return true;
    const message = `\`${it.definition.name.text}\` stays, because ${obstacle}.`;
    observations.push({ ...placeOf(it), rule: "throwing-decoder", message });
    return false;
  });

  const supply = new NameSupply(project, names);
  const successors = new Map<Definition, Successor>();
  const rewriters = new Map<SourceFile, Rewriter>();
  const rewriterOf = (file: SourceFile): Rewriter => {
    const rewriter = rewriters.get(file) ?? new Rewriter(project, names, file, successors);
    rewriters.set(file, rewriter);
    return rewriter;
  };
  // A decoder can use only those before it, so each is read when all that it uses is known.
  for (const decoder of movable) {
    const model = modelOf(rewriterOf(decoder.file), decoder);
    if (model)
      successors.set(decoder.definition, { ...successorOf(names, supply, decoder), model });
  }
  const definitions = [...successors.values()].map((it) => {
    const w = rewriterOf(it.decoder.file);
    return { ...it, w, doc: printModel(it.model, w.emitter) };
  });

  const edits = new Map<Rewriter, Edit[]>();
  const add = (w: Rewriter, ...more: Edit[]): void =>
    void edits.set(w, [...(edits.get(w) ?? []), ...more]);
  const users = new Set(
    [...successors.keys()].flatMap((it) => names.usesOf(it).map((use) => use.file)),
  );
  for (const w of [...users].filter((it) => it.editable).map(rewriterOf)) {
    const replaced = definitions.filter((it) => it.w === w).map((it) => it.decoder.statement);
    const callers = moveCallers(w, replaced, context);
    if (callers.edits.length > 0) add(w, ...callers.edits);
    observations.push(...callers.observations);
  }

  const exposure = new Exposure(project, names);
  const migrations: Migration[] = [];
  for (const { decoder, name, takesKey, w, model, doc } of definitions) {
    const { statement, definition, key } = decoder;
    const before = definition.name.text;
    const isNeeded = names
      .usesOf(definition)
      .some((it) => !rewriters.get(it.file)?.moved.has(it.node));
    const keeps = isNeeded || exposure.reasonToKeep(definition, isInherited) !== undefined;
    const successor = [
      inheritedAttributes(w.source, decoder.binding, keeps),
      "let ",
      name,
      " = ",
      takesKey && key ? arrow(key.definition.name.text, doc) : doc,
    ];
    const edit = w.source.replace(
      statement,
      keeps ? [successor, hardline, hardline, wrapperOf(w, decoder, name, takesKey)] : successor,
    );
    add(w, ...rescueComments(w.source, edit), edit);
    const form = formOf(model);
    observations.push({
      ...placeOf(decoder),
      rule: "definition",
      form,
      message: `\`${before}\` becomes the ${form} \`${name}\`.`,
    });
    if (keeps)
      observations.push({
        ...placeOf(decoder),
        rule: "kept-wrapper",
        message: `\`${before}\` stays as a wrapper around \`${name}\`.`,
      });
    const path = ancestorsOf(statement)
      .flatMap((it) => (it.kind === "moduleBinding" ? [`${it.name.text}.`] : []))
      .reverse()
      .join("");
    migrations.push({
      ...placeOf(decoder),
      direction: "decode",
      before: path + before,
      after: path + name,
      failure: "throws",
      parameters: 0,
      obstacle: key && ONLY_THROUGH_USERS,
      model,
    });
  }
  const changes = [...edits].map(([w, all]) => ({
    file: w.file.path,
    edits: w.emitter.finish(all),
  }));
  return { changes, observations, migrations, libraries: [] };
}

function obstacleTo(names: Names, decoder: Decoder): string | undefined {
  const { statement, key } = decoder;
  if (statement.recursive || statement.bindings.length > 1)
    return "it is recursive, or is one of a group";
  if (names.isInFixedModule(decoder.definition)) return FIXED_MODULE;
  return !key && !canBeConstant(names, decoder.definition)
    ? "a constant may not be able to have its type. Write down the type of its result"
    : undefined;
}

function placeOf({ file, statement }: Decoder): { file: string; offset: number } {
  return { file: file.path, offset: statement.start };
}
