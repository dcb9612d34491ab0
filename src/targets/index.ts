import type { TargetName } from "../project/project.ts";
import { sury } from "./sury.ts";
import type { Target } from "./target.ts";
import { zod } from "./zod.ts";

const all: readonly Target[] = [zod, sury];

export function targetsNamed(names: readonly TargetName[]): Target[] {
  return all.filter(({ name }) => names.includes(name));
}
