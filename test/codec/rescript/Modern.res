/* What ReScript 11 added. */
module C = Recodec
open Check

type profile = {id: int, bio?: string}
let profile = C.object(o => {id: o->C.field("id", C.int), bio: ?o->C.optionalField("bio", C.string)})
both(profile, `{"id":1}`, {id: 1})
both(profile, `{"id":1,"bio":"b"}`, {id: 1, bio: "b"})

@tag("kind")
type shape = | @as("circle") Circle({r: float}) | @as("square") Square({side: float})
let shape = C.variant([
  C.case("c", o => Circle({r: o->C.arg(C.float)})),
  C.case("s", o => Square({side: o->C.arg(C.float)})),
])
both(shape, `{"type":"s","side":2}`, Square({side: 2.0}))

@unboxed type value = Text(string) | Count(float) | @as(null) Nothing
let value = C.variant(
  ~forms=[#array],
  [
    C.case("Text", o => Text(o->C.arg(C.string))),
    C.case("Count", o => Count(o->C.arg(C.float))),
    C.case("Nothing", _ => Nothing),
  ],
)
both(C.array(value), `[["Count",1],["Text","a"],["Nothing"]]`, [Count(1.0), Text("a"), Nothing])
