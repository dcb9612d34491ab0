@@warning("-3")

@val external log: string => unit = "console.log"
@val external stringify: 'a => string = "JSON.stringify"

let count = ref(0)

let same = (name, actual, expected) => {
  count := count.contents + 1
  if actual != expected {
    log(`FAILED ${name}: ${stringify(actual)} is not ${stringify(expected)}`)
  }
}

let reads = (codec, text, value) => same(text, Recodec.decodeString(codec, text), Ok(value))
let writes = (codec, value, text) => same(text, Recodec.encodeString(codec, value), text)
let rejects = (codec, text, error) => same(text, Recodec.decodeString(codec, text), Error(error))

let both = (codec, text, value) => {
  same(text, Recodec.decodeString(codec, text), Ok(value))
  same(text, Recodec.encodeString(codec, value), text)
}

let explains = (codec, text, message) =>
  switch Recodec.decodeString(codec, text) {
  | Ok(_) => same(text, "accepted", message)
  | Error(error) => same(text, Recodec.explain(error), message)
  }

let throws: (string, unit => unit) => bool = %raw(`(text, run) => {
  try { run() } catch (error) { return error instanceof TypeError && error.message.includes(text) }
  return false
}`)

let refuses = (text, run) => same(text, throws(text, run), true)
