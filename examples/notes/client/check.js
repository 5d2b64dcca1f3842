// Starts the notes server given as the argument, expands the templates that its API publishes with the
// npm package url-template, and checks that the values arrive as they were sent.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { parseTemplate } from "url-template";
import { linker } from "./links.js";

const link = linker(JSON.parse(execFileSync(process.argv[2], ["-routes"])));

const server = spawn(process.argv[2], ["-port", "0"], { stdio: ["ignore", "pipe", "inherit"], timeout: 60_000 });
const exited = once(server, "exit");
let checked = 0;
try {
  const [base] = await once(createInterface(server.stdout), "line");
  const templates = await (await fetch(new URL("api/", base))).json();
  const arrives = async (name, values) => {
    const url = new URL(parseTemplate(templates[name]).expand(values), base);
    assert.equal(new URL(link(name, values), base).href, url.href);
    const reply = await (await fetch(url, { redirect: "error" })).json();
    checked++;
    return reply.request;
  };
  const texts = ["TCP/IP", "a?b#c", "100%", "%41", "a b+c", "x&y=z;", "a,b", "<'\">", "[@!$()*]", "Zoë 日本語 🙂", "...", "\\|^"];
  for (const title of texts) {
    assert.deepEqual(await arrives("api.note", { title }), { title, revision: 0 });
    assert.deepEqual(await arrives("api.note", { title, revision: 2 }), { title, revision: 2 });
    assert.deepEqual(await arrives("api.search", { word: [title] }), { word: [title], limit: 0 });
  }
  assert.deepEqual(await arrives("api.search", { word: texts, limit: 3 }), { word: texts, limit: 3 });
  assert.deepEqual(await arrives("api.search", {}), { word: null, limit: 0 });
} finally {
  server.kill("SIGINT");
}
assert.deepEqual(await exited, [0, null], "the server stops cleanly");
console.log(`url-template: the values of ${checked} requests arrived`);
