import { below, compileRead, isHot } from "./compile.ts";
import { FAILED, failUnder, wrongType, wrongValue } from "./error.ts";
import { isObject } from "./keys.ts";
import { asIs, derive, Node, nodeOf } from "./node.ts";
import { present } from "./omission.ts";
import type { AnyCodec, Infer, Like } from "./types.ts";

/** A ReScript list. */
export type List<T> = 0 | { readonly hd: T; readonly tl: List<T> };

/** A list of BuckleScript 7 and older. */
export type PairList<T> = 0 | readonly [T, PairList<T>];

/** An array whose every item `item` accepts. The value is always a new array. */
export function array<C extends AnyCodec>(item: C): Like<C, Infer<C>[]>;
export function array(item: AnyCodec): unknown {
  return derive(item, arrayNode);
}

function arrayNode(item: Node): Node {
  let uses = 0;
  const node: Node = new Node({
    read(json) {
      if (!Array.isArray(json)) return wrongType("array", json);
      if (isHot((uses += json.length + 1)) && compileRead(node)) return node.read(json);
      const values: unknown[] = Array(json.length);
      for (let index = 0; index < values.length; index++) {
        let value: unknown = json[index];
        if (typeof value !== item.passes && (value = item.read(value)) === FAILED)
          return failUnder(index);
        values[index] = value;
      }
      return values;
    },
    write(values: readonly unknown[]) {
      if (item.write === asIs && !item.absent) return values.slice();

      // Not `map`, which skips holes and takes two more stack frames at each level.
      const json: unknown[] = Array(values.length);
      for (let index = 0; index < json.length; index++) json[index] = item.write(values[index]);
      return item.absent ? json.map((it, index) => present(it, item, values[index])) : json;
    },
    fits: (values) => Array.isArray(values) && values.every((value) => item.fits(value)),
    traits: { item },
    emit(source, v, site) {
      const [values, index, value] = [source.name(), source.name(), source.name()];
      return (
        `if(!Array.isArray(${v}))${source.fail(`${source.value(wrongType)}("array",${v})`, site)}` +
        `const ${values}=new Array(${v}.length);` +
        `for(let ${index}=0;${index}<${values}.length;${index}++){let ${value}=${v}[${index}];` +
        `${source.read(item, value, below(site, index))}${values}[${index}]=${value}}` +
        `${v}=${values};`
      );
    },
  });
  return node;
}

/** An array, as a ReScript list. */
export function list<C extends AnyCodec>(item: C): Like<C, List<Infer<C>>>;
export function list(item: AnyCodec): unknown {
  return derive(item, listNode);
}

const listNode = (item: Node) => linked(item, "hd", "tl", (hd, tl) => ({ hd, tl }));

/** An array, as a list of BuckleScript 7 and older. */
export function pairList<C extends AnyCodec>(item: C): Like<C, PairList<Infer<C>>>;
export function pairList(item: AnyCodec): unknown {
  return derive(item, pairListNode);
}

const pairListNode = (item: Node) => linked(item, "0", "1", (head, tail) => [head, tail]);

function linked(
  item: Node,
  head: string,
  tail: string,
  link: (head: unknown, tail: unknown) => unknown,
): Node {
  const items = derive(item, arrayNode);
  return new Node({
    read(json) {
      const values = items.read(json);
      if (!Array.isArray(values)) return values;
      return values.reduceRight((rest, value) => link(value, rest), 0);
    },
    write(first) {
      const values: unknown[] = [];
      for (let cell = first; typeof cell === "object" && cell; cell = Reflect.get(cell, tail)) {
        values.push(Reflect.get(cell, head));
      }
      return items.write(values);
    },
    fits: (value) => value === 0 || ((isObject(value) || Array.isArray(value)) && tail in value),
  });
}

/** An array of exactly these items. The length is checked first. */
export function tuple<C extends readonly AnyCodec[]>(
  ...items: C
): Like<C[number], { -readonly [I in keyof C]: Infer<C[I]> }>;
export function tuple(...items: readonly AnyCodec[]): unknown {
  return tupleNode(items.map(nodeOf), false);
}

/** With `anyLength`, extra items are ignored and missing ones are read as undefined. */
export function tupleNode(items: readonly Node[], anyLength: boolean): Node {
  const hasLength = (json: unknown): json is unknown[] =>
    Array.isArray(json) && (anyLength || json.length === items.length);
  const reject = (json: unknown) =>
    (Array.isArray(json) ? wrongValue : wrongType)(`array of ${items.length}`, json);
  let uses = 0;
  const node: Node = new Node({
    read(json) {
      if (isHot(uses++) && compileRead(node)) return node.read(json);
      if (!hasLength(json)) return reject(json);
      const values: unknown[] = [];
      for (const item of items) {
        const value = item.read(json[values.length]);
        if (value === FAILED) return failUnder(values.length);
        values.push(value);
      }
      return values;
    },
    write: (values: readonly unknown[]) =>
      items.map((item, index) => present(item.write(values[index]), item, values[index])),
    traits: { items },
    fits: (values) => hasLength(values) && items.every((item, index) => item.fits(values[index])),
    emit(source, v, site) {
      const length = anyLength ? "" : `||${v}.length!==${items.length}`;
      let code = `if(!Array.isArray(${v})${length})${source.fail(`${source.value(reject)}(${v})`, site)}`;
      const values = items.map((item, index) => {
        const value = source.name();
        code += `let ${value}=${v}[${index}];${source.read(item, value, below(site, `${index}`))}`;
        return value;
      });
      return `${code}${v}=[${values.join()}];`;
    },
  });
  return node;
}
