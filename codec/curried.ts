/**
 * `f` as a function of one argument, the way that OCaml applies it: where `f` takes more, the
 * result is a partial application.
 */
export function curried<T, U>(f: (argument: T) => U): (argument: T) => U;
export function curried(f: (...args: never[]) => unknown): (argument: unknown) => unknown;
export function curried(f: Function): (argument: unknown) => unknown {
  return (argument) => apply(f, [argument]);
}

function apply(f: Function, args: readonly unknown[]): unknown {
  const arity = f.length || 1;
  if (args.length === arity) return f(...args);
  if (args.length > arity) return apply(f(...args.slice(0, arity)), args.slice(arity));
  // OCaml's runtime picks how to call a function by its length, and calls with `()` pass nothing.
  const partial = (...more: unknown[]) =>
    apply(f, [...args, ...(more.length > 0 ? more : [undefined])]);
  return Object.defineProperty(partial, "length", { value: arity - args.length });
}
