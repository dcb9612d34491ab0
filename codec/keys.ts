export type Keyed = Record<string, unknown>;

/** Arrays and null are not objects. */
export function isObject(value: unknown): value is Keyed {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** An array or an object literal, as opposed to a Date, a Map or an instance of the user's class. */
export function isPlain(value: unknown): value is Keyed {
  return isObject(value) ? Object.getPrototypeOf(value) === Object.prototype : Array.isArray(value);
}

/** An array counts as keyed here, because BuckleScript's variants are arrays with a `tag` property. */
export function emptyKeyed(isArray: boolean): Keyed;
export function emptyKeyed(isArray: boolean): object {
  return isArray ? [] : {};
}

/** Getters of a class count as keys, but what every object inherits does not. */
export function hasKey(object: object, key: string): boolean {
  return key in Object.prototype
    ? Object.prototype.hasOwnProperty.call(object, key)
    : key in object;
}

export function getKey(object: Keyed, key: string): unknown {
  return key in Object.prototype && !hasKey(object, key) ? undefined : object[key];
}

/** Assigning to `__proto__` would change the prototype rather than add a key. */
export function setKey(object: Keyed, key: string, value: unknown): void {
  if (key !== "__proto__") object[key] = value;
  else {
    const descriptor = { value, enumerable: true, writable: true, configurable: true };
    Object.defineProperty(object, key, descriptor);
  }
}

/** An object or an array. */
export function isKeyed(value: unknown): value is Keyed {
  return typeof value === "object" && value !== null;
}
