import { packagesAround, rangeIn } from "../../src/project/packages.ts";
import type { Project } from "../../src/project/project.ts";
import { describeVersions, isWithin, versionsOf } from "../../src/project/versions.ts";
import { packageNames } from "./combinators.ts";

/** Earlier releases have other combinators, and the first ones reject large integers. */
const beforeFive = ">=2.0.0 <5.0.0";
const five = "5.x";

export interface Release {
  /** Why its behaviour is not known, as a clause. */
  readonly fault: string | undefined;
  /** Before version 5, `Encode.dict` took values that were JSON already. */
  readonly hasJsonDict: boolean;
}

/** The name under which a manifest around a file asks for bs-json. */
export function packageAskedFor(project: Project, path: string): string | undefined {
  const packages = packagesAround(project, path);
  return packageNames.find((name) => packages.some((it) => rangeIn(it, name) !== undefined));
}

export function releaseOf(project: Project, path: string, name: string): Release {
  const versions = versionsOf(project, path, name);
  const hasJsonDict = !!versions && isWithin(versions, beforeFive);
  const isKnown = hasJsonDict || (!!versions && isWithin(versions, five));
  const fault = `${describeVersions(name, versions)}, and recodec needs to know which of the releases 2 to 5 is in use`;
  return { fault: isKnown ? undefined : fault, hasJsonDict };
}
