import * as C from "../../codec/index.ts";
import type { Contender } from "./contender.ts";

const defineUser = () =>
  C.object({
    id: C.int,
    name: C.string,
    email: C.string,
    active: C.boolean,
    score: C.number,
    tags: C.array(C.string),
    born: C.lenient(C.int),
  });

export function declarative(compile: "hot" | "never"): Contender {
  C.configure({ compile });
  const user = defineUser();
  const shape = C.variant({
    Circle: { type: "Circle", r: C.number },
    Rect: { type: "Rect", w: C.number, h: C.number },
    Dot: { type: "Dot" },
  });
  // Migrated callers build the array codec for each call.
  return {
    users: (json) => C.decodeOrThrow(C.array(user), json),
    rejects: (json) => !C.decode(user, json).ok,
    firstUse: (json) => C.decodeOrThrow(defineUser(), json),
    encoder(json) {
      const users = C.decodeOrThrow(C.array(user), json);
      return () => C.encode(C.array(user), users);
    },
    shapes: (json) => C.decodeOrThrow(C.array(shape), json),
  };
}

export function reader(): Contender {
  const user = C.reader((r) => ({
    id: r.field("id", C.int),
    name: r.field("name", C.string),
    email: r.field("email", C.string),
    active: r.field("active", C.boolean),
    score: r.field("score", C.number),
    tags: r.field("tags", C.array(C.string)),
    born: r.field("born", C.lenient(C.int)),
  }));
  const shape = C.reader((r) => {
    const type = r.field("type", C.string);
    if (type === "Circle") return { type, r: r.field("r", C.number) };
    if (type === "Rect") return { type, w: r.field("w", C.number), h: r.field("h", C.number) };
    return type === "Dot" ? { type } : r.fail("unknown shape");
  });
  return {
    users: (json) => C.decodeOrThrow(C.array(user), json),
    rejects: (json) => !C.decode(user, json).ok,
    shapes: (json) => C.decodeOrThrow(C.array(shape), json),
  };
}
