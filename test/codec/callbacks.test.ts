import { describe, expect, test } from "vitest";
import { load, modes, outcome } from "./modes.ts";

function thrownBy(run: () => unknown): any {
  try {
    run();
  } catch (thrown) {
    return thrown;
  }
  return expect.unreachable();
}

describe.each(modes)("%s", (_, C) => {
  const callbacks = (body) => [
    C.map(C.json, body),
    C.andThen(C.json, body),
    C.transform(C.json, { decode: body, encode: body }),
    C.refine(C.json, body, ""),
    C.reader(body),
    C.fromThrowing(body),
  ];

  test("callbacks run once, in member order, and stop at the first failure", () => {
    const log: string[] = [];
    const logged = (name) => C.map(C.int, () => log.push(name));
    const codec = C.object({ b: logged("b"), a: logged("a"), c: logged("c"), d: logged("d") });
    expect(outcome(C, codec, { a: 1, b: 1, c: "x", d: 1 })).toBe('$.c: expected integer, got "x"');
    expect(log).toEqual(["b", "a"]);
  });

  test.each(callbacks(() => C.fail("no")))("a failure in callback %# is an error", (codec) => {
    expect(outcome(C, C.array(codec), [1])).toBe("$[0]: no");
    expect(outcome(C, codec, 1)).toBe("no");
  });

  const foreign = [new RangeError("stack"), C.parse("{"), new C.ParseFailure("x"), null];
  test.each(foreign)("exception %# passes through everything", (exception) => {
    const throwing = callbacks(() => {
      throw exception;
    });
    for (const codec of throwing) {
      const outer = C.array(
        C.lenient(
          C.oneOf(
            C.lazy(() => codec),
            C.json,
          ),
        ),
      );
      expect(thrownBy(() => C.decode(outer, [1]))).toBe(exception);
    }
  });

  test("a failure that is thrown twice is not changed by its first use", () => {
    const failure = new C.DecodeFailure("no");
    const codec = C.array(
      C.reader(() => {
        throw failure;
      }),
    );
    expect([outcome(C, codec, [1]), outcome(C, codec, [1])]).toEqual(["$[0]: no", "$[0]: no"]);
  });

  test("andThen hands on the original input", () => {
    const codec = C.andThen(C.at("key", C.string), (key) => C.at(key, C.int));
    expect(outcome(C, codec, { key: "n", n: 2 })).toBe(2);
  });

  test("a reader's failure has its path, can be caught, and can come after the call", () => {
    const inner = C.reader((r) => r.at(["b", "c"], C.int));
    expect(outcome(C, C.at("a", inner), { a: { b: {} } })).toBe('$.a.b: missing field "c"');
    const catching = C.reader((r) => thrownBy(() => r.field("n", C.int)).error.kind);
    expect(outcome(C, catching, {})).toBe("missingField");
    const later: any = outcome(
      C,
      C.reader((r) => () => r.read(C.int)),
      "x",
    );
    expect(later).toThrow('$: expected integer, got "x"');
  });

  describe("nesting", () => {
    const nested = (depth) => JSON.parse(`${'{"k":['.repeat(depth)}${"]}".repeat(depth)}`);
    const declared = C.lazy(() => C.object({ k: C.array(declared) }));
    const swallowing = C.lazy(() =>
      C.oneOf(C.object({ k: C.lenient(C.array(C.withFallback(swallowing, 0))) }), C.json),
    );
    const reading = C.reader((r) => r.field("k", C.lenient(C.array(reading))));
    const throwing = (json) => C.decodeOrThrow(C.at("k", C.array(C.fromThrowing(throwing))), json);

    test("2,000 levels are read and written", () => {
      const value = C.decodeOrThrow(declared, nested(2000));
      expect(C.encode(declared, value)).toHaveProperty("k.0.k.0.k");
    });

    test("1,000 levels are read through a reader", () => {
      expect(C.decode(reading, nested(1000)).ok).toBe(true);
    });

    test.each([declared, swallowing, reading, C.fromThrowing(throwing)])(
      "too deep is an error that nothing swallows %#",
      (codec) => {
        expect(outcome(C, codec, nested(20_000))).toMatch(/^\$\.k\[0\].{0,200}: nested too deep$/);
        expect(C.decode(codec, nested(3)).ok).toBe(true);
      },
    );

    test("a callback's own endless recursion is not blamed on the input", () => {
      const endless = () => 1 + endless();
      expect(() => C.decode(C.map(C.json, endless), 1)).toThrow(RangeError);
    });
  });
});

describe("exceptions", () => {
  test("look like ReScript's, of every era", () => {
    const C = load();
    const failure = thrownBy(() => C.decodeOrThrow(C.int, null));
    const message = "$: expected integer, got null";
    expect(failure).toBeInstanceOf(Error);
    expect([failure.message, failure._1, failure[1]]).toEqual([message, message, message]);
    expect([failure.RE_EXN_ID, failure[0].tag]).toEqual([C.Exn.DecodeFailure, 248]);
    expect(Object.keys(failure)).toEqual([]);
    const parsing = thrownBy(() => C.parseOrThrow("{"));
    expect([C.isFailure(parsing), C.isParseFailure(parsing)]).toEqual([false, true]);
  });

  test("and codecs cross between copies of the runtime", () => {
    const global = {};
    const [A, B] = [load("always", global), load("always", global)];
    expect(B.isFailure(thrownBy(() => A.fail("x")))).toBe(true);
    const mixed = B.object({ a: A.array(A.map(B.int, () => B.fail("no"))) });
    expect(outcome(A, mixed, { a: [1] })).toBe("$.a[0]: no");
    A.bridge({ ParseError: "Json.ParseError/2" });
    expect(thrownBy(() => B.parseOrThrow("{")).RE_EXN_ID).toBe("Json.ParseError/2");
  });

  const slot = (name) => Object.assign([name, 1], { tag: 248 });
  const raising = (C, exception) =>
    C.fromThrowing(() => {
      throw exception;
    });

  test.each(
    [
      { RE_EXN_ID: "Json_decode.DecodeError/1", _1: "old" },
      { RE_EXN_ID: "Json_decode-Lib.DecodeError/3", _1: "old" },
      [slot("Json_decode.DecodeError"), "old"],
    ].map((exception) => ({ exception })),
  )("of bs-json are failures with no bridge %#", ({ exception }) => {
    const C = load();
    expect(outcome(C, raising(C, exception), 1)).toBe("old");
    expect(C.messageOf(exception)).toBe("old");
  });

  test("take on a bridged identity of BuckleScript 7", () => {
    const C = load();
    const id = slot("Vendored.DecodeError");
    expect(C.isFailure([id, "old"])).toBe(false);
    C.bridge({ DecodeError: id });
    expect(C.isFailure([id, "old"])).toBe(true);
    expect(thrownBy(() => C.fail("new"))[0]).toBe(id);
  });
});
