module C = Recodec
open Check

type file = {size: int}
type rec item =
  | Unknown
  | Trash
  | File(file)
  | Link(string, bool)
  | Directory({name: string, items: array<item>})

let file = C.object(o => {size: o->C.field("size", C.int)})
let item = forms =>
  C.recursive(item =>
    C.variant(
      ~forms,
      [
        C.case("Trash", _ => Trash)->C.alias("Bin"),
        C.case("File", o => File(o->C.arg(file))),
        C.case("Link", o => Link(o->C.arg(C.string), o->C.arg(C.bool))),
        C.case("Directory", o => Directory({
          name: o->C.field("name", C.string),
          items: o->C.field("items", C.array(item)),
        })),
        C.otherwise(C.constant(Unknown)),
      ],
    )
  )

let tree = Directory({name: "d", items: [Trash, File({size: 1}), Link("l", true)]})
let arrays = `["Directory",{"name":"d","items":[["Trash"],["File",{"size":1}],["Link","l",true]]}]`
let tagged = `{"type":"Directory","name":"d","items":[{"type":"Trash"},{"type":"File","size":1},["Link","l",true]]}`
both(item([#array]), arrays, tree)
both(item([#array, #tagged]), arrays, tree)
reads(item([#array, #tagged]), tagged, tree)
both(item([#tagged, #array]), tagged, tree)
reads(item([#tagged, #array]), arrays, tree)
both(item([#adjacent]), `{"type":"Link","value":["l",true]}`, Link("l", true))
both(item([#string, #array]), `"Trash"`, Trash)
reads(item([#array]), `["Bin"]`, Trash)
reads(item([#array]), `["Socket"]`, Unknown)
explains(item([#array]), `["Trash",1]`, "$: expected array of 1, got array of 2")
refuses(`"Link" cannot take the form`, () => item([#tagged])->ignore)

let polymorphic = C.variant(
  ~forms=[#array],
  [
    C.case("None", _ => #none),
    C.case("One", o => #one(o->C.arg(C.option(C.int)))),
    C.case("Two", o => #two(o->C.arg(C.int), o->C.arg(C.int))),
  ],
)
both(C.array(polymorphic), `[["None"],["One",null],["Two",1,2]]`, [#none, #one(None), #two(1, 2)])

type status = Draft | Sent | Other(string)
let status = C.enum([("draft", Draft), ("sent", Sent), ("mailed", Sent)])
both(status, `"sent"`, Sent)
reads(status, `"mailed"`, Sent)
let anyStatus = C.variant(
  ~forms=[#string],
  [
    C.case("draft", _ => Draft),
    C.caseOf(C.encode(C.int, 1), _ => Sent),
    C.otherwise(C.string->C.wrap(text => Other(text))),
  ],
)
both(C.array(anyStatus), `["draft",1,"lost"]`, [Draft, Sent, Other("lost")])

@unboxed type id = Id(int)
both(C.variant(~forms=[#array], [C.case("Id", o => Id(o->C.arg(C.int)))]), `["Id",1]`, Id(1))

type rec author = {posts: list<post>}
and post = {author: option<author>}
let rec author = () => C.object(o => {posts: o->C.field("posts", C.list(C.defer(post)))})
and post = () => C.object(o => {author: o->C.field("author", C.option(C.defer(author)))})
let author = C.defer(author)
both(author, `{"posts":[{"author":{"posts":[]}}]}`, {posts: list{{author: Some({posts: list{}})}}})

// Before ReScript 11 this block has no tag, and its part has a value that no pattern of its decoder shows.
type mark = Word(string)
type page = Page({mark: mark, title: string})
let mark = C.codec(
  C.variant(~forms=[#array], [C.case("Word", c => c->C.arg(C.int))->C.mapCase(_ => Word("a"))]),
  C.writer(_ => C.jsonArray([C.encode(C.string, "Word"), C.encode(C.int, 1)])),
)
let page = C.variant([
  C.case("page", c => Page({mark: c->C.field("mark", mark), title: c->C.field("title", C.string)})),
])
both(page, `{"type":"page","mark":["Word",1],"title":"A"}`, Page({mark: Word("a"), title: "A"}))
