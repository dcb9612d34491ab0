const standIns = new WeakSet<object>();

/**
 * Takes the place of what cannot be had under Node: `document`, a style sheet, a package that is not
 * installed. It allows anything, so that a module gets as far as its decoders, and tells of each use.
 */
export function standIn(onUse: () => void): object {
  const use = (): object => {
    onUse();
    return proxy;
  };
  // A bound function can be called and constructed, and has no property that a proxy must keep.
  const proxy: object = new Proxy(function () {}.bind(undefined), {
    get(_target, key) {
      if (key === Symbol.toPrimitive) return () => "";
      return typeof key === "symbol" || key === "then" || key === "toJSON" ? undefined : use();
    },
    set: () => true,
    apply: use,
    construct: use,
  });
  standIns.add(proxy);
  return proxy;
}

export function isStandIn(value: object): boolean {
  return standIns.has(value);
}

/** The exports of a module. A bundler copies own properties only, and keeps the prototype. */
export function standInModule(onUse: () => void): object {
  const anything = standIn(() => {});
  const exported = standIn(onUse);
  const prototype = new Proxy(anything, {
    get: (_target, key) => (key === "__esModule" ? undefined : Reflect.get(exported, key)),
    set: (_target, key, value, receiver) => Reflect.defineProperty(receiver, key, { value }),
  });
  return new Proxy(exported, { getPrototypeOf: () => prototype });
}
