import type { Random } from "../support/random.ts";
import type { Decoder } from "./decoder.ts";
import type { Layout } from "./layout.ts";
import type { Module, Reference, Source } from "./module.ts";

/** Re-exports the newest route of each decoder, and gives each a route through the barrel. */
export function writeBarrel(random: Random, barrel: Module, decoders: readonly Decoder[]): void {
  const members: string[] = [];
  const isEsm = barrel.syntax === "esm";
  const assigns = barrel.syntax === "commonjs" && random.chance(2);
  const newest = new Map(decoders.map((it) => [it, it.routes.at(-1)!]));
  barrel.markAsBarrel();

  for (const source of new Set(Array.from(newest.values(), (route) => route.source))) {
    const group = [...newest].filter(([, route]) => route.source === source);
    const specifier = `"${source.specifierFor(barrel)}"`;
    const whole = (): string =>
      barrel.syntax === "commonjs" ? `require(${specifier})` : barrel.whole(source);
    const publish = (name: string, value: string): void => {
      if (isEsm) barrel.add(`export const ${name} = ${value};`);
      else if (assigns) barrel.add(`exports.${name} = ${value};`);
      else members.push(`${name}: ${value}`);
    };
    const route = (decoder: Decoder, path: readonly string[]): void =>
      void decoder.routes.push({ source: barrel, path, local: decoder.routes[0]!.local });
    const reexports = isEsm && source.syntax === "esm";
    const allNamed = group.every(([, { path }]) => path.length > 0 && path[0] !== "default");
    const form = random.pick(["star", "star", "named", "renamed", "namespace"]);

    if (form === "star" && allNamed && (!isEsm || reexports || source.hasNamedExports)) {
      if (isEsm) barrel.add(`export * from ${specifier};`);
      else if (assigns) barrel.add(`Object.assign(exports, ${whole()});`);
      else members.push(`...${whole()}`);
      for (const [decoder, { path }] of group) route(decoder, path);
    } else if (form === "namespace") {
      const name = barrel.fresh(`${source.name}Api`);
      if (reexports) barrel.add(`export * as ${name} from ${specifier};`);
      else publish(name, whole());
      for (const [decoder, { path }] of group) route(decoder, [name, ...path]);
    } else {
      const names = new Map<string | undefined, string>();
      for (const [decoder, { path }] of group) {
        const [first, ...rest] = path;
        if (!names.has(first)) {
          const base = first === undefined || first === "default" ? `${source.name}Main` : first;
          const name = barrel.fresh(form === "renamed" ? `${base}V1` : base);
          names.set(first, name);
          const clause = first === name ? name : `${first} as ${name}`;
          if (reexports) barrel.add(`export { ${clause} } from ${specifier};`);
          else publish(name, first === undefined ? whole() : `${whole()}.${first}`);
        }
        route(decoder, [names.get(first)!, ...rest]);
      }
    }
  }
  const target = barrel.syntax === "commonjs" ? "module.exports" : "export";
  if (members.length > 0) barrel.add(`${target} = { ${members.join(", ")} };`);
}

/** An entry of `"imports"` that is the decoder's file under one condition, and `twin`'s otherwise. */
export function addAlias(random: Random, layout: Layout, decoder: Decoder, twin: Reference): void {
  const files = [decoder.module, twin.source as Module].map(
    ({ path }) => `./${path.replace(/\.ts$/, ".js")}`,
  );
  if (random.chance(2)) files.reverse();
  layout.imports["#model"] = { browser: files[0]!, default: files[1]! };
  const source: Source = {
    name: "model",
    syntax: decoder.module.syntax,
    hasNamedExports: false,
    specifierFor: () => "#model",
  };
  decoder.routes.push({ ...decoder.own, source });
}
