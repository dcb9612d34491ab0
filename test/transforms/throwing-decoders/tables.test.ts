import { satisfies } from "semver";
import { expect, test } from "vitest";
import { libraries } from "../../../transforms/throwing-decoders/javascript/libraries/index.ts";
import {
  kindOf,
  type Library,
} from "../../../transforms/throwing-decoders/javascript/libraries/library.ts";
import { exportsOf, methodsOfDecoders, releases } from "./releases.ts";

function hasRow(library: Library, name: string): boolean {
  const others = { ...library.runners?.functions, ...library.error.formatters };
  return kindOf({ library, name }) !== undefined || name in others;
}

test.each(releases())(
  "every export of $name $version has a row",
  ({ toolchain, name, version }) => {
    const library = libraries.find((it) => it.name === name && satisfies(version, it.versions))!;
    const names = Object.keys(exportsOf(toolchain, name)).filter((it) => it !== "__esModule");
    expect(names.length).toBeGreaterThan(10);
    expect(names.filter((it) => !hasRow(library, it))).toEqual([]);
  },
);

test.each(libraries)("the table of $name $versions is tested against a release", (library) => {
  const tested = releases().filter((it) => it.name === library.name);
  expect(tested.some((it) => satisfies(it.version, library.versions))).toBe(true);
});

/** What a decoder has for the library's own use. */
const internals =
  /^(constructor|_.*|~standard|decode|reflect|toString|coercer|validator|refiner|entries|peek(_UNSTABLE)?)$/;

test.each(releases())(
  "every method of a decoder of $name $version has a row",
  ({ toolchain, name, version }) => {
    const library = libraries.find((it) => it.name === name && satisfies(version, it.versions))!;
    const known = { ...library.methods, ...library.runners?.methods };
    const methods = methodsOfDecoders(exportsOf(toolchain, name));
    expect(methods.length > 0).toBe(library.runners?.methods !== undefined);
    // A call of a utility stays, as a method too.
    const others = methods.filter((it) => !(it in known) && !library.utilities?.includes(it));
    expect(others.filter((it) => !internals.test(it))).toEqual([]);
  },
);
