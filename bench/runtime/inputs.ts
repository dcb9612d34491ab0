export const COUNT = 1000;

function times<T>(count: number, make: (index: number) => T): unknown[] {
  // Through text, so that the objects are laid out as parsed JSON is.
  return JSON.parse(JSON.stringify(Array.from({ length: count }, (_, index) => make(index))));
}

function user(index: number, born: boolean): Record<string, unknown> {
  return {
    id: index,
    name: `User ${index}`,
    email: `user${index}@example.com`,
    active: index % 3 === 0,
    score: index + 0.5,
    tags: ["a", "b", "c"],
    born: born ? 1950 + (index % 60) : undefined,
  };
}

export function users(count = COUNT): unknown[] {
  return times(count, (index) => user(index, index % 2 === 0));
}

export function completeUsers(): unknown[] {
  return times(COUNT, (index) => user(index, true));
}

export function brokenUsers(): unknown[] {
  return times(COUNT, (index) => ({ ...user(index, true), tags: ["a", "b", 7] }));
}

/** As tagged objects, or as the arrays that are all that decco reads. */
export function shapes(form: "tagged" | "array"): unknown[] {
  return times(COUNT, (index) => {
    const shape = [{ type: "Circle", r: index }, { type: "Rect", w: index, h: 2 }, { type: "Dot" }][
      index % 3
    ];
    return form === "tagged" ? shape : Object.values(shape ?? {});
  });
}
