import { applicationOf, core, outermost } from "../../../src/languages/rescript/application.ts";
import { Names, presumed } from "../../../src/languages/rescript/names.ts";
import { parseReScript } from "../../../src/languages/rescript/parse.ts";
import { runtimeCallOf, type RuntimeCall } from "../../../src/languages/rescript/runtime-calls.ts";
import type { Expression, Node } from "../../../src/languages/rescript/syntax.ts";
import {
  ancestorsOf,
  enclosing,
  findAll,
  is,
  isExpression,
  stringValue,
  walk,
} from "../../../src/languages/rescript/tree.ts";
import type { Project, SourceFile } from "../../../src/project/project.ts";
import { Frame, unseen, type CaseSketch, type Part, type Sketch } from "../sketch.ts";
import { argumentName, ownerOf, wireOf } from "./variant-options.ts";

interface Site {
  readonly file: SourceFile;
  readonly node: Expression;
  readonly frame: Frame;
}

const roles: Readonly<Record<string, Part["role"]>> = {
  arg: "argument",
  field: "field",
  optionalField: "field",
  readField: "field",
  inline: "inline",
  read: "inline",
  rest: "rest",
};

/** Every application in the files that may use the runtime, if any of them makes a variant. */
export function reScriptCodecs(project: Project): Sketch[] {
  const files = project.search("rescript", /\bRecodec\b|\.(variant|oneOf)\(/);
  if (!files.some((it) => /\bvariant\b/.test(it.text))) return [];
  const sketches = new Sketches(new Names(project));
  return files.flatMap((file) =>
    findAll(parseReScript(file), "call", "pipe")
      .filter((it) => !(it.parent?.kind === "pipe" && it.parent.right === it))
      .map((it) => sketches.of(file, it)),
  );
}

/** Reads expressions that are written with the runtime, through names and functions. */
export class Sketches {
  readonly names: Names;
  readonly #top = new Frame();

  constructor(names: Names) {
    this.names = names;
  }

  of(file: SourceFile, node: Expression): Sketch {
    return this.#sketch({ file, node, frame: this.#top });
  }

  readCall(file: SourceFile, node: Expression): RuntimeCall | undefined {
    return runtimeCallOf(this.names, file, node);
  }

  #sketch(site: Site): Sketch {
    const node = resultOf(site.node);
    return site.frame.sketch(node, () => this.#read({ ...site, node }));
  }

  #read(site: Site): Sketch {
    const call = this.readCall(site.file, site.node);
    if (call) return this.#call(site, call);
    if (site.node.kind === "identifier") {
      const meaning = this.names.resolve(site.file, site.node);
      const value = this.#value(site);
      if (value.node !== site.node) return this.#sketch(value);
      return (meaning.kind === "definition" && this.#parameter(site, meaning.node)) || unseen;
    }
    const { callee, args } = applicationOf(site.node);
    const bare = callee.kind === "call" ? callee.callee : callee;
    const items = args.map(({ value }) => this.#sketch({ ...site, node: value }));
    const isPlain = is(site.node, "call", "pipe") && args.every((it) => it.label === undefined);
    return (isPlain && this.#applied({ ...site, node: bare }, items)) || this.#unknown(site);
  }

  /** What a function was given. The one in `recursive(self => ...)` is given that very codec. */
  #parameter(site: Site, pattern: Node): Sketch | undefined {
    const parameter = enclosing(pattern, "parameter");
    const fn = parameter?.parent;
    if (!parameter || fn?.kind !== "function") return undefined;
    const call = outermost(fn).parent?.parent;
    const isSelf = call?.kind === "call" && this.readCall(site.file, call)?.name === "recursive";
    return isSelf ? this.#sketch({ ...site, node: fn.body }) : site.frame.argument(parameter);
  }

  /** The expression that a name stands for. Any other expression stands for itself. */
  #value(site: Site): Site {
    const node = resultOf(site.node);
    const found =
      node.kind === "identifier" ? presumed(this.names.resolve(site.file, node)) : undefined;
    if (found?.kind !== "definition") return { ...site, node };
    let declarer = found.node.parent;
    while (declarer?.kind === "constraintPattern") declarer = declarer.parent;
    if (declarer?.kind !== "letBinding") return { ...site, node };
    if (declarer.value === undefined) {
      const source = this.names.implementationOf(found.file, declarer, "value");
      const binding = source?.kind === "definition" && enclosing(source.node, "letBinding");
      if (!binding || !binding.value) return { ...site, node };
      return { file: source.file, node: resultOf(binding.value), frame: this.#top };
    }
    const frame = enclosing(declarer, "function") ? site.frame : this.#top;
    return { file: found.file, node: resultOf(declarer.value), frame };
  }

  #applied(callee: Site, items: readonly Sketch[]): Sketch | undefined {
    const { file, node } = this.#value(callee);
    if (node.kind !== "function") return undefined;
    const args = node.parameters.map((it, index) => [it, items[index] ?? unseen] as const);
    return this.#sketch({ file, node: node.body, frame: callee.frame.enter(node, new Map(args)) });
  }

  #unknown(site: Site): Sketch {
    const named = findAll(site.node, "identifier", "call").filter(
      (it) =>
        it !== site.node &&
        (it.kind === "identifier" || this.readCall(site.file, it)?.name === "variant"),
    );
    return { kind: "unknown", items: named.map((node) => this.#sketch({ ...site, node })) };
  }

  #call(site: Site, call: RuntimeCall): Sketch {
    const { name, args } = call;
    const sketch = (node: Expression): Sketch => this.#sketch({ ...site, node });
    const first = args[0] && this.#value({ ...site, node: args[0] });
    const listed = first?.node.kind === "array" ? first.node.items : undefined;
    if (!first) return { kind: "combinator", name, items: [] };
    switch (name) {
      case "variant":
        return this.#variant(site, call, first);
      case "object":
      case "objectDecoder":
        return { kind: "object", parts: this.#parts(first) };
      case "tuple":
      case "looseTuple":
        return { kind: "combinator", name, items: this.#parts(first).map((it) => it.codec) };
      case "at": {
        const codec = args[1] ? sketch(args[1]) : unseen;
        return { kind: "object", parts: [{ role: "field", key: stringValue(listed?.[0]), codec }] };
      }
      case "oneOf":
        return listed
          ? {
              kind: "combinator",
              name,
              items: listed.map((node) => this.#sketch({ ...first, node })),
            }
          : this.#unknown(site);
      case "defer":
      case "recursive": {
        const body = name === "recursive" && first.node.kind === "function" && first.node.body;
        // Called from this frame, so that functions which defer each other close their circle.
        const maker = { ...site, node: args[0] ?? first.node };
        const item = body ? this.#sketch({ ...first, node: body }) : this.#applied(maker, []);
        return { kind: "combinator", name, items: [item ?? this.#unknown(site)] };
      }
      case "enum":
      case "literal": {
        if (isWorded(call)) return this.#unknown(site);
        const strings = listed?.map((it) => stringValue(it.kind === "tuple" ? it.items[0] : it));
        return {
          kind: "combinator",
          name,
          items: [],
          strings: strings?.every((it) => it !== undefined) ? strings : undefined,
        };
      }
      default:
        return { kind: "combinator", name, items: args.map(sketch) };
    }
  }

  /** The members that the function of an `object`, a `tuple` or a `case` reads. */
  #parts(site: Site): Part[] {
    const { file, node: fn } = site;
    const open = (): Part => ({ role: "rest", key: undefined, codec: this.#unknown(site) });
    if (fn.kind !== "function") return [open()];
    const [builder] = fn.parameters.flatMap((it) => findAll(it, "variablePattern"));
    const parts: Part[] = [];
    walk(fn.body, (node) => {
      if (node.kind === "identifier" && node.path.name.text === builder?.name.text)
        parts.push(open());
      if (!is(node, "call", "pipe")) return undefined;
      const call = this.readCall(file, node);
      if (call?.name === "fixed") return "skip";
      const [role, last] = [roles[call?.name ?? ""], call?.args.at(-1)];
      if (!role || !last) return undefined;
      const codec = this.#sketch({ ...site, node: last });
      if (role === "argument") parts.push({ ...argumentName(this.names, file, node), codec });
      else
        parts.push({ role, key: role === "field" ? stringValue(call?.args[1]) : undefined, codec });
      return "skip";
    });
    return parts;
  }

  #case(site: Site): CaseSketch | undefined {
    const value = this.#value(site);
    const call = this.readCall(value.file, value.node);
    const [first, second] = call?.args ?? [];
    if (!first || !second) return undefined;
    if (call?.name === "alias") {
      const inner = this.#case({ ...value, node: first });
      return inner && { ...inner, tags: [...inner.tags, stringValue(second)] };
    }
    if (call?.name === "mapCase") return this.#case({ ...value, node: first });
    if (call?.name !== "case" && call?.name !== "caseOf") return undefined;
    return {
      tags: [stringValue(first)],
      parts: this.#parts(this.#value({ ...value, node: second })),
    };
  }

  #variant({ file, node }: Site, call: RuntimeCall, list: Site): Sketch {
    const entries = list.node.kind === "array" ? list.node.items : [list.node];
    const fallbacks = entries.map((it) => this.readCall(list.file, it));
    const other = fallbacks.findLast((it) => it?.name === "otherwise")?.args[0];
    const cases = entries
      .filter((_, index) => fallbacks[index]?.name !== "otherwise")
      .map((it) => this.#case({ ...list, node: it }));
    return {
      kind: "variant",
      file,
      offset: node.start,
      owner: ownerOf(ancestorsOf(node)),
      wire: wireOf(call),
      cases: cases.every((it) => it !== undefined) ? cases : undefined,
      isWorded:
        isWorded(call) ||
        findAll(list.node, "identifier").some((it) => it.path.name.text === "mapCase"),
      otherwise: other && this.#sketch({ ...list, node: other }),
    };
  }
}

function isWorded({ labelled }: RuntimeCall): boolean {
  return ["message", "unknownCase", "unknownTag", "missingItem"].some((it) => labelled.has(it));
}

/** The expression that gives the value, past annotations and the definitions of a block. */
function resultOf(expression: Expression): Expression {
  const node = core(expression);
  if (node.kind === "constraint") return resultOf(node.value);
  const last = node.kind === "block" ? node.items.at(-1) : undefined;
  return last && isExpression(last) ? resultOf(last) : node;
}
