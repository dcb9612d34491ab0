const js =
  'module.exports = Object.defineProperty({ ...module.exports }, "__esModule", { value: true });';

/**
 * The footer of a bundle of the runtime. esbuild's CommonJS exports are getters, which cost more than
 * most of the functions behind them, and readers look up an export for each field of each value.
 */
export function plainExports(format: "esm" | "cjs"): Record<string, string> {
  return format === "cjs" ? { js } : {};
}
