/** A Reason project in which only one file names bs-json. */
export const shop = {
  "src/Decode.re": `include Json.Decode;

let maybe = (key, decoder) => optional(field(key, decoder));
`,
  "src/Money.re": `let cents = key => Decode.(field(key, int) |> map(n => Js.Int.toFloat(n) /. 100.));
`,
  "src/Item.re": `type t = {
  name: string,
  price: float,
  note: option(string),
};

/* Prices are stored in cents. */
let decode = json =>
  Decode.{
    name: json |> field("name", string),
    price: json |> Money.cents("price"),
    note: json |> maybe("note", string),
  };
`,
  "src/Item.rei": `type t = {
  name: string,
  price: float,
  note: option(string),
};
let decode: Js.Json.t => t;
`,
  "src/Tip.re": `let decode = json => Money.cents("tip", json);
`,
  "src/Order.ml": `let items json = Decode.field "items" (Decode.array Item.decode) json
`,
  "src/Show.re": `let item = ({name, price, note}: Item.t) =>
  switch (note) {
  | Some(text) when text != "" => name ++ " (" ++ text ++ ")"
  | _ => name ++ " " ++ Js.Float.toString(price)
  };
`,
  "src/Main.re": `let print = text =>
  switch (Js.Json.parseExn(text) |> Order.items) {
  | items => items |> Js.Array.forEach(item => Js.log(Show.item(item)))
  | exception (Decode.DecodeError(_)) => Js.log("rejected")
  };

print({|{"items": [{"name": "tea", "price": 250}, {"name": "pot", "price": 900, "note": "gift"}]}|});
print({|{"items": [{"name": "tea"}]}|});
Js.log(Tip.decode(Js.Json.parseExn({|{"tip": 50}|})));
`,
};
