// Reads lines of ["regexp", "uri", …], and writes for each a line with the groups of each URI, or null. It fails if a
// flag makes a difference. Node has the flag v since version 20.
const flags = ["", "u", ...("unicodeSets" in RegExp.prototype ? ["v"] : [])];
const lines = require("node:fs").readFileSync(0, "utf8").trim().split("\n");
for (const line of lines) {
  const [source, ...uris] = JSON.parse(line);
  const results = flags.map((flag) => {
    const re = new RegExp(source, flag);
    return JSON.stringify(uris.map((uri) => re.exec(uri)).map((found) => found && { ...found.groups }));
  });
  if (new Set(results).size > 1) throw new Error(`a flag changes what ${source} matches`);
  console.log(results[0]);
}
