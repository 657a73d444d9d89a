// The page of `ladle compare`.
import assert from "node:assert/strict";
import { test } from "node:test";
import { PHONE, open, run, save } from "./support.js";

const SOUP = "<body>a<em>b<address>c</em>d</address>e";
const url = save("compare.html", run("ladle", ["compare", "-", "--format", "html"], SOUP));

test("it says what the engines are", async (t) => {
  const text = await (await open(t, url)).textContent("main");
  assert.match(text, /mozilla is a model of 2002's Mozilla/);
  assert.match(text, /safari is a model of Safari as it was around 2002/);
  assert.match(text, /2023 is Ladle's parser, by the standard as it was in 2023/);
});

test("it follows a dark system, drawings too", async (t) => {
  for (const [colorScheme, isDark] of [["dark", true], ["light", false]]) {
    const page = await open(t, url, { colorScheme });
    const style = (selector, name) => page.$eval(selector, (node, name) => getComputedStyle(node)[name], name);
    assert.equal(Number((await style("section", "backgroundColor")).match(/\d+/)) < 50, isDark);
    assert.equal((await style("svg", "filter")).includes("invert"), isDark);
  }
});

test("it gives the options and the mode, marks where results differ, and clips no drawing", async (t) => {
  const page = await open(t, url, { viewport: { width: 1280, height: 500 } });
  assert.equal(await page.textContent("#options"), "Parsed as a document, with scripting off");
  assert.match(await page.textContent("section"), /In quirks mode/);
  assert.ok(await page.locator("section >> nth=1 >> mark:visible").count() > 0);
  assert.deepEqual(await page.$$eval("figure", (all) => all.filter((one) => one.scrollHeight > one.clientHeight).length), 0);
});

test("every drawing fits a phone", async (t) => {
  const page = await open(t, url, PHONE);
  const figures = await page.$$eval("figure", (all) => all.map((one) => [one.scrollWidth - one.clientWidth, one.scrollHeight - one.clientHeight]));
  assert.ok(figures.length > 3 && await page.$$eval("svg", (all) => all.some((svg) => svg.getAttribute("width") > 450)));
  assert.deepEqual(new Set(figures.flat()), new Set([0]));
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);
});
