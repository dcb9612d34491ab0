@decco
type user = {
  id: int,
  name: string,
  email: string,
  active: bool,
  score: float,
  tags: array<string>,
  born: option<int>,
}
@decco type users = array<user>
@decco type shape = Circle(float) | Rect(float, float) | Dot
@decco type shapes = array<shape>

let users = json => users_decode(json)->Belt.Result.getExn
let shapes = json => shapes_decode(json)->Belt.Result.getExn
let shapeForm = "array"
let rejects = json => user_decode(json)->Belt.Result.isError
let encoder = json => {
  let values = users(json)
  () => users_encode(values)
}
