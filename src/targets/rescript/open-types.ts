import { isClosed } from "../../languages/rescript/generality.ts";
import type { Definition, Use } from "../../languages/rescript/names.ts";
import { sourceOf } from "../../languages/rescript/source.ts";
import type { LetBinding } from "../../languages/rescript/syntax.ts";
import { enclosing, findAll, is, unwrap } from "../../languages/rescript/tree.ts";
import type { SourceFile } from "../../project/project.ts";
import { buildsCodec } from "./codecs.ts";
import type { Runtime } from "./runtime.ts";

/** A codec whose type has a variable, such as an open polymorphic variant. */
export interface OpenCodec {
  readonly definition: Definition;
  readonly binding: LetBinding;
  readonly uses: readonly Use[];
}

/**
 * The runtime's type is covariant and `S.t` is not, so the compiler would refuse these as constants.
 * Each becomes a function, and each use defers to it.
 */
export function openCodecs(runtime: Runtime, files: readonly SourceFile[]): OpenCodec[] {
  const { names } = runtime;
  const found: OpenCodec[] = [];
  const consider = (file: SourceFile, binding: LetBinding): void => {
    const definition = names.definitionAt(file, binding, "value");
    if (!definition || enclosing(binding, "function", "block") || isClosed(names, definition))
      return;
    const uses = names.usesOf(definition);
    const [only, other] = uses;
    // The field of a record settles the variable.
    if (only && !other && only.file === file && enclosing(only.node, "recordField")) return;
    found.push({ definition, binding, uses });
    for (const { file: at, node } of uses)
      if (is(node.parent, "letBinding") && node.parent.value === node) consider(at, node.parent);
  };
  for (const file of files) {
    for (const binding of findAll(sourceOf(file).tree, "letBinding")) {
      const call = binding.value && runtime.callOf(file, unwrap(binding.value));
      if (call && buildsCodec(call.name) && call.args.length > 0) consider(file, binding);
    }
  }
  return found;
}
