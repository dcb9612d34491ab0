import { applyTransform } from "jscodeshift/dist/testUtils.js";

/**
 * Runs the default export of a transform through jscodeshift's test utilities, which trim the
 * output and give "" for no change. They pass no `api.report`, so this adds one.
 */
export async function apply(name: string, file: { path?: string; source: string }, options = {}) {
  const { default: transformer } = await import(`../../transforms/${name}/transform.ts`);
  const reports: string[] = [];
  const report = (line: string) => reports.push(line);
  const reporting = (input, api, flags) => transformer(input, { ...api, report }, flags);
  const output: string = await applyTransform(reporting, options, file);
  return { output, reports };
}
