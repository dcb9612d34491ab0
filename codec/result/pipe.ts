type Step<In, Out> = (input: In) => Out;

/** Passes a value through functions, from left to right. */
export function pipe<A, B>(value: A, b: Step<A, B>): B;
export function pipe<A, B, C>(value: A, b: Step<A, B>, c: Step<B, C>): C;
export function pipe<A, B, C, D>(value: A, b: Step<A, B>, c: Step<B, C>, d: Step<C, D>): D;
export function pipe<A, B, C, D, E>(
  value: A,
  b: Step<A, B>,
  c: Step<B, C>,
  d: Step<C, D>,
  e: Step<D, E>,
): E;
export function pipe<A, B, C, D, E, F>(
  value: A,
  b: Step<A, B>,
  c: Step<B, C>,
  d: Step<C, D>,
  e: Step<D, E>,
  f: Step<E, F>,
): F;
export function pipe<A, B, C, D, E, F, G>(
  value: A,
  b: Step<A, B>,
  c: Step<B, C>,
  d: Step<C, D>,
  e: Step<D, E>,
  f: Step<E, F>,
  g: Step<F, G>,
): G;
export function pipe<A, B, C, D, E, F, G, H>(
  value: A,
  b: Step<A, B>,
  c: Step<B, C>,
  d: Step<C, D>,
  e: Step<D, E>,
  f: Step<E, F>,
  g: Step<F, G>,
  h: Step<G, H>,
): H;
export function pipe<A, B, C, D, E, F, G, H, I>(
  value: A,
  b: Step<A, B>,
  c: Step<B, C>,
  d: Step<C, D>,
  e: Step<D, E>,
  f: Step<E, F>,
  g: Step<F, G>,
  h: Step<G, H>,
  i: Step<H, I>,
): I;
export function pipe(value: unknown, ...steps: Step<unknown, unknown>[]): unknown {
  return steps.reduce((input, step) => step(input), value);
}
