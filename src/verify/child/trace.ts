import { ANY_KEY } from "../protocol.ts";

/** What the engine, the compiler's own code and a test for a date ask of any value. */
const NOT_DATA = new Set(["then", "getMonth", "BS_PRIVATE_NESTED_SOME_NONE", "RE_EXN_ID"]);

const { stringify } = JSON;

/** Runs a function on a watched input, and lists what it read there, absent keys too. */
export function traceReads(
  input: unknown,
  isJson: boolean,
  run: (input: unknown) => void,
): string[] {
  const reads = new Set<string>();
  let isQuoting = false;
  const note = (path: string): void => {
    if (isQuoting) return;
    reads.delete(path);
    reads.add(path);
  };

  function watch(value: unknown, path: string): unknown {
    if (typeof value !== "object" || value === null || value instanceof Date) return value;
    const isArray = Array.isArray(value);
    const pathTo = (key: string | symbol): string | undefined => {
      if (isArray && key === "length") note(path);
      if (typeof key === "symbol" || NOT_DATA.has(key)) return undefined;
      if (isArray ? !/^\d+$/.test(key) : key in value && !Object.hasOwn(value, key)) {
        return undefined;
      }
      const child = `${path}${path && ","}${isArray ? key : stringify(key)}`;
      note(child);
      return child;
    };
    return new Proxy(value, {
      get(target, key) {
        // A message that quotes a value reads all of it, and decides nothing.
        if (key === Symbol.toPrimitive) return () => String(target);
        const child = pathTo(key);
        const found: unknown = Reflect.get(target, key);
        return child === undefined ? found : watch(found, child);
      },
      has(target, key) {
        pathTo(key);
        return Reflect.has(target, key);
      },
      ownKeys(target) {
        if (!isJson && !isArray) pathTo(ANY_KEY);
        return Reflect.ownKeys(target);
      },
      getOwnPropertyDescriptor(target, key) {
        pathTo(key);
        return Reflect.getOwnPropertyDescriptor(target, key);
      },
    });
  }

  // A library quotes the value that it rejects, which reads all of it and decides nothing.
  JSON.stringify = (...args: unknown[]) => {
    const wasQuoting = isQuoting;
    isQuoting = true;
    try {
      return Reflect.apply(stringify, JSON, args);
    } finally {
      isQuoting = wasQuoting;
    }
  };
  run(watch(input, ""));
  JSON.stringify = stringify;
  return [...reads];
}
