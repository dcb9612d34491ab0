import type { TargetName } from "../project/project.ts";
import type { Target } from "./target.ts";

const all: readonly Target[] = [];

export function targetsNamed(names: readonly TargetName[]): Target[] {
  return all.filter(({ name }) => names.includes(name));
}
