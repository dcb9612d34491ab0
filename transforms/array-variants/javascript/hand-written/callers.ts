import type * as t from "@babel/types";
import { builders } from "prettier/doc";
import type { Observation } from "../../../../src/findings/finding.ts";
import { declaration, runtimeCall } from "../../../../src/languages/javascript/compose.ts";
import type { EditBuffers } from "../../../../src/languages/javascript/edit-buffers.ts";
import { exportsOf, type Export } from "../../../../src/languages/javascript/modules/exports.ts";
import { namesSomething, type Step } from "../../../../src/languages/javascript/modules/origins.ts";
import { Pruning } from "../../../../src/languages/javascript/modules/pruning.ts";
import type { ReferenceIndex } from "../../../../src/languages/javascript/modules/reference-index.ts";
import {
  Relocation,
  type Successor,
} from "../../../../src/languages/javascript/modules/relocation.ts";
import type { Script } from "../../../../src/languages/javascript/script.ts";
import { isFunction, rangeOf } from "../../../../src/languages/javascript/syntax.ts";
import { contains } from "../../../../src/layout/edit.ts";
import type { PassContext } from "../../../../src/transform/transform.ts";
import { typeText, type Definition } from "./definitions.ts";

interface Use {
  readonly script: Script;
  readonly node: t.Node;
  readonly route: readonly Step[];
}

/** Moves the calls of old functions to their codecs, and knows which old names are still needed. */
export class Callers {
  readonly observations: Observation[] = [];
  readonly #buffers: EditBuffers;
  readonly #context: PassContext;
  readonly #relocation: Relocation;
  readonly #index: ReferenceIndex;
  readonly #uses = new Map<t.Node, Use[]>();
  readonly #exports = new Map<t.Node, Export[]>();
  readonly #imported = new Map<Successor, Map<Script, string>>();
  readonly #statements: ReadonlySet<t.Node>;

  /** The index holds the files of the definitions, and all that import them. */
  constructor(
    definitions: readonly Definition[],
    tools: {
      buffers: EditBuffers;
      index: ReferenceIndex;
      relocation: Relocation;
      context: PassContext;
    },
  ) {
    const { buffers, index } = tools;
    const { scripts, origins } = index;
    this.#buffers = buffers;
    this.#context = tools.context;
    this.#relocation = tools.relocation;
    this.#index = index;
    this.#statements = new Set(definitions.map((it) => it.statement));
    for (const { fn } of definitions) {
      this.#uses.set(fn, []);
      this.#exports.set(fn, []);
    }
    for (const script of scripts) {
      const plumbing = new Set<t.Node>();
      for (const it of exportsOf(script).named.values()) {
        const origin = origins.of(script, it.value);
        if (origin?.kind === "value") this.#exports.get(origin.node)?.push(it);
        plumbing.add(it.value).add(it.element);
      }
      for (const node of script.nodes) {
        if (plumbing.has(node) || !namesSomething(script, node) || isReadImport(script, node))
          continue;
        const origin = origins.of(script, node);
        if (origin?.kind === "value" && script.parent(node)?.type !== "ExportSpecifier")
          this.#uses.get(origin.node)?.push({ script, node, route: origin.route });
      }
    }
  }

  /** Call it once all codecs are printed, and every old function has been taken out of its buffer. */
  move(definition: Definition, successor: Successor, canMove: boolean): { isNeeded: boolean } {
    const { fn, script } = definition;
    const uses = this.#uses.get(fn) ?? [];
    const exports = this.#exports.get(fn) ?? [];
    const remaining = uses.filter((use) => {
      if (this.#statements.has(use.script.topStatement(use.node)))
        return this.#buffers.of(use.script).survives(use.node);
      return !canMove || !this.#moveCall(definition, successor, use);
    });
    const travelled = new Set(uses.flatMap(({ route }) => route.map((it) => it.export)));
    const isUnseen = (it: Export): boolean =>
      !travelled.has(it) || this.#index.holderOf(it) !== undefined;
    const isNeeded = !canMove || remaining.length > 0 || exports.some(isUnseen);
    for (const it of exports.filter((own) => own.script === script && isNeeded))
      this.#relocation.publish(it, successor);
    return { isNeeded };
  }

  /** Removes the imports and exports of functions that are gone. */
  prune(gone: ReadonlySet<t.Node>): void {
    new Pruning(this.#buffers, this.#index).prune(
      (origin) => origin.kind === "value" && gone.has(origin.node),
    );
  }

  #moveCall(definition: Definition, successor: Successor, { script, node, route }: Use): boolean {
    const call = script.parent(node);
    if (call?.type !== "CallExpression" || call.callee !== node) return false;
    const [input, extra] = call.arguments;
    const place = { file: script.file.path, offset: rangeOf(call).start };
    const isNamed = node.type === "Identifier" || route.some((it) => it.site === node);
    if (!input || extra || input.type === "SpreadElement" || input.extra?.parenthesized)
      return false;
    if (!isNamed || !script.file.editable || this.#context.ignored(script.file, place.offset))
      return false;
    if (definition.role === "writer" && !takesAnyJson(definition, script, call)) return false;
    if (!this.#relocation.canReach(script, node, route, successor)) return false;

    const buffer = this.#buffers.of(script);
    // A file that imports both the reader and the writer needs their codec once.
    const names = this.#imported.get(successor) ?? new Map<Script, string>();
    const codec = names.get(script) ?? this.#relocation.refer(script, node, route, successor);
    if (typeof codec === "string") this.#imported.set(successor, names.set(script, codec));
    const name = `\`${definition.id.name}\``;
    this.observations.push({
      ...place,
      rule: "use",
      message: `This use of ${name} moves to its codec.`,
    });
    const handler = definition.role === "reader" ? handlerOf(script, call) : undefined;
    if (handler && this.#branch(script, handler, call, codec)) return true;
    if (definition.role === "reader" && !handler) {
      const message = `${name} still throws on bad data here.`;
      this.observations.push({ ...place, rule: "still-throws", message });
    }
    const word = definition.role === "reader" ? "decodeOrThrow" : "encode";
    const { start } = rangeOf(input);
    buffer.replace(rangeOf(node), `${buffer.runtime()}.${word}`);
    buffer.replace({ start, end: start }, [codec, ", "]);
    return true;
  }

  /** `try { return read(json) } catch { ... }`. Only the read can throw there, and `decode` never does. */
  #branch(
    script: Script,
    node: t.TryStatement,
    call: t.CallExpression,
    codec: builders.Doc,
  ): boolean {
    const { block, handler, finalizer } = node;
    const [only, second] = block.body;
    const [input] = call.arguments;
    const action = only?.type === "ExpressionStatement" ? only.expression : undefined;
    const isAssigned =
      action?.type === "AssignmentExpression" &&
      action.operator === "=" &&
      action.right === call &&
      script.binding(action.left)?.kind === "let";
    const isAlone =
      !second && (isAssigned || (only?.type === "ReturnStatement" && only.argument === call));
    const error = script.binding(handler?.param);
    const isRead = handler?.param && (!error || script.references(error).length > 0);
    const holdsUse = [...this.#uses.values()]
      .flat()
      .some(
        (it) => it.script === script && handler && contains(rangeOf(handler), rangeOf(it.node)),
      );
    if (!handler || finalizer || !isAlone || isRead || holdsUse) return false;
    if (!input || !script.binding(input) || !script.canDeclareAt(node)) return false;
    const buffer = this.#buffers.of(script);
    const name = buffer.freeName("result");
    buffer.replace(rangeOf(node), [
      declaration(
        buffer.style,
        name,
        runtimeCall(buffer, "decode", [codec, buffer.copy(rangeOf(input))]),
      ),
      builders.hardline,
      `if (${name}.ok) `,
      buffer.copy(rangeOf(block), [{ ...rangeOf(call), code: () => `${name}.value` }]),
      " else ",
      buffer.copy(rangeOf(handler.body)),
    ]);
    return true;
  }
}

/** An import or a `require` whose name is read somewhere. Those reads are the uses. */
function isReadImport(script: Script, node: t.Node): boolean {
  const parent = script.parent(node);
  const isRequired = node.type === "MemberExpression" && node.object.type === "CallExpression";
  const assigned = isRequired && parent?.type === "VariableDeclarator" ? parent.id : undefined;
  const id = "local" in node ? node.local : node.type === "ObjectProperty" ? node.value : assigned;
  const binding = script.binding(id);
  return !!binding && script.references(binding).length > 0;
}

/** The `try` of the same function that catches what a call throws. */
function handlerOf(script: Script, call: t.Node): t.TryStatement | undefined {
  const found = script
    .ancestors(call)
    .find(
      (it) =>
        isFunction(it) ||
        (it.type === "TryStatement" && it.handler && contains(rangeOf(it.block), rangeOf(call))),
    );
  return found?.type === "TryStatement" ? found : undefined;
}

/** `encode` gives `unknown`, where TypeScript knew more of what the writer gave. */
function takesAnyJson({ script: home, fn }: Definition, script: Script, call: t.Node): boolean {
  const parent = script.parent(call);
  const isPrinted =
    parent?.type === "CallExpression" && script.slice(parent.callee) === "JSON.stringify";
  return !script.typescript || isPrinted || typeText(home, fn.returnType) === "unknown";
}
