import type { VariantForm } from "../../../src/project/project.ts";
import type { CaseSketch, Part, Wire } from "../sketch.ts";
import { keysOf, mayWriteNothing, readsAbsence } from "../traits.ts";

/** Why some case could not be written in a form and read back, as a clause. */
export function misfit(
  cases: readonly CaseSketch[],
  wire: Wire,
  form: VariantForm,
): string | undefined {
  const tags = cases.flatMap((it) => it.tags).filter((it) => it !== undefined);
  const shared = repeated(tags);
  if (shared !== undefined) return `two cases have the tag \`${shared}\``;
  if (form === "adjacent" && wire.tagKey === wire.contentKey) {
    return `the tag and the payload would both be under \`${wire.tagKey}\``;
  }
  const forms = [form, ...wire.forms];
  const readsBoth = forms.includes("tagged") && forms.includes("adjacent");
  for (const it of cases) {
    const reason = checks[form](it, wire) ?? (readsBoth ? ambiguity(it, wire) : undefined);
    const [tag] = it.tags;
    if (reason) return `${tag === undefined ? "a case" : `\`${tag}\``} ${reason}`;
  }
  return undefined;
}

type Check = (entry: CaseSketch, wire: Wire) => string | undefined;

const checks: Readonly<Record<VariantForm, Check>> = {
  string({ tags, parts }) {
    if (parts.length > 0) return "has a payload";
    // An option around the variant would take a null or a false for its own.
    return tags.includes(undefined) ? "has a tag that may not be a string" : undefined;
  },
  tagged({ parts }, { tagKey }) {
    const collides = keysOf(parts)?.includes(tagKey);
    return (
      asMembers(parts) ??
      (collides ? `has a field \`${tagKey}\`, which is the tag's key` : undefined)
    );
  },
  adjacent({ parts }) {
    const gainsKeys = parts.some(({ role, key }) => role === "argument" && key !== undefined);
    return gainsKeys ? asMembers(parts) : undefined;
  },
  array({ parts }, { forms }) {
    const losesKeys = !forms.includes("array") && parts.every(({ role }) => role === "argument");
    return losesKeys && parts.some(({ codec }) => mayWriteNothing(codec))
      ? "has a part that may be left out, which an array cannot do"
      : undefined;
  },
};

function isNameless({ role, key }: Part): boolean {
  return role === "argument" && key === undefined;
}

function asMembers(parts: readonly Part[]): string | undefined {
  const nameless = parts.filter(isNameless);
  if (nameless.length > 1) return "has several arguments without names";
  if (keysOf(nameless) === undefined)
    return "has a payload that may not be an object of known keys";
  const keys = keysOf(parts);
  if (keys === undefined) return "has keys that are not all known";
  const twice = repeated(keys);
  if (twice !== undefined) return `would have the key \`${twice}\` twice`;
  const lost = parts.find(
    ({ role, codec }) => role === "argument" && mayWriteNothing(codec) && !readsAbsence(codec),
  );
  return lost && "has a part that may write nothing, but needs its key";
}

/** The runtime reads an object that has just the tag and the content key as adjacent. */
function ambiguity({ parts }: CaseSketch, { contentKey }: Wire): string | undefined {
  if (parts.filter(isNameless).length > 1) return undefined;
  return keysOf(parts)?.includes(contentKey) === false
    ? undefined
    : `may have a field \`${contentKey}\`, so that tagged and adjacent objects look alike`;
}

function repeated(words: readonly string[]): string | undefined {
  return words.find((word, index) => words.indexOf(word) !== index);
}
