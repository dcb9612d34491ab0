import type { DecodeError } from "./error.ts";

interface State {
  /** Why the read that just gave FAILED did so. */
  error?: DecodeError | undefined;
  /** The failure whose `thrown` is on its way out of a callback. */
  raised?: (DecodeError & { readonly thrown?: unknown }) | undefined;
  /** How many `lazy` codecs are being read. */
  depth: number;
  /** How many of the user's callbacks are running. */
  callbacks: number;
  /** The number of uses after which a codec is compiled. */
  compileAfter: number;
  /** The identities that ReScript handlers see on our exceptions. */
  readonly ids: { DecodeFailure: unknown; ParseFailure: unknown };
  /** Every identity that has stood for one of our exceptions. */
  readonly known: Map<unknown, "DecodeFailure" | "ParseFailure">;
}

/** Compiling costs about as much as this many interpreted reads save. */
export const HOT = 128;

function sharedState(): State {
  const key = Symbol.for("recodec.state.1");
  const ids = { DecodeFailure: "Recodec.DecodeFailure", ParseFailure: "Recodec.ParseFailure" };
  const shared: State = Reflect.get(globalThis, key) || {
    depth: 0,
    callbacks: 0,
    compileAfter: HOT,
    ids,
    known: new Map().set(ids.DecodeFailure, "DecodeFailure").set(ids.ParseFailure, "ParseFailure"),
  };
  Reflect.defineProperty(globalThis, key, { value: shared });
  return shared;
}

/** One for the whole program, so that codecs of the ESM, CommonJS and vendored copies can nest. */
export const state: State = /* @__PURE__ */ sharedState();
