// Which names of a file are recodec's runtime.
import type * as t from "@babel/types";
import { importsIn, type Imported } from "../../languages/javascript/modules/imports.ts";
import type { Binding, Script } from "../../languages/javascript/script.ts";
import { keyOf } from "../../languages/javascript/syntax.ts";
import { memoize } from "../../languages/memoize.ts";

/** The package, or a vendored copy of it. */
export const RUNTIME_SPECIFIER = /(?:^|\/)(?:recodec\/(?:codec|index(?:\.[jt]s)?)|codec\.[cm]js)$/;

/** What shows in the text of a file that imports it. */
export const RUNTIME_MENTION = /recodec\/(codec|index)|\/codec\.[cm]js/;

type BoundImport = Imported & { readonly binding: Binding };

/** The names that a file gives to some modules, or to their members. */
export function importsOf(script: Script, wanted: (specifier: string) => boolean): BoundImport[] {
  return script.nodes
    .flatMap((node) => importsIn(script, node, wanted))
    .flatMap((it) => {
      const binding = script.binding(it.local);
      return binding ? { ...it, binding } : [];
    });
}

export class RuntimeNames {
  readonly imports: readonly BoundImport[];
  /** Each `C.name`, and each use of a name that was imported alone. A bare `C` has the name "". */
  readonly mentions = new Map<t.Node, string>();

  static readonly of = memoize((script: Script) => new RuntimeNames(script));

  private constructor(script: Script) {
    this.imports = importsOf(script, (it) => RUNTIME_SPECIFIER.test(it));
    for (const { binding, member } of this.imports) {
      for (const id of script.references(binding)) {
        const parent = script.parent(id);
        if (member !== undefined) this.mentions.set(id, member);
        else if (parent?.type === "MemberExpression" && parent.object === id)
          this.mentions.set(parent, keyOf(parent) ?? "");
        else if (parent?.type === "TSQualifiedName") this.mentions.set(parent, parent.right.name);
        else this.mentions.set(id, "");
      }
    }
  }

  /** The name of the runtime's function, if the node is a call of one. */
  called(node: t.Node | undefined): string | undefined {
    return node?.type === "CallExpression" ? this.mentions.get(node.callee) : undefined;
  }
}

/** The `reader` whose input a node names, as `r` does in `r.field(...)`. */
export function readerOf(script: Script, node: t.Node): t.Function | undefined {
  const binding = script.binding(node);
  const fn = binding?.kind === "param" ? script.parent(binding.identifier) : undefined;
  if (fn?.type !== "ArrowFunctionExpression" && fn?.type !== "FunctionExpression") return undefined;
  return RuntimeNames.of(script).called(script.parent(fn)) === "reader" ? fn : undefined;
}

/** `field` for `r.field`, where `r` is the input of a reader. */
export function readerMember(script: Script, node: t.Node): string | undefined {
  return node.type === "MemberExpression" && readerOf(script, node.object)
    ? keyOf(node)
    : undefined;
}
