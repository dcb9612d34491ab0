import type * as t from "@babel/types";
import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { arrow, block, call, runtimeCall } from "../../../src/languages/javascript/compose.ts";
import { exportsOf, type Export } from "../../../src/languages/javascript/modules/exports.ts";
import type { Pruning } from "../../../src/languages/javascript/modules/pruning.ts";
import { printModel } from "../../../src/emit/javascript/model.ts";
import { rangeOf } from "../../../src/languages/javascript/syntax.ts";
import type { Model } from "../../../src/model/model.ts";
import { reaches } from "../../../src/model/properties.ts";
import { codecOf, type Definition } from "./definitions.ts";
import type { Reading } from "./reading.ts";

const { hardline } = builders;

/** One definition on its way to being a codec. Its wrapper is decided last, once all uses are known. */
export class Succession {
  readonly #definition: Definition;
  readonly #reading: Reading;
  readonly #keyword: string;
  readonly #doc: Doc[] = [];

  constructor(definition: Definition, reading: Reading) {
    this.#definition = definition;
    this.#reading = reading;
    const decodes = definition.direction === "decode";
    this.#keyword = decodes ? reading.relocation.exportKeyword(definition.successor) : "";
  }

  get #exports(): Export[] {
    const { script, binding } = this.#definition;
    return [...exportsOf(script).named.values()].filter(
      (it) => script.binding(it.value) === binding,
    );
  }

  printCodec(model: Model): void {
    const { statement, id, direction } = this.#definition;
    const { buffer, tally, relocation } = this.#reading;
    const { successor } = codecOf(this.#definition);
    buffer.replace(rangeOf(statement), this.#doc);
    if (direction === "encode") {
      tally.definition(statement, `\`${id.name}\` merges into \`${successor.name}\`.`, model);
      return;
    }
    const message = `\`${id.name}\` becomes \`${successor.name}\`.`;
    tally.definition(statement, message, model);
    tally.swallowed(statement, model);
    this.#doc.push(this.#keyword, this.#declaration(model));
    const [exported] = this.#exports;
    if (exported) relocation.publish(exported, successor);
  }

  /** Keeps the old name if anything may still use it. */
  finish(pruning: Pruning): void {
    const { script, statement, id, binding } = this.#definition;
    const { buffer, tally } = this.#reading;
    const exported = this.#exports.some(
      (it) => it.statement === statement && (it.form === "default" || !pruning.lostItsUses(it)),
    );
    const uses = script.references(binding).filter((it) => buffer.survives(it));
    if (!exported && uses.length === 0) {
      if (this.#doc.length === 0) buffer.removeReplaced(statement);
      return;
    }
    const unseen = uses.every((use) => this.#exports.some((it) => it.value === use));
    const why = unseen
      ? "not every importer could be seen or moved"
      : "it is still used as a function";
    tally.note(statement, "kept-wrapper", `\`${id.name}\` stays as a wrapper: ${why}.`);
    if (this.#doc.length > 0) this.#doc.push(hardline, hardline);
    this.#doc.push(this.#wrapper());
  }

  #declaration(model: Model): Doc {
    const { script, statement, parameters, hoisted, successor } = this.#definition;
    const { buffer } = this.#reading;
    const { style } = buffer;
    const value = printModel(model, buffer);
    const type = this.#type(model);
    const keyword =
      /^(?:export )?(var|let|const)\b/.exec(script.slice(statement))?.[1] ?? style.keyword;
    if (parameters.length === 0 && !hoisted) {
      return [`${keyword} ${successor.name}${type} = `, value, style.semicolon];
    }
    const signature = parameters.map((it) => script.slice(it.identifier)).join(", ");
    const body = block([["return ", value, style.semicolon]]);
    return [`function ${successor.name}(${signature})${type} `, body];
  }

  /** The declared type of the result moves to the codec. One that names itself cannot be inferred. */
  #type(model: Model): string {
    const { script, fn, partner, id } = this.#definition;
    if (!script.typescript) return "";
    const annotation =
      fn?.returnType?.type === "TSTypeAnnotation" ? fn.returnType.typeAnnotation : undefined;
    const recursive =
      reaches(model, (it) => it.kind === "wrapper" && it.name === "lazy", false) ||
      (fn?.body && script.slice(fn.body).includes(id.name));
    const type = annotation ? script.slice(annotation) : recursive ? "any" : undefined;
    return type
      ? `: ${this.#reading.buffer.runtime()}.${partner ? "Codec" : "Decoder"}<${type}>`
      : "";
  }

  #wrapper(): Doc {
    const { script, statement, fn, value, parameters, codecParameters, direction } =
      this.#definition;
    const { buffer } = this.#reading;
    const { style } = buffer;
    const { successor, hoisted } = codecOf(this.#definition);
    const operands = parameters.map(({ identifier: { name } }, index): Doc => {
      const parameter = parameters[index];
      return parameter && codecParameters.has(parameter)
        ? runtimeCall(buffer, "fromThrowing", [name])
        : name;
    });
    const codec =
      operands.length > 0 || hoisted ? call(style, successor.name, operands) : successor.name;
    const last = fn?.params.at(-1);
    const input = last?.type === "Identifier" ? last.name : "json";
    const result = runtimeCall(buffer, direction === "encode" ? "encode" : "decodeOrThrow", [
      codec,
      input,
    ]);
    const replaced: t.Node = fn?.body ?? value;
    const body =
      fn === undefined
        ? arrow(style, [script.typescript ? "json: unknown" : "json"], result)
        : replaced.type === "BlockStatement"
          ? block([["return ", result, style.semicolon]])
          : result;
    return buffer.copy(rangeOf(statement), [
      { ...withParentheses(replaced, script.text), code: () => body },
    ]);
  }
}

/** The range of an arrow's body, with the parentheses that an object literal needed. */
function withParentheses(node: t.Node, text: string): { start: number; end: number } {
  const { start, end } = rangeOf(node);
  const open = node.extra?.parenStart;
  const close = /^\s*\)/.exec(text.slice(end))?.[0].length;
  const plain = typeof open === "number" && text.slice(open, start).trim() === "(" && close;
  return plain ? { start: open, end: end + close } : { start, end };
}
