import { configOf, packageVersion } from "../languages/rescript/config.ts";
import { moduleNameOf } from "../languages/rescript/names.ts";
import { toSury } from "./rescript/pass.ts";
import type { Target } from "./target.ts";

const COMPILER = 12;
const MAJOR = 11;

export const sury: Target = {
  name: "sury",
  language: "rescript",
  package: { name: "sury", range: `^${MAJOR}.0.0` },
  isUsedIn: ({ text }) => /(?<![\w.])S\.\w/.test(text),
  refusal(project, path) {
    const { folder, version } = configOf(project, path);
    if (version && version[0] < COMPILER) {
      const way = `Migrate without --to, upgrade the compiler, and then run --to sury.`;
      return `Sury needs ReScript ${COMPILER}, and this project has ${version.join(".")}. ${way}`;
    }
    const [installed = MAJOR] = packageVersion(project, folder, "sury") ?? [];
    if (installed !== MAJOR)
      return `--to sury writes Sury ${MAJOR}, and this project has Sury ${installed}. Upgrade it first.`;
    const rival = project.paths.find((it) => it.endsWith(".res") && moduleNameOf(it) === "S");
    return rival && `Sury's module is \`S\`, and so is ${rival}. Rename that file first.`;
  },
  pass: toSury,
};
