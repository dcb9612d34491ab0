import type * as t from "@babel/types";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { stagesOf } from "../../../src/languages/javascript/standard-library.ts";
import { elementsOf, entriesOf, literalOf } from "../../../src/languages/javascript/syntax.ts";
import { decoders, encoders, type Combinator } from "../combinators.ts";
import type { BsJsonUsers, LibraryMember } from "./library.ts";

/** A function with all the arguments that it gets, over any number of calls and `Curry._N`s. */
export interface Spine {
  readonly head: t.Node;
  readonly args: readonly t.Node[];
  /** After how many arguments each plain call ends. Only `Curry._N` may stop short or run over. */
  readonly plainCalls: readonly { readonly from: number; readonly to: number }[];
}

export function spineOf(users: BsJsonUsers, script: Script, node: t.Node): Spine {
  const { head, stages } = stagesOf(users, script, node);
  const args: t.Node[] = [];
  const plainCalls = stages.flatMap((stage) => {
    const call = { from: args.length, to: args.push(...stage.args) };
    return stage.curry ? [] : [call];
  });
  return { head, args, plainCalls };
}

/** A function's operands, and the value that it is applied to if it has got that far. */
export interface Saturation {
  readonly operands: readonly t.Node[];
  readonly argument: t.Node | undefined;
}

/**
 * Splits a spine for a function of `count` operands and then a value. `staged` is for one that is
 * compiled to take its operands and return a function of the value.
 */
export function saturate(spine: Spine, count: number, staged = false): Saturation | undefined {
  const { args, plainCalls } = spine;
  const exact = plainCalls.every(({ from, to }) =>
    staged && from < count ? to === count : to === count + 1 && from < to,
  );
  if (!exact || args.length < count || args.length > count + 1) return undefined;
  return { operands: args.slice(0, count), argument: args[count] };
}

export interface LibraryCall extends Saturation {
  readonly head: t.Node;
  readonly member: LibraryMember;
  readonly combinator: Combinator;
}

export function combinatorOf(member: LibraryMember | undefined): Combinator | undefined {
  if (member?.name === undefined || member.module === "Json") return undefined;
  return (member.module === "Decode" ? decoders : encoders).get(member.name);
}

/** A combinator of the library with all its operands, applied to a value or not. */
export function libraryCall(
  users: BsJsonUsers,
  script: Script,
  node: t.Node,
): LibraryCall | undefined {
  const spine = spineOf(users, script, node);
  const member = users.member(script, spine.head);
  const combinator = combinatorOf(member);
  if (!member || !combinator) return undefined;
  const staged = member.name === "at" || member.name === "either";
  const saturation = saturate(spine, combinator.operands.length, staged);
  return saturation && { ...saturation, head: spine.head, member, combinator };
}

/** The items of a list that is written out, in any layout. `follow` looks behind a name. */
export function itemsOf(
  users: BsJsonUsers,
  script: Script,
  list: t.Node,
  follow: (node: t.Node) => t.Node,
): t.Node[] | undefined {
  const items: t.Node[] = [];
  for (let node = follow(list); literalOf(node) !== 0;) {
    const [array] = node.type === "CallExpression" ? node.arguments : [];
    const converter = node.type === "CallExpression" && users.standard(script, node.callee);
    if (converter === "belt_list.fromArray" || converter === "array.to_list") {
      const elements = array && elementsOf(array);
      return elements && [...items, ...elements];
    }
    const [head, tail] = cellOf(node) ?? [];
    if (!head || !tail) return undefined;
    items.push(head);
    node = follow(tail);
  }
  return items;
}

function cellOf(node: t.Node): t.Node[] | undefined {
  const entries = entriesOf(node);
  const keys = node.type === "ObjectExpression" ? ["hd", "tl"] : ["0", "1"];
  const isCell = entries?.length === 2 && entries.every(({ name }, index) => name === keys[index]);
  return isCell ? entries.map(({ value }) => value) : undefined;
}
