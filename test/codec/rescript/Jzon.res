/* The counterpart of each example in Jzon's how-to guides. */
@@warning("-3")
module C = Recodec
open Check

module Record = {
  type point = {x: float, y: float, z: float, color: string}
  let point = C.object(o => {
    x: o->C.field("x", C.float),
    y: o->C.field("y", C.float),
    z: o->C.field("z", C.float),
    color: o->C.field("color", C.string),
  })
  both(point, `{"x":1,"y":2,"z":3,"color":"#fda"}`, {x: 1.0, y: 2.0, z: 3.0, color: "#fda"})
  rejects(point, `{"x":1,"y":2}`, #MissingField([], "z"))
}

module OptionalFields = {
  type point = {x: float, y: float, z: float, color: option<string>}
  let point = C.object(o => {
    x: o->C.field("x", C.float),
    y: o->C.field("y", C.float),
    z: o->C.field("z", C.float->C.withDefault(0.0)),
    color: o->C.field("color", C.optional(C.string)),
  })
  both(point, `{"x":1,"y":2,"z":3,"color":"#fda"}`, {x: 1.0, y: 2.0, z: 3.0, color: Some("#fda")})
  writes(point, {x: 1.0, y: 2.0, z: 0.0, color: None}, `{"x":1,"y":2,"z":0}`)
  reads(point, `{"x":1,"y":2}`, {x: 1.0, y: 2.0, z: 0.0, color: None})
}

module Opaque = {
  let date =
    C.object(o => (
      o->C.field("year", C.float),
      o->C.field("month", C.float),
      o->C.field("day", C.float),
    ))->C.transform(
      ~decode=((year, month, day)) =>
        Js.Date.fromFloat(Js.Date.utcWithYMD(~year, ~month=month -. 1.0, ~date=day, ())),
      ~encode=date => (
        Js.Date.getUTCFullYear(date),
        Js.Date.getUTCMonth(date) +. 1.0,
        Js.Date.getUTCDate(date),
      ),
    )
  let text = `{"year":1973,"month":11,"day":29}`
  writes(date, Js.Date.fromString("Thu, 29 Nov 1973 21:30:54.321 GMT"), text)
  reads(date->C.map(date => Js.Date.toISOString(date)), text, "1973-11-29T00:00:00.000Z")
}

module ArrayOfRecords = {
  type point = {x: float, y: float}
  type plot = {title: string, points: array<point>}
  let point = C.object(o => {x: o->C.field("x", C.float), y: o->C.field("y", C.float)})
  let plot = C.object(o => {
    title: o->C.field("title", C.string),
    points: o->C.field("points", C.array(point)),
  })
  both(
    plot,
    `{"title":"My Plot","points":[{"x":1,"y":2},{"x":3,"y":4},{"x":5,"y":6}]}`,
    {title: "My Plot", points: [{x: 1.0, y: 2.0}, {x: 3.0, y: 4.0}, {x: 5.0, y: 6.0}]},
  )
  rejects(plot, `{"title": "My Plot"}`, #MissingField([], "points"))
}

let donut: C.error = #UnexpectedValue(
  [C.Key("kind")],
  `"circle" or "rectangle" or "ellipse"`,
  C.encode(C.string, "donut"),
)

module Nested = {
  type circle = {radius: float}
  type rectangle = {width: float, height: float}
  type ellipse = {rx: float, ry: float}
  type shape = Circle(circle) | Rectangle(rectangle) | Ellipse(ellipse)
  let circle = C.object(o => {radius: o->C.field("radius", C.float)})
  let rectangle = C.object(o => {
    width: o->C.field("width", C.float),
    height: o->C.field("height", C.float),
  })
  let ellipse = C.object(o => {rx: o->C.field("rx", C.float), ry: o->C.field("ry", C.float)})
  let shape = C.variant(
    ~forms=[#adjacent],
    ~tag="kind",
    ~content="geometry",
    [
      C.case("circle", o => Circle(o->C.arg(circle))),
      C.case("rectangle", o => Rectangle(o->C.arg(rectangle))),
      C.case("ellipse", o => Ellipse(o->C.arg(ellipse))),
    ],
  )
  both(
    shape,
    `{"kind":"rectangle","geometry":{"width":3,"height":4}}`,
    Rectangle({width: 3.0, height: 4.0}),
  )
  both(shape, `{"kind":"circle","geometry":{"radius":15}}`, Circle({radius: 15.0}))
  same("donut", C.decodeString(shape, `{"kind":"donut","geometry":{"radius":15}}`), Error(donut))
}

module Flat = {
  type shape = Circle(float) | Rectangle(float, float) | Ellipse(float, float)
  let shape = C.variant(
    ~tag="kind",
    [
      C.case("circle", o => Circle(o->C.field("r", C.float))),
      C.case("rectangle", o => Rectangle(
        o->C.field("width", C.float),
        o->C.field("height", C.float),
      )),
      C.case("ellipse", o => Ellipse(o->C.field("width", C.float), o->C.field("height", C.float))),
    ],
  )
  both(shape, `{"kind":"rectangle","width":3,"height":4}`, Rectangle(3.0, 4.0))
  both(shape, `{"kind":"circle","r":15}`, Circle(15.0))
  same("donut", C.decodeString(shape, `{"kind":"donut","r":15}`), Error(donut))
}
