import * as R from "recodec/result";

type Equal<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
function exactly<Expected>() {
  return <Actual>(
    _value: Actual,
    ..._mismatch: Equal<Expected, Actual> extends true ? [] : [never]
  ) => {};
}

declare const count: R.Result<number, "count">;
declare const name: R.Result<string, "name">;

const chained = R.flatMap(count, () => name);
exactly<R.Result<string, "count" | "name">>()(chained);
const recovered = R.orElse(count, () => name);
exactly<R.Result<number | string, "name">>()(recovered);
exactly<R.Result<[number, string], "count" | "name">>()(R.all([count, name]));
exactly<R.Result<{ count: number; name: string }, "count" | "name">>()(R.all({ count, name }));
exactly<R.Result<string[], "name">>()(R.traverse([1], () => name));

const piped = R.pipe(
  count,
  R.flatMap((n) => (n > 0 ? R.ok(n.toFixed()) : R.err("negative"))),
  R.map((text) => text.length),
);
exactly<R.Result<number, "count" | "negative">>()(piped);

const ran = R.run(function* () {
  return R.ok((yield* R.unwrap(name)).repeat(yield* R.unwrap(count)));
});
exactly<R.Result<string, "count" | "name">>()(ran);
