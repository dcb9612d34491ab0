import { writeSync } from "node:fs";
import { isNoCaseError } from "../../../codec/no-case.ts";
import {
  type Behaviour,
  type Call,
  EXPOSE,
  type Probe,
  type Reply,
  type Request,
  STAND_IN,
} from "../protocol.ts";
import { ownMessageOf } from "./author.ts";
import { describe } from "./describe.ts";
import { installHooks, probesOf, takeBranches } from "./hooks.ts";
import { type CallResult, invoke } from "./invoke.ts";
import { standIn, standInModule } from "./stand-in.ts";
import { traceReads } from "./trace.ts";
import { noteEffect, noteMissing, startWatching, takeOverGlobals } from "./watch.ts";
import { isSuryError } from "./sury.ts";

/** A file that the parent opened. It holds the index of the input that is being run. */
const PROGRESS = 4;

const definitions = new Map<string, unknown>();

/** The child process of one side. It loads a file of the user's only when asked to. */
export function serve(loaders: ReadonlyMap<string, () => Promise<unknown>>): void {
  const send = process.send?.bind(process);
  // The user's code must not take this for a process that its own parent talks to.
  delete process.send;
  process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));
  takeOverGlobals();
  installHooks();
  Reflect.set(globalThis, EXPOSE, (label: string, value: unknown) => {
    if (value !== undefined) definitions.set(label, value);
  });
  Reflect.set(globalThis, STAND_IN, (name: string, isAsset: boolean) =>
    standInModule(() => (isAsset ? noteEffect(`uses ${name}`) : noteMissing(name))),
  );

  process.on("message", (request: Request) => {
    showProgress(0);
    // Most inputs end in an exception, of whose stack only the top is read.
    Error.stackTraceLimit = request.kind === "load" ? 10 : 1;
    if (request.kind !== "load") send?.(run(request));
    else void load(request, loaders.get(request.file)).then((reply) => send?.(reply));
  });
}

function showProgress(index: number): void {
  writeSync(PROGRESS, Int32Array.of(index), 0, 4, 0);
}

async function load(
  { globals }: Extract<Request, { kind: "load" }>,
  loader: (() => Promise<unknown>) | undefined,
): Promise<Reply> {
  for (const name of globals.filter((it) => !(it in globalThis))) {
    const value = standIn(() => noteEffect(`uses ${name}`));
    Reflect.set(globalThis, name, value);
  }
  const watched = startWatching();
  try {
    await loader?.();
    const printed = watched.effects.filter((it) => it.startsWith("console."));
    return { kind: "loaded", labels: [...definitions.keys()], branches: takeBranches(), printed };
  } catch (thrown) {
    const cause = thrown instanceof Error ? thrown.message : describe(thrown);
    const global = /^([\w$]+) is not defined$/.exec(cause)?.[1];
    return { kind: "unloadable", cause, global, missing: watched.missing };
  }
}

function run({ kind, call, inputs }: Exclude<Request, { kind: "load" }>): Reply {
  const definition = definitions.get(call.label);
  const each = <T>(step: (input: unknown) => T): T[] =>
    inputs.map((input, index) => {
      showProgress(index);
      return step(input);
    });
  return kind === "call"
    ? { kind: "behaviours", behaviours: each((input) => behaviourOf(definition, call, input)) }
    : { kind: "values", values: each((input) => valueOf(invoke(definition, call, input))).flat() };
}

function valueOf(answer: CallResult): unknown[] {
  try {
    return answer.kind === "returns" ? [structuredClone(answer.value)] : [];
  } catch {
    // A value that holds a function cannot leave the process.
    return [];
  }
}

/** The answer is taken from a plain input, so that watching cannot change it. */
function behaviourOf(definition: unknown, call: Call, input: unknown): Behaviour {
  const watched = startWatching();
  takeBranches();
  const answer = invoke(definition, call, structuredClone(input));
  const summary = { ...summaryOf(answer, call), errorFields: errorFieldsOf(answer, call) };
  const { effects, missing, exitCode } = watched;
  const branches = takeBranches();
  startWatching();
  let probes: Probe[] = [];
  const reads = traceReads(input, call.direction === "decode", (traced) => {
    probes = probesOf(() => invoke(definition, call, traced));
  });
  if (missing !== undefined) return { kind: "needs", text: missing, effects, reads };
  if (exitCode !== undefined) return { kind: "halts", text: "exits the process", effects, reads };
  return { ...summary, effects, reads, branches, probes };
}

function errorFieldsOf(answer: CallResult, { errorFields }: Call): string | undefined {
  const thrown = answer.kind === "returns" ? undefined : answer.thrown;
  if (typeof thrown !== "object" || thrown === null) return undefined;
  const names = errorFields?.names.filter((name) => name in thrown) ?? [];
  const fields = names.map((name) => [name, Reflect.get(thrown, name)]);
  return names.length > 0 ? describe(Object.fromEntries(fields)) : undefined;
}

function summaryOf(
  answer: CallResult,
  { direction, isText }: Call,
): Omit<Behaviour, "effects" | "reads"> {
  const textOf = (it: unknown): string | undefined => (typeof it === "string" ? it : undefined);
  if (answer.kind === "rejects")
    return { kind: "rejects", text: answer.message, bareMessage: textOf(answer.reason) };
  if (answer.kind === "throws") {
    const { thrown } = answer;
    const [ownMessage, bareMessage] = [ownMessageOf(thrown), textOf(thrown)];
    const isNoCase = isNoCaseError(thrown) || isSuryError(thrown);
    return { kind: "throws", text: describe(thrown), ownMessage, bareMessage, isNoCase };
  }
  try {
    const { value } = answer;
    const isJson = direction === "encode" && !isText && typeof value !== "function";
    return { kind: "returns", text: isJson ? String(JSON.stringify(value)) : describe(value) };
  } catch (thrown) {
    return { kind: "throws", text: describe(thrown) };
  }
}
