import type * as t from "@babel/types";
import { Origins } from "../../../src/languages/javascript/modules/origins.ts";
import { runtimeMemberAt } from "../../../src/languages/javascript/runtime-import.ts";
import { scriptOf, type Script } from "../../../src/languages/javascript/script.ts";
import {
  descendants,
  entriesOf,
  isPlainFunction,
  isUndefined,
  literalOf,
  rangeOf,
  soleExpression,
  stringOf,
  withoutTypes,
} from "../../../src/languages/javascript/syntax.ts";
import type { Project } from "../../../src/project/project.ts";
import { Frame, unseen, type CaseSketch, type Part, type Sketch } from "../sketch.ts";
import { optionsOf, ownerOf, propertiesOf, wireOf } from "./variant-options.ts";

interface Site {
  readonly script: Script;
  readonly node: t.Node;
  readonly frame: Frame;
}

/** Every call in the files that may use the runtime, if any of them makes a variant. */
export function javaScriptCodecs(project: Project): Sketch[] {
  const files = project.search("javascript", /\bvariant\s*[(<]|recodec\/|\bcodec\.[cm]js/);
  if (!files.some((it) => /\bvariant\b/.test(it.text))) return [];
  const sketches = new Sketches(project);
  return files
    .map(scriptOf)
    .flatMap((script) =>
      script.nodes
        .filter((it) => it.type === "CallExpression")
        .map((it) => sketches.of(script, it)),
    );
}

/** Reads expressions that are written with the runtime, through names, imports and functions. */
export class Sketches {
  readonly #project: Project;
  readonly #origins: Origins;
  readonly #top = new Frame();

  constructor(project: Project) {
    this.#project = project;
    this.#origins = new Origins(project, () => true);
  }

  of(script: Script, node: t.Node): Sketch {
    return this.#sketch({ script, node, frame: this.#top });
  }

  #memberAt(script: Script, node: t.Node): string | undefined {
    return runtimeMemberAt(this.#project, this.#origins, script, node);
  }

  #sketch(site: Site): Sketch {
    const node = withoutTypes(site.node);
    return site.frame.sketch(node, () => this.#read({ ...site, node }));
  }

  /** The expression that a name stands for. Any other expression stands for itself. */
  #value(site: Site): Site {
    const origin = this.#origins.of(site.script, site.node);
    if (origin?.kind !== "value") return { ...site, node: withoutTypes(site.node) };
    const { script, node } = origin;
    return { script, node, frame: script.enclosingFunction(node) ? site.frame : this.#top };
  }

  #read(site: Site): Sketch {
    const { script, node, frame } = site;
    if (node.type === "CallExpression") return this.#call(site, node);
    if (node.type !== "Identifier" && node.type !== "MemberExpression") return this.#unknown(site);
    const binding = script.binding(node);
    if (binding?.kind === "param") return frame.argument(binding) ?? unseen;
    const name = this.#memberAt(script, node);
    if (name !== undefined) return { kind: "combinator", name, items: [] };
    const value = this.#value(site);
    return value.node === node ? unseen : this.#sketch(value);
  }

  #unknown(site: Site): Sketch {
    const { script, node: root } = site;
    const isVariant = (node: t.Node): boolean =>
      node.type === "CallExpression" && this.#memberAt(script, node.callee) === "variant";
    const named = descendants(root).filter(
      (it) =>
        it !== root && (script.binding(it) || it.type === "MemberExpression" || isVariant(it)),
    );
    return { kind: "unknown", items: named.map((node) => this.#sketch({ ...site, node })) };
  }

  #call(site: Site, call: t.CallExpression): Sketch {
    const args = call.arguments.map((node) => ({ ...site, node }));
    const items = args.map((it) => this.#sketch(it));
    const [first] = args;
    const name = this.#memberAt(site.script, call.callee);
    switch (name) {
      case undefined:
        return this.#applied({ ...site, node: call.callee }, items) ?? this.#unknown(site);
      case "variant":
        return this.#variant(site, call);
      case "lazy":
        return {
          kind: "combinator",
          name,
          items: [(first && this.#applied(first, [])) ?? this.#unknown(site)],
        };
      case "literal": {
        const values = call.arguments.map(literalOf);
        const strings = values.includes(undefined)
          ? undefined
          : values.filter((it) => typeof it === "string");
        return { kind: "combinator", name, items: [], strings };
      }
      case "at": {
        const [path] = call.arguments;
        const key = stringOf(path?.type === "ArrayExpression" ? path.elements[0] : path);
        return { kind: "object", parts: [{ role: "field", key, codec: items[1] ?? unseen }] };
      }
      case "object":
      case "fields":
        // With options, it may read what is no object.
        return first && args.length === 1
          ? { kind: "object", parts: this.#members(this.#value(first)) }
          : this.#unknown(site);
      default:
        return { kind: "combinator", name, items };
    }
  }

  #applied(callee: Site, items: readonly Sketch[]): Sketch | undefined {
    const { script, node } = this.#value(callee);
    const body = isPlainFunction(node) && soleExpression(node);
    if (!body) return undefined;
    const args = node.params.flatMap((parameter, index) => {
      const binding = script.binding(parameter);
      return binding ? [[binding, items[index] ?? unseen] as const] : [];
    });
    return this.#sketch({ script, node: body, frame: callee.frame.enter(node, new Map(args)) });
  }

  #members(site: Site): Part[] {
    const entries = entriesOf(site.node);
    if (!entries) return [{ role: "rest", key: undefined, codec: this.#unknown(site) }];
    return entries.map(({ name, value }) => this.#part({ ...site, node: value }, "field", name));
  }

  #part(site: Site, role: Part["role"], key: string | undefined): Part {
    const value = this.#value(site);
    const call = value.node.type === "CallExpression" ? value.node : undefined;
    const name = call && this.#memberAt(value.script, call.callee);
    const node = call?.arguments.at(-1);
    if (!node || (name !== "field" && name !== "inline" && name !== "rest")) {
      return { role, key, codec: this.#sketch(site) };
    }
    const own = name === "field" ? stringOf(call?.arguments[0]) : undefined;
    return { role: name, key: own, codec: this.#sketch({ ...value, node }) };
  }

  /** The holes of a case's template, in order. */
  #holes(site: Site, name: string | undefined): Part[] {
    const value = this.#value(site);
    const { script, node } = value;
    if (literalOf(node) !== undefined || isUndefined(node)) return [];
    const owner = node.type === "MemberExpression" && this.#value({ ...value, node: node.object });
    if (owner && owner.node.type === "TSEnumDeclaration") return [];
    if (!/^(Object|Array|ArrowFunction|Function)Expression$/.test(node.type)) {
      const isPosition = /^(_?\d+|VAL)$/.test(name ?? "");
      return [this.#part(site, "argument", isPosition ? undefined : name)];
    }
    const holes = entriesOf(node)?.flatMap((it) =>
      this.#holes({ ...value, script, node: it.value }, it.name),
    );
    return holes ?? [{ role: "rest", key: undefined, codec: this.#unknown(value) }];
  }

  #variant(site: Site, call: t.CallExpression): Sketch {
    const { script } = site;
    const options = optionsOf(call);
    const table = this.#value({ ...site, node: call.arguments[0] ?? call });
    const listed = options?.get("tags");
    const renamed = listed ? propertiesOf(listed) : new Map<string, t.Node>();
    const templates = renamed && propertiesOf(table.node);
    const cases =
      templates &&
      [...templates].map(([name, node]): CaseSketch => {
        const tag = renamed.get(name);
        const tags = tag?.type === "ArrayExpression" ? tag.elements : [tag];
        return {
          tags: tag ? tags.map(stringOf) : [name],
          parts: this.#holes({ ...table, node }, undefined),
          whole: !entriesOf(node) && literalOf(node) === undefined,
        };
      });
    const otherwise = options?.get("otherwise");
    return {
      kind: "variant",
      file: script.file,
      offset: rangeOf(call).start,
      owner: ownerOf(script, call),
      wire: wireOf(script, call),
      cases,
      otherwise: otherwise && this.#sketch({ ...site, node: otherwise }),
    };
  }
}
