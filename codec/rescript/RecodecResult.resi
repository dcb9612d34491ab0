/* What `Belt.Result` lacks, for ReScript 9 to 12. With polymorphic variants as errors, steps compose. */

/* ReScript 12 deprecates Js.Promise, which is the only name that 9 to 12 all have. */
@@warning("-3")

let mapError: (result<'a, 'e>, 'e => 'f) => result<'a, 'f>
/* Tries something else after an error. */
let orElse: (result<'a, 'e>, 'e => result<'a, 'f>) => result<'a, 'f>
let getOrElse: (result<'a, 'e>, 'e => 'a) => 'a

/* Each gives all the values, or the first error. */

let all: array<result<'a, 'e>> => result<array<'a>, 'e>
let all2: ((result<'a, 'e>, result<'b, 'e>)) => result<('a, 'b), 'e>
let all3: ((result<'a, 'e>, result<'b, 'e>, result<'c, 'e>)) => result<('a, 'b, 'c), 'e>
/* The function is not called for the items after an error. */
let traverse: (array<'a>, 'a => result<'b, 'e>) => result<array<'b>, 'e>

let fromOption: (option<'a>, 'e) => result<'a, 'e>
let toOption: result<'a, 'e> => option<'a>
/* Runs the function now. The second one turns what it raises into the error. */
let attempt: (unit => 'a, exn => 'e) => result<'a, 'e>
/* A promise that does not reject. The function turns the reason into the error. */
let fromPromise: (Js.Promise.t<'a>, Js.Promise.error => 'e) => Js.Promise.t<result<'a, 'e>>
