// The new code for the statements of a host that check its foreign value.
import type * as t from "@babel/types";
import { Unsupported } from "../../../src/findings/unsupported.ts";
import { freeBindings } from "../../../src/languages/javascript/evaluation.ts";
import { declare } from "../../../src/languages/javascript/holes.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { descendants, encloses, rangeOf } from "../../../src/languages/javascript/syntax.ts";
import {
  referenceName,
  typeParametersOf,
} from "../../../src/languages/javascript/type-annotations.ts";
import { Code, type Hole } from "../../../src/model/code.ts";
import type { Model } from "../../../src/model/model.ts";
import { subjectOf, successorName, uncapitalize } from "../../../src/model/naming.ts";
import { partsOf, reaches } from "../../../src/model/properties.ts";
import { finding, stays } from "../../../src/plan/findings.ts";
import { siteOf } from "../../../src/plan/javascript/planner.ts";
import { isTypeTest } from "../../../src/read/javascript/claims.ts";
import { resultTypeOf } from "../../../src/read/javascript/functions.ts";
import { assertedBy, refusalOf } from "../../../src/read/javascript/throws.ts";
import type { Definition } from "./definition.ts";
import type { Flow } from "./guards/flow.ts";
import { declarative, onlyWrapped } from "./guards/function.ts";
import { giveUp } from "./guards/input.ts";
import { splitAt, type Split } from "./guards/split.ts";
import type { Entry } from "./guards/steps.ts";
import { leadingCalls } from "./guards/values.ts";
import { nameOfHost, type Host } from "./hosts.ts";
import { needsItsClass } from "./methods.ts";
import { Translator, type Hook } from "./translator.ts";

const TAKEN_APART =
  "its parameter is a pattern, which leaves a codec no value to run on. Name the parameter, and take it apart in the body";

interface Reading {
  readonly model: Model;
  /** The statements that the codec takes over from. */
  readonly checks: readonly t.Statement[];
  /** The calls of decoders that it takes out of the next statement. */
  readonly calls: readonly t.Node[];
  /** Undefined where it gives the function's result. */
  readonly split: Split | undefined;
}

/** A block or a function's body, with a codec in place of the checks of each foreign value in it. */
export function hostAt(from: Translator, site: t.Node, outer?: Hook): Code | undefined {
  const { script, round, place } = from;
  const hosts = round.catalogue.hosts.get(site);
  if (!hosts || place.inCodec || place.definition || round.decisions.stays(script, site))
    return undefined;
  const holes: Hole[] = [];
  const taken = new Set<t.Node>();
  const renamed = new Map<t.Node, string>();
  for (const host of hosts.filter((it) => isLegacy(from, it))) {
    const isApart = !script.binding(host.input);
    const found = isApart ? undefined : firstReading(from, host);
    if (!found || found.checks.some((it) => taken.has(it))) {
      const why = new Unsupported(isApart ? TAKEN_APART : onlyWrapped(script, host.fn));
      if (host.onlyDecodes)
        round.planner.findings.add(
          stays(siteOf(script, host.fn), nameOfHost(host), why, "throwing-decoder"),
        );
      continue;
    }
    const call = callOf(from, host, found);
    if (site.type !== "BlockStatement") return call;
    const { checks, split } = found;
    const { semicolon } = script.style;
    const code = !split
      ? ["return ", call, semicolon]
      : split.pattern
        ? declare(script, [split.pattern, split.needsAny ? ": any" : ""], call)
        : [call, semicolon];
    holes.push({
      start: rangeOf(checks[0] ?? site).start,
      end: rangeOf(checks.at(-1) ?? site).end,
      code,
    });
    for (const it of checks) taken.add(it);
    noteChecksLeft(from, host, checks);
    for (const [node, name] of split?.renamed ?? []) renamed.set(node, name);
  }
  if (holes.length === 0 || site.type !== "BlockStatement") return undefined;
  const hook: Hook = (node) => renamed.get(node) ?? outer?.(node);
  const others = site.body.filter((it) => !taken.has(it)).flatMap((it) => from.holes(it, hook));
  return Code.source(rangeOf(site), [...holes, ...others]);
}

/** Gives a notice at the first test of a JSON type in the input that still throws beside the codec. */
function noteChecksLeft(from: Translator, host: Host, checks: readonly t.Statement[]): void {
  const { script, round } = from;
  const binding = script.binding(host.input);
  const testsInput = (it: t.Node): boolean =>
    isTypeTest(from, it) && descendants(it).some((part) => script.binding(part) === binding);
  const left = host.statements
    .filter((it) => !checks.includes(it))
    .flatMap((it) => descendants(it))
    .find((it) => {
      const test =
        it.type === "IfStatement"
          ? refusalOf(from, [it.consequent]) && it.test
          : assertedBy(from, it);
      return test && descendants(test).some(testsInput);
    });
  const message = `This check of \`${host.input.name}\` stays in \`${nameOfHost(host)}\`, because it is not in one run with those that became a codec.`;
  if (left) round.planner.note(script, left, "checks-left", message);
}

/** What an earlier run made is no host: a callback of a codec, or a function that hands the value to one. */
function isLegacy({ script, round }: Translator, { fn, input, statements }: Host): boolean {
  const runtime = script.binding(round.planner.buffers.of(script).imports.existing());
  const isRuntimeCall = (it: t.Node | undefined): boolean =>
    !!runtime &&
    it?.type === "CallExpression" &&
    it.callee.type === "MemberExpression" &&
    script.binding(it.callee.object) === runtime;
  const binding = script.binding(input);
  const uses = binding ? script.references(binding) : [];
  return (
    !script.ancestors(fn).some(isRuntimeCall) &&
    !uses.some((it) => isRuntimeCall(script.parent(it))) &&
    ![fn, ...statements.slice(0, 1)].some(
      (it) => script.parent(it) && round.planner.isIgnored(script, it),
    )
  );
}

/** The longest run of checks that starts at the first statement where one does. */
function firstReading(from: Translator, host: Host): Reading | undefined {
  const { script, round } = from;
  // An earlier statement may have narrowed a type, which a codec's value would lose.
  const starts = script.typescript && !isAny(from, host.type) ? 1 : host.statements.length;
  for (let start = 0; start < starts; start++) {
    const statements = host.statements.slice(start);
    const hoisted = read(
      new Translator(round, script, {
        definition: definitionOf(host, statements),
        eager: true,
        inCodec: true,
      }),
      host,
      statements,
    );
    if (!hoisted) continue;
    if (canLeave(from, host, hoisted)) return hoisted;
    return read(
      new Translator(round, script, {
        definition: definitionOf(host, statements),
        eager: false,
        inCodec: true,
      }),
      host,
      statements,
    );
  }
  return undefined;
}

function isAny({ script, types }: Translator, type: t.Node | undefined): boolean {
  return !type || types.opennessOf({ script, node: type }) === "any";
}

function definitionOf(
  { script, fn, input, type }: Host,
  statements: readonly t.Statement[],
): Definition | undefined {
  const [binding, statement] = [
    script.binding(input),
    script.program.body.find((it) => encloses(it, fn)),
  ];
  const host = { stays: true, statements, type } as const;
  const place = binding && statement && { script, statement, id: input, binding, value: fn };
  return (
    place && {
      ...place,
      kind: "function",
      role: "decoder",
      library: undefined,
      fn,
      input: { id: input, index: 0 },
      parameters: [],
      host,
    }
  );
}

function read(
  from: Translator,
  host: Host,
  statements: readonly t.Statement[],
): Reading | undefined {
  const { script, types, place } = from;
  const { fn, input, type } = host;
  const openness = type && types.opennessOf({ script, node: type });
  const subject = {
    fn,
    input,
    loose: !openness || openness === "any",
    definition: place.definition,
  };
  let reading: Omit<Reading, "model"> | undefined;
  const finish = (flow: Flow, tail: readonly t.Statement[]): Model => {
    const count = statements.length - tail.length;
    if (
      flow.root.length > 0 ||
      count < 1 ||
      !tail.every((it, index) => it === statements[count + index])
    )
      giveUp();
    const checks = statements.slice(0, count);
    const taking = (calls: readonly Entry[]): Model => {
      if (
        !flow.steps.some((it) => it.kind !== "read" && it.path.length > 0) ||
        leaks(script, checks, statements)
      )
        giveUp();
      const split = splitBefore(flow, checks, tail, calls);
      reading = onlyChecks(split.model)
        ? { checks, calls: calls.flatMap((it) => it.node ?? []), split }
        : giveUp();
      return split.model;
    };
    return flow.firstOf(
      () => taking(leadingCalls(flow, tail)),
      () => taking([]),
    );
  };
  const model = declarative(from, subject, finish, onlyChecks, () => !reading);
  const whole = { checks: statements, calls: [], split: undefined };
  const checks = (it: Model): boolean => it.kind === "withError" || it.kind === "reference";
  return model &&
    (reading || (reaches(model, checks, true) && !leaks(script, statements, statements)))
    ? { model, ...(reading ?? whole) }
    : undefined;
}

/** Where the remaining statements need the input itself, or its type `any`, they go on reading it. */
function splitBefore(
  flow: Flow,
  checks: readonly t.Statement[],
  tail: readonly t.Statement[],
  calls: readonly Entry[],
): Split {
  const { script } = flow.names.from;
  const declared = checks
    .flatMap((it) => descendants(it))
    .flatMap((it) => (script.binding(it)?.identifier === it ? [it] : []));
  const needed = tail
    .flatMap((it) => [...freeBindings(script, it)])
    .filter((it) => declared.includes(it.identifier));
  const narrows =
    script.typescript &&
    (!flow.names.loose || flow.isChecked([], "array") || !isAny(flow.names.from, flow.names.view));
  const unnamed = (): Split =>
    needed.length + calls.length > 0 || narrows
      ? giveUp()
      : { ...splitAt(flow, []), pattern: undefined };
  const named = (takesAny: boolean) => (): Split => {
    const split = splitAt(flow, tail, calls);
    return split.isWhole || (split.needsAny && !takesAny) || isTaken(flow, checks, split)
      ? giveUp()
      : split;
  };
  return flow.firstOf(named(false), unnamed, named(true));
}

/** Whether a name of the pattern would clash with one of the function's, or hide one from its earlier statements. */
function isTaken({ names }: Flow, checks: readonly t.Statement[], { variables }: Split): boolean {
  const { script } = names.from;
  const [first] = checks;
  return variables.some((name) => {
    const binding = first && script.lookup(first, name);
    if (binding) return !checks.some((it) => encloses(it, binding.identifier));
    return script.globals(name).some((it) => encloses(names.subject.fn, it));
  });
}

/** Whether the statements declare a variable that is used outside `scope`. */
function leaks(
  script: Script,
  checks: readonly t.Statement[],
  scope: readonly t.Statement[],
): boolean {
  return checks
    .filter((it) => script.parent(it))
    .flatMap((it) => descendants(it))
    .some((node) => {
      const binding = script.binding(node);
      return (
        binding?.identifier === node &&
        !script.references(binding).every((use) => scope.some((it) => encloses(it, use)))
      );
    });
}

/** What a function does beside decoding does not belong in its codec. */
function onlyChecks(model: Model): boolean {
  const acts = model.kind === "fromGuard" || (model.kind === "map" && model.effects === "impure");
  return !acts && partsOf(model).every(onlyChecks);
}

/** Whether the codec can be a constant at the top of the file. Any other is built where it is run. */
function canLeave(
  from: Translator,
  { fn, input }: Host,
  { checks, calls, split }: Reading,
): boolean {
  const { script, round } = from;
  const code: t.Node[] = [...checks.map((it) => (script.parent(it) ? it : fn.body)), ...calls];
  const isInside = (it: t.Node): boolean => it === input || code.some((part) => encloses(part, it));
  const types = [...code, ...(split ? [] : [resultTypeOf(fn) ?? fn.body])].flatMap((it) =>
    descendants(it),
  );
  const local = [fn, ...script.ancestors(fn)].flatMap(typeParametersOf);
  const declaresTypes = descendants(script.topStatement(fn)).some(
    (it) => it.type === "TSInterfaceDeclaration" || it.type === "TSTypeAliasDeclaration",
  );
  return (
    code.every((it) =>
      [...freeBindings(script, it)].every(
        (free) => script.isTopLevel(free) || isInside(free.identifier),
      ),
    ) &&
    !code.some((it) => needsItsClass(from, it)) &&
    !types.some(
      (it) =>
        /^(This|Super|TSThis|MetaProperty)/.test(it.type) ||
        script.isGlobal(it, "arguments") ||
        (it.type === "TSTypeReference" &&
          (declaresTypes || local.includes(referenceName(it) ?? ""))),
    ) &&
    !(
      round.loadOrder.isNeededEarly(script, script.topStatement(fn)) &&
      descendants(script.topStatement(fn), (it) => it.type.startsWith("Export")).some(
        (it) => it.type === "FunctionDeclaration",
      )
    )
  );
}

function callOf(from: Translator, host: Host, reading: Reading): Code {
  const { script } = from;
  const { model, checks } = reading;
  const [first = host.fn] = checks.filter((it) => script.parent(it));
  const name = successorName(subjectOfHost(host), false);
  const isNamed = canLeave(from, host, reading);
  const codec: Code = isNamed
    ? { kind: "hoisted", name, model, ...rangeOf(first) }
    : Code.codec(model);
  const form = from.round.planner.formOf(model);
  const message = `The checks in \`${nameOfHost(host)}\` become a ${form}.`;
  const site = {
    ...siteOf(script, first),
    end: rangeOf(checks.findLast((it) => script.parent(it)) ?? first).end,
  };
  return Code.noted(Code.runtime("decodeOrThrow", [codec, host.input.name]), {
    ...finding(site, "definition", message),
    form,
  });
}

const verb = /^(fetch|load|get|handle|on|request|validate|check|to|from)(?=[A-Z])/;

/** The declared type of what a function gives, or else its name without the verb, or its class. */
function subjectOfHost(host: Host): string {
  const [own = "", owner] = nameOfHost(host).split(".").toReversed();
  const subject = /^(parser|constructor|from(Object|Json|JSON)?|load|fetch|validate|check)$/.test(
    own,
  )
    ? ""
    : subjectOf(own.replace(verb, ""));
  return subject || uncapitalize(referenceName(resultTypeOf(host.fn)) ?? owner ?? host.input.name);
}
