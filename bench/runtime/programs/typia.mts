import typia, { type tags } from "typia";

type Int = number & tags.Type<"int32">;

interface User {
  id: Int;
  name: string;
  email: string;
  active: boolean;
  score: number;
  tags: string[];
  born?: Int;
}

type Shape =
  { type: "Circle"; r: number } | { type: "Rect"; w: number; h: number } | { type: "Dot" };

const validate = typia.misc.createValidateClone<User>();

export const users = typia.misc.createAssertClone<User[]>();
export const shapes = typia.misc.createAssertClone<Shape[]>();
export const rejects = (json: unknown): boolean => !validate(json).success;
