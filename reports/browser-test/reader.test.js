// The report of real runs on a faulty parser, as its maintainer uses it, in both browsers.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { PHONE, calls, chosenId, clipboard, folder, open, program, save } from "./support.js";

const LADLE = program("ladle");
const FAULTY = [fileURLToPath(new URL("faulty.js", import.meta.url)), LADLE];
const project = join(folder, "project");
const env = { ...process.env, PATH: `${dirname(LADLE)}:${process.env.PATH}` };
const shell = (command) => spawnSync("bash", ["-c", command], { cwd: project, env, encoding: "utf8" });

function ladle(words, status) {
  const ran = shell(`ladle ${words}`);
  assert.equal(ran.status, status, ran.stdout + ran.stderr);
}

const engine = (name) => `${name} = ${JSON.stringify(`cmd:node '${FAULTY.join("' '")}' ${name}`)}`;
const pages = {
  tree: "<b><search></b>",
  crash: "<keygen>",
  loop: "<dialog><menu>",
  mode: "<!DOCTYPE q>",
  markup: "<svg><style>&lt;img src=x&gt;",
  cut: "a\r\nb",
  decoder: Buffer.from("\xfe\xff\0x", "latin1"),
  label: Buffer.from("<meta charset=koi8-r>\xc1", "latin1"),
  offsets: "<var>",
  errors: "<p a a>",
  shadow: "<p><template shadowrootmode=closed>",
  edition: "<select><i>",
};
save("project/ladle.toml", `against = ["mine", "2023"]\n[engines]\n${engine("mine")}\n${engine("old")}\n${engine("slow")}\n`);
for (const [name, page] of Object.entries(pages)) save(`project/pages/${name}.html`, page);
save("project/pages/scripted.dat", "#data\n<noscript>\n#errors\n#script-on\n#document\n");
save("project/list.dat", "#data\n<li>\n#errors\n#document-fragment\nul\n#document\n");
ladle("diff pages --compare serializer,pieces,encoding,positions,errors --round-trip --timeout 500ms --jobs 1", 1);
ladle("fuzz --against slow --compare growth --runs 1 --jobs 1", 1);
ladle("diff list.dat --against mine --baseline old --jobs 1", 1);

const listed = () => JSON.parse(readFileSync(join(project, "ladle-out/report.json"))).bugs;
const titled = (pattern) => listed().find(({ title, against }) => against === "mine" && pattern.test(title));
const triaged = titled(/duplicate-attribute/);
ladle(`triage ${triaged.id} --verdict their-bug --note Reported`, 0);
const bugs = listed();
const url = pathToFileURL(join(project, "ladle-out/report.html")).href;

/** The request that a bug report's steps describe, for the file that its command saves. */
function requestOf(report, file) {
  const [steps] = report.match(/^Parse .*/m);
  const ends = [...steps.match(/cut after bytes? ([\d, ]+) of/)?.[1].split(", ").map(Number) ?? [], file.length];
  const pieces = ends.map((end, at) => file.subarray(ends[at - 1] ?? 0, end));
  const wanted = { html: "serialize", positions: "offset", errors: "parse errors" };
  return {
    context: steps.match(/fragment in ([^,]+),/)?.[1] ?? null,
    scripting: steps.includes("scripting enabled"),
    shadow_roots: steps.includes("shadow roots"),
    want: Object.keys(wanted).filter((name) => steps.includes(wanted[name])),
    ...steps.includes("these bytes")
      ? { bytes: pieces.map((piece) => piece.toString("base64")) }
      : { data: file.toString(), pieces: pieces.length > 1 ? pieces.map(String) : undefined },
  };
}

function ask([command, ...args], request, timeout) {
  const { stdout, error } = spawnSync(command, args, { input: `${JSON.stringify(request)}\n`, timeout, killSignal: "SIGKILL" });
  if (error) return { timeout: error.code === "ETIMEDOUT" };
  const { tree, html, encoding, positions, errors, quirks, error: message } = JSON.parse(stdout);
  return { tree, html, encoding, positions, errors, quirks, message };
}

test("every kind of bug fails again from what its bug report gives", async (t) => {
  const page = await open(t, url);
  const kinds = new Set();
  const { groups } = JSON.parse(readFileSync(join(project, "ladle-out/report.json")));
  for (const { kind, against, findings } of groups.filter(({ against }) => against === "mine")) {
    const [finding] = findings;
    await page.goto(`${url}#finding=${finding.id}`);
    await page.waitForSelector(`.finding-id >> text=${finding.id}`);
    await page.keyboard.press("b");
    const report = await clipboard(page);
    execFileSync("sh", ["-c", report.match(/```sh\n(.*)\n```/)[1]], { cwd: folder });
    const file = readFileSync(join(folder, "input.html"));
    const [download] = await Promise.all([page.waitForEvent("download"), page.click("text=Save input")]);
    assert.deepEqual(readFileSync(await download.path()), file);

    const request = requestOf(report, file);
    const hangs = report.includes("did not finish");
    const follow = (parser) => {
      const answer = ask(parser, request, hangs ? 1000 : 60_000);
      return report.includes("parse that markup") ? ask(parser, { ...request, want: [], data: answer.html }) : answer;
    };
    const actual = follow(["node", ...FAULTY, against]);
    const mode = report.match(/^Actual tree, in `(.*)` mode/m)?.[1];
    if (hangs) assert.ok(actual.timeout);
    else if (report.includes("Actual: the parser fails")) assert.ok(report.includes(actual.message), report);
    else if (mode) assert.equal(actual.quirks, mode);
    else {
      assert.ok(actual.tree !== undefined, report);
      assert.notDeepEqual(actual, follow([LADLE, "serve"]), report);
      const shown = report.match(/^Actual (tree|markup):\n\n```text\n(.*?)\n```/ms);
      if (shown) assert.equal((shown[1] === "tree" ? actual.tree : actual.html).replace(/\n(?!\| )/g, "\\n"), shown[2]);
    }
    kinds.add(`${kind} ${finding.check ?? (finding.shadow_roots ? "shadow" : "tree")}`);
  }
  const compared = ["encoding", "errors", "pieces", "positions", "round-trip", "serializer", "shadow", "tree"];
  assert.deepEqual([...kinds].sort(), [...compared.map((check) => `divergence ${check}`), "panic encoding", "panic tree", "timeout tree"]);
});

for (const [kind, pattern] of [["a crash", /TypeError/], ["a bug of growth", /linear time/]]) {
  test(`the page's command runs ${kind} again`, async (t) => {
    const page = await open(t, `${url}#bug=${bugs.find(({ title }) => pattern.test(title)).id}`);
    execFileSync("cp", ["-rT", "ladle-out", "copy"], { cwd: project });
    await page.fill("#folder", "copy");
    const { status, stdout } = shell(await page.textContent("#replay-command"));
    assert.equal(status, 1);
    assert.match(stdout, /^Replay: 0 fixed, [1-9]\d* still failing, 0 not run/m);
  });
}

for (const browser of ["chromium", "firefox"]) {
  const check = (name, body) => test(`${name} (${browser})`, (t) =>
    body((hash = "", options = {}) => open(t, url + hash, { browser, viewport: { width: 1280, height: 800 }, ...options })));
  const focused = (page, selector) => page.evaluate((selector) => document.activeElement.matches(selector), selector);
  const isInView = (page, selector) => page.$eval(selector, (element) => {
    const { top, bottom } = element.getBoundingClientRect();
    return top > -1 && bottom <= innerHeight && bottom > top;
  });

  check("the page names the parsers, and its counts agree", async (show) => {
    const page = await show();
    assert.deepEqual(await page.locator(".verdicts label").allTextContents(),
      ["Ladle is wrong", "mine is wrong", "The standard is unclear", "Duplicate", "Undecided"]);
    assert.deepEqual(await page.locator(".trees th").allTextContents(), ["Ladle", "mine"]);
    assert.match(await page.textContent("#list .about"), /regressed/);
    const [, count, changes] = (await page.textContent("h1")).match(/(\d+ bugs).*besides (\d+ known change)/);
    assert.match(await page.textContent("#matches"), new RegExp(`^${count} and ${changes}`));
  });

  check("one verdict goes to several bugs or to all that are shown, and the command is in view", async (show) => {
    const page = await show("#status=new");
    const fresh = bugs.filter(({ status }) => status === "new").map(({ id }) => id);
    for (const at of [0, 2]) await page.locator("#list [type=checkbox]").nth(at).click();
    await page.click("#selected-verdicts >> text=mine is wrong");
    assert.ok(await isInView(page, "#triage-command"));
    const marked = async () => calls(await page.textContent("#triage-command")).map((call) => [call.slice(1, -4), call.at(-1)]);
    assert.deepEqual(await marked(), [[[fresh[0], fresh[2]], "their-bug"]]);
    await page.click("#select-all");
    await page.fill("#search", "crashes");
    await page.click("#selected-verdicts >> text=Duplicate");
    assert.deepEqual((await marked()).find(([, verdict]) => verdict === "duplicate")[0].sort(), bugs.filter(({ harm }) => harm === "crash").map(({ id }) => id).sort());
    await page.keyboard.press("Escape");
    await page.selectOption("#status", "new");
    await page.click("#select-all");
    await page.keyboard.press("3");
    assert.deepEqual((await marked())[0][0].sort(), fresh.toSorted());
    await page.click("text=Unmark all");
    assert.ok(await page.isHidden("#pending") && await focused(page, ".row"));
  });

  check("a triaged bug shows its verdict and note, and keeps a new note", async (show) => {
    const page = await show(`#bug=${triaged.id}`);
    assert.ok(await page.isChecked("input[value=their-bug]") && await page.isHidden("#pending"));
    assert.equal(await page.inputValue("[aria-label=Note]"), "Reported");
    await page.fill("[aria-label=Note]", "Reported twice");
    await page.reload();
    assert.equal(await page.inputValue("[aria-label=Note]"), "Reported twice");
    await page.focus("input[value=their-bug]");
    await page.keyboard.press("t");
    await page.waitForSelector("#toast >> text=Copied");
    assert.deepEqual(calls(await clipboard(page))[0].slice(-3), ["--verdict", "their-bug", "--note=Reported twice"]);
  });

  check("the focus is never lost, and the heat map is one key away", async (show) => {
    const page = await show();
    await page.keyboard.press("m");
    assert.ok(await focused(page, "#heatmap td"));
    await page.keyboard.press("Enter");
    assert.ok(await focused(page, ".row") && await isInView(page, ".row[aria-current]"));
    for (const key of ["/", "x", "Escape", "Escape"]) await page.keyboard.press(key);
    assert.ok(await focused(page, ".row") && await page.isHidden("#clear"));
    await page.keyboard.press("Tab");
    assert.ok(!await focused(page, "#list *"));
  });

  check("Back returns to the view before, and a phone has a way to the list", async (show) => {
    const page = await show("", PHONE);
    const first = await chosenId(page);
    await page.locator("#list h3 a").nth(1).click();
    assert.ok(!await isInView(page, "#search") && await isInView(page, "#to-list"));
    await page.click("#to-list");
    assert.ok(await isInView(page, "#search"));
    await page.evaluate(() => history.back());
    await page.waitForSelector(`.finding-id >> text=${first}`);
  });

  check("a search matches the starts of words, and not the defaults", async (show) => {
    const page = await show();
    for (const [term, title] of [["hang", /hangs/], ["scripting", /noscript/]]) {
      await page.fill("#search", term);
      assert.equal(await page.textContent("#matches"), "1 bug");
      assert.match(await page.textContent("#list"), title);
    }
  });

  check("bytes show as bytes, and a difference in markup is marked and in view", async (show) => {
    const page = await show(`#bug=${titled(/decoder/).id}`);
    assert.match(await page.textContent(".input.main"), /^\\xfe\\xff/);
    assert.equal(await page.locator("text=Copy input").count(), 0);
    const other = await show(`#bug=${titled(/serializer/).id}`);
    assert.ok(await isInView(other, ".trees .ours mark"));
    assert.match(await other.textContent(".trees .ours mark"), /&lt;/);
    assert.match(await other.getAttribute("#detail .facts a", "href"), /serialising/);
  });
}
