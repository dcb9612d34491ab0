/* One source for ReScript 9 to 12, curried or not: keep to the syntax that all of them read. */
@@warning("-3")

let mapError = (result, f) =>
  switch result {
  | Ok(value) => Ok(value)
  | Error(error) => Error(f(error))
  }

let orElse = (result, f) =>
  switch result {
  | Ok(value) => Ok(value)
  | Error(error) => f(error)
  }

let getOrElse = (result, f) =>
  switch result {
  | Ok(value) => value
  | Error(error) => f(error)
  }

let traverse = (items, f) => {
  let values = []
  let rec from = index =>
    if index >= Js.Array2.length(items) {
      Ok(values)
    } else {
      switch f(Js.Array2.unsafe_get(items, index)) {
      | Ok(value) =>
        let _ = Js.Array2.push(values, value)
        from(index + 1)
      | Error(error) => Error(error)
      }
    }
  from(0)
}

let all = results => traverse(results, result => result)

let all2 = results =>
  switch results {
  | (Ok(a), Ok(b)) => Ok((a, b))
  | (Error(error), _) | (_, Error(error)) => Error(error)
  }

let all3 = results =>
  switch results {
  | (Ok(a), Ok(b), Ok(c)) => Ok((a, b, c))
  | (Error(error), _, _) | (_, Error(error), _) | (_, _, Error(error)) => Error(error)
  }

let fromOption = (option, error) =>
  switch option {
  | Some(value) => Ok(value)
  | None => Error(error)
  }

let toOption = result =>
  switch result {
  | Ok(value) => Some(value)
  | Error(_) => None
  }

let attempt = (f, toError) =>
  switch f() {
  | value => Ok(value)
  | exception raised => Error(toError(raised))
  }

@send
external settle: (Js.Promise.t<'a>, 'a => 'b, Js.Promise.error => 'b) => Js.Promise.t<'b> = "then"

let fromPromise = (promise, toError) =>
  settle(promise, value => Ok(value), reason => Error(toError(reason)))
