type user = {
  id: int,
  name: string,
  email: string,
  active: bool,
  score: float,
  tags: array<string>,
  born: option<int>,
}

type shape = Circle(float) | Rect(float, float) | Dot

let user = json => {
  open Json.Decode
  {
    id: json |> field("id", int),
    name: json |> field("name", string),
    email: json |> field("email", string),
    active: json |> field("active", bool),
    score: json |> field("score", Json.Decode.float),
    tags: json |> field("tags", array(string)),
    born: json |> optional(field("born", int)),
  }
}

let shape = json => {
  open Json.Decode
  let number = key => json |> field(key, Json.Decode.float)
  switch json |> field("type", string) {
  | "Circle" => Circle(number("r"))
  | "Rect" => Rect(number("w"), number("h"))
  | "Dot" => Dot
  | _ => raise(DecodeError("unknown shape"))
  }
}

let encodeUser = user => {
  open Json.Encode
  object_(list{
    ("id", int(user.id)),
    ("name", string(user.name)),
    ("email", string(user.email)),
    ("active", bool(user.active)),
    ("score", Json.Encode.float(user.score)),
    ("tags", array(string, user.tags)),
    ("born", nullable(int, user.born)),
  })
}

let users = json => Json.Decode.array(user, json)
let shapes = json => Json.Decode.array(shape, json)
let rejects = json => Json.Decode.optional(user, json) == None
let encoder = json => {
  let values = users(json)
  (. ()) => Json.Encode.array(encodeUser, values)
}
