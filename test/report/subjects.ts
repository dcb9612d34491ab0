import { rules } from "../../src/findings/rules.ts";

export function finding(rule, file, line, message, more = {}) {
  const status = rules[rule].status;
  return { file, line, column: 1, transform: "bs-json", rule, status, message, ...more };
}

/** A run over `before`, which leaves `after`. Both map a path to text or bytes. */
export function subject({ before = {}, after = {}, findings = [], ...more }) {
  return {
    root: "/projects/shop",
    files: Object.keys(before).length,
    findings,
    rewrites: Object.entries(after).map(([file, content]) => ({
      file,
      before: file in before ? Buffer.from(before[file]) : undefined,
      after: Buffer.from(content),
    })),
    textBefore: (file) => before[file]?.toString(),
    ...more,
  };
}

export const shop = subject({
  before: {
    "src/api/user.js": "import * as D from 'old';\nconst user = (j) => D.int(j);\nuse(user);\n",
    "src/cart/cart.js": "// recodec-ignore\nconst cart = (j) => D.odd(j);\n",
  },
  after: {
    "src/api/user.js": "import * as C from 'new';\n\nconst user = C.int;\nuse(user);\n",
    "vendor/codec.js": "export const int = {};\n",
  },
  findings: [
    finding("definition", "src/api/user.js", 2, "`user` becomes a codec.", { form: "codec" }),
    finding("still-throws", "src/api/user.js", 3, "This call still throws.", { column: 5 }),
    finding("ignore-without-reason", "src/cart/cart.js", 1, "No reason.", { transform: "recodec" }),
  ],
});

export const hostileTexts = [
  "</script><script>globalThis.attacked = 1</script>",
  '"><img src=x onerror="globalThis.attacked = 1">',
  "a|b \\| c",
  "a::b,title=c%0A",
  "one\n::error::two",
  "one\r\n# two",
  "\u001b[2Jred\u202e",
  "``` `` **bold** _it_ ~~no~~ &amp; \\",
  "[link](https://example.com) {0} @someone #12 www.example.com",
  "</details><!--",
];

/** Each hostile text as a folder, a file name, a line of source and a message. */
export const hostile = (() => {
  const before = {};
  const after = {};
  const findings = hostileTexts.flatMap((text) => {
    const file = `${text}/${text}.js`;
    before[file] = `${text}\n`;
    after[file] = `${text}\nnew ${text}\n`;
    return ["definition", "ignore-without-reason", "still-throws"].map((rule) =>
      finding(rule, file, 1, text),
    );
  });
  return subject({ before, after, findings, remarks: hostileTexts });
})();
