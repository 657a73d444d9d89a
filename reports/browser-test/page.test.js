// Findings, filters, the heat map and escaping on report.html.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertMatches, calls, chosenId, clipboard, matches, open, sample } from "./support.js";

const [usual, large, hostile] = ["120", "5000", "hostile"].map((what) => sample(what));

test("filters and the search narrow the list, and survive a reload", async (t) => {
  const page = await open(t, usual.url);
  assert.equal(await matches(page), usual.bugs.length);
  await page.selectOption("#status", "known");
  await assertMatches(page, usual.findings, (f) => f.status === "known");
  await page.selectOption("#engine", "chromium");
  await page.selectOption("#cause", "old-select");
  await page.reload();
  await assertMatches(page, usual.findings, (f) => f.against === "chromium" && f.causes.includes("old-select"));
  assert.match(await page.textContent("#detail"), /change in the standard, 2026-03-02/);
  await page.click("#clear");
  await page.fill("#search", "<DESC> x119");
  await assertMatches(page, usual.findings, (f) => f.data.includes("<desc>") && f.data.includes("x119"));
  await page.fill("#search", "upstream");
  await assertMatches(page, usual.findings, (f) => f.note);
  await page.fill("#search", "nothing-has-this");
  assert.equal(await page.textContent("#list"), "Nothing matches.");
});

test("what the last run was the first to see has a link", async (t) => {
  const page = await open(t, usual.url);
  await page.click("#news");
  await page.waitForSelector("#clear");
  await assertMatches(page, usual.findings, (f) => f.run === "latest");
});

test("the heat map filters by cell and by mode, with mouse or keys", async (t) => {
  const page = await open(t, usual.url);
  const cell = page.locator('#heatmap td[title^="in table / formatting end tag:"]');
  const inCell = (f) => f.mode === "in table" && f.token_class === "formatting end tag";
  assert.equal(Number(await cell.textContent()), usual.findings.filter((f) => inCell(f) && f.status === "new").length);
  await cell.click();
  await assertMatches(page, usual.findings, inCell);
  await page.keyboard.type("m\n");
  assert.equal(await matches(page), usual.bugs.length);
  await cell.focus();
  for (let presses = 0; presses < 40; presses++) await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("Enter");
  await assertMatches(page, usual.findings, (f) => f.mode === "in table");
  assert.ok(await page.locator("#heatmap td.reached").count() > 50);
  await page.check("#all-classes");
  await page.reload();
  assert.equal(await page.locator("#heatmap th[scope=col]").count(), 126);
});

test("the stepper starts at the trigger and grows the tree", async (t) => {
  const finding = usual.findings.find(({ status, ours, kind }) => status === "new" && kind === "divergence" && !ours.includes("<meta>"));
  const page = await open(t, `${usual.url}#finding=${finding.id}`);
  const token = () => page.textContent("#stepper mark");
  const rows = (selector) => page.locator(`#stepper .tree ${selector}`).allTextContents();
  assert.equal(await token(), finding.token);
  assert.deepEqual(await rows(".added"), []);
  await page.click("#stepper >> text=Next");
  assert.deepEqual(await rows(".added"), finding.ours.split("\n").slice(-1));
  for (const key of "]]]") await page.keyboard.press(key);
  assert.equal(await token(), "end of file");
  assert.equal((await rows("div")).join("\n"), finding.ours);
  await page.press("#stepper input", "Home");
  assert.equal((await rows("div")).length, 4);
});

test("a long tree is folded around its difference", async (t) => {
  const finding = usual.findings.find((f) => f.ours.includes("<meta>"));
  const page = await open(t, `${usual.url}#finding=${finding.id}`);
  const ours = finding.ours.split("\n");
  assert.deepEqual(await page.locator(".trees .ours").allTextContents(), ours.slice(-1));
  await page.click("#detail >> text=Show all");
  assert.deepEqual(await page.locator(".trees td:first-child").allTextContents(), ours);
});

test("a finding can be found, decided and copied by keyboard alone", async (t) => {
  const page = await open(t, usual.url);
  const first = await chosenId(page);
  await page.keyboard.press("j");
  assert.notEqual(await chosenId(page), first);
  await page.keyboard.press("k");
  assert.equal(await chosenId(page), first);
  const { id, data, bug } = usual.findings.at(-1);
  await page.keyboard.type(`/${id.slice(0, 8)}\n2t`);
  assert.equal(await clipboard(page), `ladle triage ${bug} --verdict their-bug`);
  await page.keyboard.press("p");
  assert.equal(await clipboard(page), `ladle promote ${bug}`);
  await page.keyboard.press("b");
  assert.ok((await clipboard(page)).includes(`\n${data}\n`));
  await page.keyboard.press("Escape");
  assert.equal(await matches(page), usual.bugs.length);
});

test("with 5,000 findings the page stays small, and each can be reached", async (t) => {
  const last = large.findings.at(-1);
  const page = await open(t, large.url);
  assert.equal(await matches(page), large.bugs.length);
  assert.ok(await page.locator("*").count() < 5000);
  const rows = await page.locator(".row").count();
  await page.click("#list > .more");
  assert.equal(await page.locator(".row").count(), rows + 50);
  await page.click("#by-group");
  const inGroups = await page.locator(".row").count();
  await page.click("#list .group .more");
  assert.ok(await page.locator(".row").count() > inGroups);
  await page.fill("#search", "x4999");
  await assertMatches(page, large.findings, (f) => f.data.endsWith("x4999"));
  await page.goto(`${large.url}#finding=${last.id}`);
  await page.waitForSelector(`.row[aria-current][href$="${last.id}"]`);
  assert.equal(await chosenId(page), last.id);
});

async function assertInert(page) {
  assert.equal(await page.locator("img, [onerror], a:not([href^='#'])").count(), 0);
  assert.equal(await page.locator("script").count(), 2);
  const text = await page.locator("body").evaluate((main) => {
    for (const details of main.querySelectorAll("details")) details.open = true;
    return main.innerText;
  });
  assert.ok(text.includes('</script><img src=x onerror="window.pwned=1">'));
  assert.doesNotMatch(text, /[\0\x1b\x9b\u202e]/);
}

// Without the policy too: it is the second defence, and must not hide a fault in the first.
for (const bypassCSP of [false, true]) {
  test(`markup in every field stays text (policy ${bypassCSP ? "off" : "on"})`, async (t) => {
    const page = await open(t, hostile.url, { bypassCSP });
    const unseen = new Set(hostile.findings.map(({ id }) => id));
    while (unseen.size) {
      assert.ok(unseen.delete(await chosenId(page)));
      await assertInert(page);
      assert.match(await page.textContent(".input.main mark"), /^<\/<\/script>.*😀>$/u);
      await page.keyboard.type("]j");
    }
    await page.click("#heatmap td.new");
    await assertInert(page);
    assert.equal(await page.evaluate(() => window.pwned), undefined);
  });
}

test("a shell takes the folder and the note as one word each", async (t) => {
  const { id, against: out } = hostile.bugs[0];
  const page = await open(t, hostile.url);
  const note = `-it's "$(echo a)" \`echo b\` \\ !!`;
  await page.check("input[value=duplicate]");
  await page.fill("[aria-label=Note]", note);
  const [words] = calls(await page.textContent("#triage-command"));
  assert.deepEqual(words, ["triage", id, "--out", out.replace("\0", ""), "--verdict", "duplicate", `--note=${note}`]);
});

test("without script the bugs are there, as text", async (t) => {
  const page = await open(t, usual.url, { javaScriptEnabled: false });
  const text = await page.innerText(".plain");
  assert.deepEqual(usual.bugs.filter(({ id }) => !text.includes(id)), []);
  await page.goto(hostile.url);
  await assertInert(page);
});

test("nothing overflows a phone, and the theme follows the system until switched", async (t) => {
  for (const { url } of [usual, hostile]) {
    const page = await open(t, url, { viewport: { width: 360, height: 740 }, colorScheme: "dark" });
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    const red = () => page.evaluate(() => Number(getComputedStyle(document.body).backgroundColor.match(/\d+/)));
    assert.ok(await red() < 50);
    await page.click("#theme");
    assert.ok(await red() > 200);
    await page.reload();
    assert.ok(await red() > 200);
  }
});
