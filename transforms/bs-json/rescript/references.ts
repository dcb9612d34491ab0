import { call, callbackCall, identifier } from "../../../src/languages/rescript/compose.ts";
import type { Identifier, Node } from "../../../src/languages/rescript/syntax.ts";
import { contains } from "../../../src/layout/edit.ts";
import {
  deferredTarget,
  wrap,
  type Deferred,
  type Model,
  type ReferenceModel,
} from "../../../src/model/model.ts";
import type { Decoder } from "./definitions.ts";
import type { Rewriter } from "./rewriter.ts";

/** The decoder behind each reference that `referenceTo` made. */
export const referents = new WeakMap<Model, Decoder>();

/**
 * How a decoder's successor ties its recursion. `self` is `C.recursive`. In a `group` each member is
 * a function, since `let rec` takes no other value, and is called only when its turn comes.
 */
export function recursionOf(
  w: Rewriter,
  { file, group, parameters }: Decoder,
): "none" | "self" | "group" {
  const { names } = w.survey;
  const recurs = group.bindings.some((binding) => {
    const old = group.recursive && names.definitionAt(file, binding, "value");
    return old && names.usesOf(old).some((use) => use.file === file && contains(group, use.node));
  });
  if (!recurs) return "none";
  return group.bindings.length === 1 && parameters.length === 0 ? "self" : "group";
}

export function isRecursiveCall(w: Rewriter, use: Node, decoder: Decoder): boolean {
  return w.file === decoder.file && contains(decoder.group, use);
}

/** A decoder's successor, by the path that was written for the decoder. */
export function referenceTo(
  w: Rewriter,
  head: Identifier,
  decoder: Decoder,
  args: readonly Deferred[],
): Model {
  const qualifier = w.qualifierOf(head);
  const name = (): string => qualifier + identifier(w.round.successorOf(decoder));
  const plain: ReferenceModel = {
    kind: "reference",
    code: () =>
      args.length === 0
        ? name()
        : call(
            name(),
            args.map((arg) => arg()),
          ),
    target: deferredTarget(() => w.round.modelOf(decoder)),
  };
  referents.set(plain, decoder);
  const recursion = recursionOf(w, decoder);

  const isThunk = recursion === "group" && args.length === 0;
  if (!isThunk && !isRecursiveCall(w, head, decoder)) return plain;

  const code: Deferred = () => {
    if (recursion === "self") return name();
    return isThunk
      ? call(w.name("lazy"), [name()])
      : callbackCall(w.name("lazy"), [], "()", w.print(plain));
  };
  const target = wrap("lazy", plain);
  return { kind: "reference", code, target: deferredTarget(() => target) };
}
