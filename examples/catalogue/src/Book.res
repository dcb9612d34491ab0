type t = {title: string, year: option<int>, tags: array<string>}

let decode = json => {
  open Json.Decode
  {
    title: json |> field("title", string),
    year: json |> optional(field("published", int)),
    tags: json |> field("tags", array(string)),
  }
}
