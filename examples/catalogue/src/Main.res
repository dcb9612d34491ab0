let describe = json =>
  switch Book.decode(json) {
  | book => book.title ++ (book.year == None ? " (undated)" : "")
  | exception Json.Decode.DecodeError(_) => "not a book"
  }

Js.log(describe(Js.Json.parseExn(`{"title": "Emma", "published": "1815", "tags": []}`)))
Js.log(describe(Js.Json.parseExn(`{"title": 7}`)))
