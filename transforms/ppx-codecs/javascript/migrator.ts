import type * as t from "@babel/types";
import type { Observation } from "../../../src/findings/finding.ts";
import type { RuleName } from "../../../src/findings/rules.ts";
import { EditBuffers } from "../../../src/languages/javascript/edit-buffers.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { rangeOf } from "../../../src/languages/javascript/syntax.ts";
import type { PassContext } from "../../../src/transform/transform.ts";
import type { Direction } from "../functions.ts";
import type { Definition } from "./definitions.ts";
import { Eras } from "./era.ts";
import { codersOf, type Coder } from "./coders.ts";
import type { Ladder } from "./ladder/run.ts";
import { Routes } from "./routes.ts";
import { argumentsOf, type CallSketch } from "./sketch.ts";
import type { PpxUsers } from "./survey.ts";

/** What the steps of the pass share. */
export class Migrator {
  readonly survey: PpxUsers;
  readonly buffers: EditBuffers;
  readonly eras: Eras;
  readonly routes: Routes;
  readonly coders: readonly Coder[];
  readonly definitions = new Map<Coder | undefined, Definition>();
  readonly observations: Observation[] = [];
  readonly #context: PassContext;

  constructor(survey: PpxUsers, context: PassContext) {
    this.survey = survey;
    this.#context = context;
    this.buffers = new EditBuffers(survey.project);
    this.eras = new Eras(survey);
    // The name of a function can go only where all that may use it are known.
    this.coders = survey.scripts
      .filter((script) => this.mayEdit(script) && survey.seesImportersOf(script))
      .flatMap(codersOf);
    this.routes = new Routes(survey, this.buffers, this.coders);
  }

  /** TypeScript goes on calling the old names, which are all that its declarations know. */
  mayEdit(script: Script): boolean {
    return this.survey.isEditable(script) && !script.typescript;
  }

  isIgnored(script: Script, node: t.Node): boolean {
    return this.#context.ignored(script.file, rangeOf(node).start);
  }

  ladder(script: Script, node: t.Node, direction: Direction): Ladder {
    return {
      survey: this.survey,
      script,
      node,
      direction,
      numericTags: this.eras.hasNumericTags(script),
      namesCoder: (name) => this.routes.coderAt(script, name) !== undefined,
    };
  }

  /** The definition that a call runs, if it is given just the arguments that it takes. */
  calledBy(script: Script, call: CallSketch): Definition | undefined {
    const coder = this.routes.coderAt(script, call.callee);
    const definition =
      coder?.direction === call.direction ? this.definitions.get(coder) : undefined;
    if (definition === undefined) return undefined;
    const { parameters, staged } = definition.signature;
    const [first, second, third] = call.stages;
    const isCurried = call.stages.slice(0, -1).every(({ curry }) => curry);
    const fits = staged ? second?.args.length === 0 && !third : isCurried;
    const isWhole = argumentsOf(call).length === parameters.length;
    return isWhole && (fits || (staged && !second && first?.curry)) ? definition : undefined;
  }

  observe(
    script: Script,
    node: t.Node,
    rule: RuleName,
    message: string,
    form?: Observation["form"],
  ): void {
    const observation = { file: script.file.path, offset: rangeOf(node).start, rule, message };
    this.observations.push(form ? { ...observation, form } : observation);
  }
}
