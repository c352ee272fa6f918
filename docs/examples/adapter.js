// Lets kmpcheck call a JavaScript search. Put your own in place of `search`.
//
//     kmpcheck verify --exec 'node adapter.js'
//     kmpcheck verify --exec 'node adapter.js lastIndexOf' --shape rindex
"use strict";

const method = process.argv[2] || "indexOf";

// Buffers by default; with "string" after the method, strings of one character a byte.
function search(text, pattern) {
  if (process.argv[3] === "string") {
    return text.toString("latin1")[method](pattern.toString("latin1"));
  }
  return text[method](pattern);
}

require("readline").createInterface({ input: process.stdin }).on("line", (line) => {
  const [pattern, text] = line.split(" ").map((hex) => Buffer.from(hex === "-" ? "" : hex, "hex"));
  process.stdout.write(search(text, pattern) + "\n");
});
