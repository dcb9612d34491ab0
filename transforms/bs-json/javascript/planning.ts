import type * as t from "@babel/types";
import type { Replacement } from "../../../src/languages/javascript/edit-buffer.ts";
import { EditBuffers } from "../../../src/languages/javascript/edit-buffers.ts";
import { LoadOrder } from "../../../src/languages/javascript/modules/load-order.ts";
import { Relocation } from "../../../src/languages/javascript/modules/relocation.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { descendants, rangeOf, soleExpression } from "../../../src/languages/javascript/syntax.ts";
import type { Model } from "../../../src/model/model.ts";
import { successorName } from "../../../src/model/naming.ts";
import type { PassContext } from "../../../src/transform/transform.ts";
import { isBridge } from "./bridge.ts";
import { libraryCall } from "./calls.ts";
import { Definitions, inputOf, type Definition } from "./definitions.ts";
import { eraOf } from "./era.ts";
import { factsOf } from "./functions.ts";
import { merged, pairUp, subjectOf } from "./merging.ts";
import { readEncodedRecord } from "./read-encoder.ts";
import { Refusal, type Reading } from "./reading.ts";
import { recognisers, replacementsIn } from "./rewrite.ts";
import type { BsJsonUsers } from "./survey.ts";
import { Tally } from "./tally.ts";
import { Temporaries } from "./temporaries.ts";
import { objectionsIn, type Objection } from "./objections.ts";

/** Legacy code that stays. It has no refusal if a comment asked for that. */
export interface Left {
  readonly script: Script;
  readonly node: t.Node;
  readonly refusal: Refusal | undefined;
}

/** Decides which definitions migrate, in what form and under what name. It changes nothing. */
export class Planning {
  readonly buffers: EditBuffers;
  readonly relocation: Relocation;
  readonly definitions: Definitions;
  readonly readings = new Map<Script, Reading>();
  readonly left: Left[] = [];
  /** The encoders that mirror no decoder. Each stays a function, under its name. */
  readonly plainEncoders: Definition[] = [];
  readonly #context: PassContext;
  readonly #blocked: Objection;
  readonly #models = new Map<Definition, Model | undefined>();
  readonly #codecs = new Map<Definition, Model | undefined>();
  readonly #underway = new Set<Definition>();

  constructor(survey: BsJsonUsers, context: PassContext) {
    this.#context = context;
    this.#blocked = objectionsIn(survey);
    this.buffers = new EditBuffers(survey.project);
    this.relocation = new Relocation(this.buffers, survey.index);
    this.definitions = new Definitions(survey);
    const loadOrder = new LoadOrder(
      survey.project,
      survey.graph,
      survey.anywhere,
      (script, node) => {
        const call = libraryCall(survey, script, node);
        const owner = script.topStatement(node);
        return (
          !!call &&
          !call.argument &&
          this.definitions.in(script).some((it) => it.statement === owner)
        );
      },
    );
    for (const script of survey.scripts.filter((it) => survey.isEditable(it))) {
      this.readings.set(script, {
        survey,
        definitions: this.definitions,
        relocation: this.relocation,
        loadOrder,
        script,
        buffer: this.buffers.of(script),
        era: eraOf(survey.project, script),
        temporaries: new Temporaries(survey, script),
        tally: new Tally(script),
        read: recognisers,
        moved: false,
        inDecoder: false,
        readers: new Map(),
        gone: new Set(),
        holes: new Map(),
      });
    }
    this.#findDefinitions(loadOrder);
    this.#settle();
    pairUp(this.definitions.all, (it) => this.#modelOf(it), loadOrder);
    for (const it of this.definitions.all) {
      if (it.direction === "decode" || it.partner) continue;
      this.definitions.drop(it);
      this.plainEncoders.push(it);
    }
    this.#name();
    this.#settle();
  }

  /** The rewrites of all that is not a definition in a file. */
  usesIn(reading: Reading): Replacement[] {
    const { script, temporaries } = reading;
    const taken = new Set<t.Node>([
      ...this.definitions.in(script).map((it) => it.statement),
      ...this.left.filter((it) => it.script === script).map((it) => it.node),
    ]);
    const leave = (node: t.Node, refusal?: Refusal): boolean => {
      refusal ??= this.#blocked(script, node);
      const ignored = this.#isIgnored(script, node);
      if (ignored || refusal)
        this.left.push({ script, node, refusal: ignored ? undefined : refusal });
      return ignored || refusal !== undefined;
    };
    return script.program.body
      .filter((it) => !taken.has(it) && !temporaries.vanishes(it) && !isBridge(it, reading))
      .flatMap((statement) => {
        const before = this.left.length;
        const replacements = replacementsIn(statement, reading, leave);
        const left = this.left.slice(before);
        // What is left may need a local name that the rest would do away with.
        if (left.length === 0 || !descendants(statement).some((it) => temporaries.vanishes(it)))
          return replacements;
        const { refusal } = left.find((it) => it.refusal) ?? {};
        this.left.splice(before, left.length, { script, node: statement, refusal });
        return [];
      });
  }

  #isIgnored(script: Script, node: t.Node): boolean {
    return this.#context.ignored(script.file, rangeOf(node).start);
  }

  #findDefinitions(loadOrder: LoadOrder): void {
    this.definitions.find([...this.readings.keys()], ({ script, statement }) => {
      if (this.readings.get(script)?.temporaries.vanishes(statement)) return false;
      const ignored = this.#isIgnored(script, statement);
      const refusal = ignored ? undefined : this.#blocked(script, statement);
      if (!ignored && !refusal) return true;
      this.left.push({ script, node: statement, refusal });
      return false;
    });
    for (const definition of this.definitions.all) {
      const { script, statement, value } = definition;
      definition.hoisted =
        value.type === "FunctionDeclaration" && loadOrder.isNeededEarly(script, statement);
      definition.model = () => this.#codecOf(definition);
    }
    this.#name(true);
  }

  /** Names are tried before the pairs are known, since a name that is taken can block a route. */
  #name(provisional = false): void {
    for (const definition of this.definitions.all.filter((it) => it.direction === "decode")) {
      const { script, statement, partner } = definition;
      const named = (subject: string): string => successorName(subject, partner !== undefined);
      const subject = subjectOf(definition);
      const wish = named(named(subject) === definition.id.name ? `${subject}Json` : subject);
      const name = provisional ? wish : this.buffers.exportName(script, [wish]);
      definition.successor = { script, statement, name };
    }
  }

  /** Reads every definition, and again whenever one turns out other than the rest took it for. */
  #settle(): void {
    do {
      this.definitions.stale = false;
      this.#models.clear();
      this.#codecs.clear();
      for (const definition of this.definitions.all) this.#codecOf(definition);
      for (const encoder of this.definitions.all.filter((it) => it.direction === "encode")) {
        const decoder = encoder.partner;
        if (!decoder || merged(this.#modelOf(decoder), this.#modelOf(encoder))) continue;
        delete decoder.partner;
        this.definitions.drop(encoder);
      }
    } while (this.definitions.stale);
  }

  #codecOf(definition: Definition): Model | undefined {
    const known = this.#codecs.get(definition);
    if (known) return known;
    const own = this.#modelOf(definition);
    const { partner, direction } = definition;
    if (!own || this.#underway.has(definition)) return own;
    // A recursive codec looks at itself while it is being merged.
    this.#codecs.set(definition, own);
    const codec = (direction === "decode" && partner && merged(own, this.#modelOf(partner))) || own;
    this.#codecs.set(definition, codec);
    return codec;
  }

  #modelOf(definition: Definition): Model | undefined {
    if (this.#models.has(definition)) return this.#models.get(definition);
    // What a recursive definition sees of itself while it is being read.
    const standIn: Model = { kind: "reader", code: () => "", ...factsOf(definition.fn) };
    this.#models.set(definition, standIn);
    this.#underway.add(definition);
    const model = this.#read(definition);
    this.#underway.delete(definition);
    this.#models.set(definition, model);
    return model;
  }

  #read(definition: Definition): Model | undefined {
    const { script, statement, fn, value } = definition;
    const base = this.readings.get(script);
    if (base === undefined) return undefined;
    const reading = { ...base, owner: definition, builtAt: statement, inDecoder: true };
    const input = fn && inputOf(script, fn);
    try {
      if (!input) return recognisers.decoder(value, reading);
      if (definition.direction === "decode") return recognisers.body(fn.body, input, reading);
      return readEncodedRecord(soleExpression(fn) ?? fn, input, reading);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.definitions.drop(definition);
      // An encoder that cannot merge is rewritten in place, and is refused there if need be.
      if (definition.direction === "decode")
        this.left.push({ script, node: statement, refusal: error });
      return undefined;
    }
  }
}
