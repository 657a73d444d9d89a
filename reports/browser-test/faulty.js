// A parser with one fault of each kind: `faulty.js LADLE [NAME]` is `ladle serve` behind the line protocol.
// `old` is its last release, which lacks one of the faults. `slow` has only one, in its time.
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { setTimeout } from "node:timers/promises";

const [ladle, name] = process.argv.slice(2);
const edit = name === "slow" ? [] : ["--edit", "lacks.special.search"];
const server = spawn(ladle, ["serve", ...edit], { stdio: ["pipe", "pipe", "inherit"] });
const replies = createInterface({ input: server.stdout })[Symbol.asyncIterator]();

async function ask(request) {
  server.stdin.write(`${JSON.stringify(request)}\n`);
  return JSON.parse((await replies.next()).value);
}

/** Sleeps for the square of the depth, and builds the tree only if it is wanted. */
async function answerSlowly(request) {
  await setTimeout(request.data.split("<div>").length ** 2 / 20_000);
  return { ...request.discard ? { tree: "" } : await ask(request), can: ["discard"] };
}

async function answer(request) {
  if (name === "slow") return answerSlowly(request);
  const { data = "", pieces, bytes } = request;
  while (data.includes("<dialog>") && data.includes("<menu>"));
  if (data.includes("<keygen>")) return { error: "TypeError: node is undefined" };
  if (atob(bytes?.[0] ?? "").startsWith("\xfe\xff")) return { error: "AssertionError in the decoder" };
  if (pieces) request.pieces = pieces.map((piece) => piece.replace(/\r$/, "\n"));
  if (request.pieces) request.data = request.pieces.join("");
  const reply = await ask(request);
  if (name !== "old" && request.context === "ul") reply.tree = reply.tree?.replace("<li>", "<dd>");
  if (request.scripting) reply.tree = reply.tree?.replace("<noscript>", "<noembed>");
  if (data.includes("<!DOCTYPE q>")) reply.quirks = "no-quirks";
  reply.tree = reply.tree?.replace("#shadow-root closed", "#shadow-root open");
  reply.html = reply.html?.replace("<style>&lt;", "<style><");
  reply.encoding = reply.encoding?.replace("KOI8-R", "KOI8-U");
  if (data.includes("<var>")) reply.positions = reply.positions?.map(() => null);
  reply.errors = reply.errors?.filter(({ code }) => code !== "duplicate-attribute");
  return reply;
}

for await (const line of createInterface({ input: process.stdin })) {
  console.log(JSON.stringify({ ...await answer(JSON.parse(line)), version: "faulty 1.0" }));
}
server.stdin.end();
