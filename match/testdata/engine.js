// Reads lines of ["regexp", "uri", …], and writes for each a line with the groups of each URI, or null.
const lines = require("node:fs").readFileSync(0, "utf8").trim().split("\n");
for (const line of lines) {
  const [source, ...uris] = JSON.parse(line);
  const re = new RegExp(source);
  console.log(JSON.stringify(uris.map((uri) => re.exec(uri)).map((found) => found && { ...found.groups })));
}
