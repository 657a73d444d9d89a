// Opens pages in the Chromium or Firefox on PATH, or the one that CHROMIUM or FIREFOX names.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium, firefox } from "playwright-core";

export const folder = mkdtempSync(join(tmpdir(), "ladle-page-"));
const onPath = (...names) => execFileSync("sh", ["-c", names.map((name) => `command -v ${name}`).join(" || ")]).toString().trim();
const LAUNCHERS = {
  chromium: () => chromium.launch({ executablePath: process.env.CHROMIUM ?? onPath("chromium") }),
  // This channel speaks WebDriver BiDi, so it needs no patched build. Later releases of Playwright send
  // a command that Firefox ESR 153 lacks.
  firefox: () => firefox.launch({
    channel: "moz-firefox",
    executablePath: process.env.FIREFOX ?? onPath("firefox", "firefox-esr"),
    firefoxUserPrefs: { "dom.events.testing.asyncClipboard": true, "network.dns.disabled": true },
  }),
};
const browsers = {};

after(async () => {
  for (const browser of Object.values(browsers)) await browser.close();
  rmSync(folder, { recursive: true });
});

export const PHONE = { viewport: { width: 390, height: 800 } };

// The whole workspace, as `cargo test` builds it: another choice of packages would compile the dependencies again.
const BUILD = ["build", "-q", "--workspace", "--bins", "--examples", "--message-format=json"];
const artifacts = execFileSync("cargo", BUILD, { maxBuffer: 1 << 28 }).toString().trim().split("\n").map((line) => JSON.parse(line));

/** The path of a program or an example of the workspace. */
export const program = (name) => artifacts.find((artifact) => artifact.executable && artifact.target.name === name).executable;

export const run = (name, args, input) => execFileSync(program(name), args, { input, maxBuffer: 1 << 28 });

/** Writes a file, and gives its URL. */
export function save(name, html) {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, html);
  return pathToFileURL(path).href;
}

/** A page of made-up findings, with the report.json of the same records to check it against. */
export function sample(what, name = `${what}.html`) {
  const print = (format) => run("sample_report", [what, format]);
  const { bugs, groups } = JSON.parse(print("json"));
  const findings = groups.flatMap((group) => group.findings.map((finding) => ({ ...group, ...finding })));
  return { url: save(name, print("html")), bugs, groups, findings };
}

/** Opens a page offline. The test fails if the page logs anything, throws or asks for anything. */
export async function open(t, url, { browser = "chromium", ...options } = {}) {
  const permissions = browser === "chromium" ? ["clipboard-read", "clipboard-write"] : undefined;
  browsers[browser] ??= await LAUNCHERS[browser]();
  const page = await browsers[browser].newPage({ offline: true, permissions, ...options });
  page.setDefaultTimeout(20_000);
  const noise = [];
  page.on("console", (message) => noise.push(message.text()));
  page.on("pageerror", (error) => noise.push(error.stack));
  page.on("request", (request) => request.isNavigationRequest() || request.url().startsWith("data:") || noise.push(request.url()));
  t.after(async () => {
    await page.close();
    assert.deepEqual(noise, []);
  });
  await page.goto(url);
  return page;
}

/** The number of bugs and known changes that the list holds. */
export async function matches(page) {
  const counts = (await page.textContent("#matches")).replaceAll(",", "").match(/\d+/g);
  return counts.reduce((sum, count) => sum + Number(count), 0);
}

export const chosenId = (page) => page.textContent("#detail .finding-id");
export const clipboard = (page) => page.evaluate(() => navigator.clipboard.readText());

export async function assertMatches(page, findings, wanted) {
  const expected = findings.filter(wanted);
  assert.ok(expected.length > 0 && expected.length < findings.length, "the filter must divide the sample");
  assert.equal(await matches(page), new Set(expected.map(({ bug }) => bug)).size);
  const id = await chosenId(page);
  assert.ok(expected.some((finding) => finding.id === id));
}

/** The arguments of each call of `ladle` when a shell runs `command`. */
export function calls(command) {
  const output = execFileSync("bash", ["-c", `ladle() { printf '%s\\0' "$@" END; }; ${command}`]).toString();
  return output.split("\0END\0").slice(0, -1).map((call) => call.split("\0"));
}
