import { type } from "arktype";

// Without "delete", ArkType only checks its input and gives it back.
const record = (members) => type({ ...members, "+": "delete" });
const defineUser = () =>
  record({
    id: "number.integer",
    name: "string",
    email: "string",
    active: "boolean",
    score: "number",
    tags: "string[]",
    "born?": "number.integer",
  });
const user = defineUser();
const shape = type.or(
  record({ type: "'Circle'", r: "number" }),
  record({ type: "'Rect'", w: "number", h: "number" }),
  record({ type: "'Dot'" }),
);

export const users = user.array().assert;
export const shapes = shape.array().assert;
export const rejects = (json) => user(json) instanceof type.errors;
export const firstUse = (json) => defineUser().assert(json);
