// A morning's triage on report.html, in a folder that was downloaded from elsewhere.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { PHONE, assertMatches, calls, chosenId, clipboard, folder, matches, open, sample } from "./support.js";

const DOWNLOAD = "it's an artifact (1)";
const { url, bugs, groups, findings } = sample("morning", `${DOWNLOAD}/report.html`);
const out = ["--out", join(folder, DOWNLOAD)];
const titled = (words) => bugs.find(({ title }) => title.includes(words));
const scope = titled("Table scope");
const endingIn = (end) => findings.find(({ data }) => data.endsWith(end));

test("the page leads with bugs, and says what its words mean", async (t) => {
  const page = await open(t, url);
  assert.match(await page.textContent("h1"), /9 bugs, 6 of them new/);
  assert.deepEqual(await page.locator("dfn").allTextContents(), ["bug", "new", "hit", "finding"]);
  assert.deepEqual(await page.locator("#list h3").allTextContents(), bugs.map(({ title }) => title.replace("Undiagnosed: ", "")));
  assert.match(await page.textContent("#notices"), /--edition 2023.*neither explained nor examined.*Not generated/s);
  await page.click("#list >> text=Table scope");
  assert.match(await page.textContent("#detail header"), /31 findings from 4,100 hits; confirmed on 212 fresh cases/);
  assert.equal(await page.getAttribute("#detail .facts a", "href"), scope.link);
  await page.click("#by-group");
  assert.equal(await page.locator("#list h3").count(), groups.length);
  assert.equal(await chosenId(page), scope.findings[0]);
});

test("a panic, a timeout, a fixed bug, a bug without findings, and votes", async (t) => {
  const page = await open(t, url);
  const detail = async (words) => {
    await page.click(`#list h3 >> text=${words}`);
    return page.locator("#detail").innerText();
  };
  assert.match(await detail("The parser fails"), /crashes.*TypeError: node is undefined/s);
  assert.equal(await page.locator(".trees th").count(), 1);
  assert.match(await detail("The parser hangs"), /hangs/);
  assert.match(await detail("ignores scope"), /^fixed.*found fixed on 2026-12-23 in parse5 8.1.1/s);
  assert.match(await detail("is not special"), /^to fix.*no finding was kept/s);
  assert.match(await detail("Table scope"), /stack.js:2.*As Ladle\s+Ladle 0.1.0, chromium.*Another tree\s+firefox.*<third>/s);
});

test("many verdicts make one command, for the folder where the page lies", async (t) => {
  const page = await open(t, url);
  await page.evaluate(() => navigator.clipboard.writeText("untouched"));
  await page.keyboard.press("t");
  assert.equal(await clipboard(page), "untouched");
  assert.equal(await page.textContent("#toast"), "Mark a verdict first");
  await page.keyboard.type("2J2J1J30");
  await page.keyboard.type("J2");
  await page.reload();
  assert.equal(await page.locator("#list .mark").nth(2).textContent(), "Ladle is wrong");
  await page.click("text=Copy command");
  const [a, b, c, , e] = bugs.map(({ id }) => id);
  assert.deepEqual(calls(await clipboard(page)), [
    ["triage", a, b, e, ...out, "--verdict", "their-bug"],
    ["triage", c, ...out, "--verdict", "our-bug"],
  ]);
  await page.fill("#folder", "other");
  assert.match(await page.textContent("#triage-command"), /--out other --verdict our-bug$/);
  assert.match(await page.textContent("#promote-command"), /--out other$/);
  await page.click("text=Unmark all");
  assert.ok(await page.isHidden("#pending"));
});

for (const browser of ["chromium", "firefox"]) {
  test(`a mark on a fixed bug clears (${browser})`, async (t) => {
    const page = await open(t, `${url}#bug=${titled("ignores scope").id}`, { browser });
    await page.keyboard.press("2");
    assert.ok(await page.isVisible("#pending"));
    await page.reload();
    assert.ok(await page.isHidden("#pending"));
  });
}

test("the latest score is a table, and the totals are a plot", async (t) => {
  const page = await open(t, url);
  assert.deepEqual(await page.locator(".counts >> nth=1 >> tr >> nth=-1 >> td").allTextContents(), ["tables", "70", "100", "<table>x"]);
  const [before, now] = await page.$$eval("#progress circle", (all) => all.map((one) => one.getBoundingClientRect().top));
  assert.ok(now < before);
  assert.match(await page.textContent("#progress figcaption"), /from 120 of 200 .* to 170 of 200/);
});

test("a typed note outlasts Esc and a look at another bug", async (t) => {
  const page = await open(t, `${url}#status=new&bug=${scope.id}`);
  await page.fill("[aria-label=Note]", "told them");
  for (const key of ["Escape", "Escape", "J", "K", "2", "t"]) await page.keyboard.press(key);
  assert.deepEqual(calls(await clipboard(page)), [["triage", scope.id, ...out, "--verdict", "their-bug", "--note=told them"]]);
});

for (const by of ["bug", "group"]) {
  test(`j and k reach every finding, listed by ${by}`, async (t) => {
    const page = await open(t, `${url}#by=${by}`);
    const current = () => page.getAttribute(".row[aria-current]", "href");
    const seen = [await current()];
    for (let presses = 0; presses < findings.length + 1; presses++) {
      await page.keyboard.press("j");
      if (seen.at(-1) !== await current()) seen.push(await current());
    }
    assert.deepEqual(findings.filter(({ id }) => !seen.some((link) => link.endsWith(id))), []);
    await page.reload();
    for (const link of seen.toReversed()) {
      assert.equal(await current(), link);
      await page.keyboard.press("k");
    }
  });
}

test("a space and a NUL show, with the mark behind them", async (t) => {
  const page = await open(t, `${url}#finding=${endingIn(" ").id}`);
  for (const place of [".input.main", ".row[aria-current]"]) {
    const space = page.locator(`${place} mark .space`);
    assert.ok((await space.boundingBox()).width > 5);
    assert.equal(await space.evaluate((node) => getComputedStyle(node, "::after").borderBottomWidth), "1px");
  }
  await page.click("text=Copy input");
  assert.equal(await clipboard(page), endingIn(" ").data);
  await page.goto(`${url}#finding=${endingIn("\0").id}`);
  const escape = page.locator(".input.main mark .escape");
  assert.equal(await escape.textContent(), "\\0");
  assert.equal(await escape.evaluate((node) => getComputedStyle(node).backgroundColor), "rgba(0, 0, 0, 0)");
});

test("the bug report is ready to file", async (t) => {
  const page = await open(t, `${url}#bug=${titled("current node").id}`);
  assert.match(await page.textContent("#detail"), /parse5 is wrong.*A private note/s);
  await page.keyboard.press("b");
  assert.match(await clipboard(page), /^## parse5 8\.1\.1: .*Expected tree.*Actual tree.*html\.spec/s);
  assert.doesNotMatch(await clipboard(page), /private|ours|theirs|ladle parse/);
});

test("a link keeps the filters, and takes the start of an id or an absent engine", async (t) => {
  const page = await open(t, url);
  await page.fill("#search", "scope");
  await page.selectOption("#status", "new");
  await page.click("#list .more");
  await page.click("text=Copy link");
  const other = await open(t, await clipboard(page));
  assert.deepEqual([await matches(other), await chosenId(other)], [1, await chosenId(page)]);
  const last = scope.findings.at(-1);
  for (const [hash, id] of [[`finding=${last.slice(0, 6).toUpperCase()}`, last], [`bug=${scope.id.slice(0, 6)}`, scope.findings[0]]]) {
    assert.equal(await chosenId(await open(t, `${url}#${hash}`)), id);
  }
  const shared = findings.map(({ id }) => id[0]).find((digit, at, all) => all.indexOf(digit) < at);
  assert.match(await (await open(t, `${url}#finding=${shared}`)).textContent("#detail"), /give more of it/);
  const absent = await open(t, `${url}#engine=lexbor`);
  assert.equal(await absent.textContent("#engine option:checked"), "lexbor: none here");
});

test("the search knows a rule by its algorithm", async (t) => {
  const page = await open(t, url);
  await page.fill("#search", "adoption");
  await assertMatches(page, findings, ({ token_class }) => token_class === "formatting end tag");
});

test("on a phone, a chosen cell leaves the menus readable and tree rows whole", async (t) => {
  const page = await open(t, url, PHONE);
  await page.click('#heatmap td[title^="in body / table end tag:"]');
  for (const menu of await page.locator(".filters select:visible").all()) assert.ok((await menu.boundingBox()).width >= 140);
  const heights = await page.locator(".trees td").evaluateAll((cells) => cells.map((cell) => cell.offsetHeight));
  assert.deepEqual(new Set(heights), new Set([19]));
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);
});

function contrast(...colours) {
  const linear = (part) => (part <= 10 ? part / 3294.6 : ((part / 255 + 0.055) / 1.055) ** 2.4);
  const [a, b] = colours.map((colour) => {
    const [red, green, blue] = colour.match(/\d+/g).map(Number).map(linear);
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
  });
  return Math.max(a / b, b / a);
}

for (const colorScheme of ["light", "dark"]) {
  test(`red cells have contrast (${colorScheme})`, async (t) => {
    const page = await open(t, url, { colorScheme });
    const card = await page.locator("#map").evaluate((map) => getComputedStyle(map).backgroundColor);
    for (const heat of [1, 2, 3]) {
      const [ink, fill] = await page.locator("#heatmap td.new").first().evaluate((cell, heat) => {
        cell.className = `new heat-${heat}`;
        return [getComputedStyle(cell).color, getComputedStyle(cell).backgroundColor];
      }, heat);
      assert.ok(contrast(ink, fill) >= 4.5, `${ink} on ${fill}`);
      if (colorScheme === "dark") assert.ok(contrast(fill, card) >= 3, `${fill} on ${card}`);
    }
  });
}
