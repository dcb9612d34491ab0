import type { TargetName } from "../project/project.ts";
import type { Target } from "./target.ts";
import { zod } from "./zod.ts";

const all: readonly Target[] = [zod];

export function targetsNamed(names: readonly TargetName[]): Target[] {
  return all.filter(({ name }) => names.includes(name));
}
