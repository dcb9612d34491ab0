import type * as t from "@babel/types";
import type { Binding, Script } from "../../../src/languages/javascript/script.ts";
import type { Direction } from "../../../src/model/model.ts";
import type { Adapter, Use } from "../../../src/plan/javascript/definition.ts";
import { Planner } from "../../../src/plan/javascript/planner.ts";
import { Remains } from "../../../src/plan/javascript/remains.ts";
import { useAt } from "../../../src/plan/javascript/uses.ts";
import type { PassContext } from "../../../src/transform/transform.ts";
import { codersOf, type Coder } from "./coders.ts";
import type { Definition } from "./definitions.ts";
import { Eras } from "./era.ts";
import type { Ladder } from "./ladder/run.ts";
import { adapterFor, type PpxUsers } from "./library.ts";
import { argumentsOf, type CallSketch } from "./sketch.ts";

/** What the steps of the pass share. */
export class Migrator {
  readonly users: PpxUsers;
  readonly planner: Planner;
  readonly remains: Remains;
  readonly eras: Eras;
  readonly coders: ReadonlyMap<Binding, Coder>;
  /** All that were read, with those that then turned out to stay. */
  readonly definitions = new Map<Coder | undefined, Definition>();

  constructor(users: PpxUsers, context: PassContext) {
    this.users = users;
    this.planner = new Planner(users, context);
    this.remains = new Remains(this.planner, users, "ppx-output");
    this.eras = new Eras(users);
    // The name of a function can go only where all that may use it are known.
    const scripts = users.scripts.filter((it) => this.mayEdit(it) && users.seesImportersOf(it));
    this.coders = new Map(scripts.flatMap(codersOf).map((it) => [it.binding, it]));
  }

  coderAt(script: Script, node: t.Node): Coder | undefined {
    return useAt(this.users.origins, script, node, (it) => this.coders.get(it))?.definition;
  }

  /** The use of a codec that a name of one of its coders is, if the codec can be named there. */
  useAt(script: Script, node: t.Node): Use | undefined {
    const found = useAt(this.users.origins, script, node, (it) => this.coders.get(it));
    const definition = this.definitions.get(found?.definition)?.codec;
    const use = found && definition && { ...found, definition };
    return use && this.planner.canRefer(script, use) ? use : undefined;
  }

  adapter(script: Script): Adapter {
    return adapterFor(this.eras.hasNumericTags(script));
  }

  /** TypeScript goes on calling the old names, which are all that its declarations know. */
  mayEdit(script: Script): boolean {
    return this.users.isEditable(script) && !script.typescript;
  }

  ladder(script: Script, node: t.Node, direction: Direction): Ladder {
    return {
      users: this.users,
      script,
      node,
      direction,
      numericTags: this.eras.hasNumericTags(script),
      namesCoder: (name) => this.coderAt(script, name) !== undefined,
    };
  }

  /** The definition that a call runs, if it is given just the arguments that it takes. */
  calledBy(script: Script, call: CallSketch): Definition | undefined {
    const coder = this.coderAt(script, call.callee);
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
}
