// Reads a JSON array of cases, each with a value and a query that uriway wrote for it. For each it writes what qs reads
// from the query, and the queries that qs writes for the value.
import { readFileSync } from "node:fs";
import qs from "qs";

const results = JSON.parse(readFileSync(0, "utf8")).map(({ value, query }) => ({
  read: qs.parse(query),
  written: ["indices", "brackets", "repeat"].flatMap((arrayFormat) => [
    qs.stringify(value, { arrayFormat }),
    qs.stringify(value, { arrayFormat, encodeValuesOnly: true, format: "RFC1738" }),
  ]),
}));
process.stdout.write(JSON.stringify(results));
