function decodeUser(json) {
  if (typeof json !== "object" || json === null) throw new Error("not a user");
  if (!Number.isInteger(json.id)) throw new Error("bad id");
  if (typeof json.name !== "string") throw new Error("bad name");
  if (typeof json.email !== "string") throw new Error("bad email");
  if (typeof json.active !== "boolean") throw new Error("bad active");
  if (typeof json.score !== "number") throw new Error("bad score");
  if (!Array.isArray(json.tags)) throw new Error("bad tags");
  const tags = json.tags.map(decodeTag);
  if (json.born !== undefined && !Number.isInteger(json.born)) throw new Error("bad born");
  return {
    id: json.id,
    name: json.name,
    email: json.email,
    active: json.active,
    score: json.score,
    tags,
    born: json.born,
  };
}

function decodeTag(json) {
  if (typeof json !== "string") throw new Error("bad tag");
  return json;
}

function decodeSize(json) {
  if (typeof json !== "number") throw new Error("bad size");
  return json;
}

function decodeShape(json) {
  if (typeof json !== "object" || json === null) throw new Error("not a shape");
  switch (json.type) {
    case "Circle":
      return { type: "Circle", r: decodeSize(json.r) };
    case "Rect":
      return { type: "Rect", w: decodeSize(json.w), h: decodeSize(json.h) };
    case "Dot":
      return { type: "Dot" };
    default:
      throw new Error("unknown shape");
  }
}

export function users(json) {
  if (!Array.isArray(json)) throw new Error("not an array");
  return json.map(decodeUser);
}

export function shapes(json) {
  if (!Array.isArray(json)) throw new Error("not an array");
  return json.map(decodeShape);
}

export function rejects(json) {
  try {
    decodeUser(json);
    return false;
  } catch {
    return true;
  }
}
