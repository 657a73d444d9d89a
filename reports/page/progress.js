// The share of the built-in suite that each engine passes, run by run.

const PLOT = { width: 480, height: 110, left: 44, margin: 14 };

/** @param {string} tag @param {Record<string, string | number>} attributes @param {Child[]} children */
function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  fill(element, children);
  return element;
}

/** The scale runs from the worst run to 100%, so that one fix shows. @param {string} engine @param {Score[]} scores */
function progressPlot(engine, scores) {
  const { width, height, left, margin } = PLOT;
  const shares = scores.map(([, [passed, cases]]) => (cases ? (100 * passed) / cases : 0));
  const lowest = Math.floor(Math.min(99, ...shares));
  const y = (/** @type {number} */ share) => margin + ((height - 2 * margin) * (100 - share)) / (100 - lowest);
  const points = shares.map((share, at) => [left + ((width - left - margin) * at) / (shares.length - 1), y(share)]);
  const describe = (/** @type {Score} */ [time, [passed, cases]]) => `${passed} of ${cases} on ${dateAndTime(time)}`;
  const caption = `${plain(engine)} over ${counted(scores.length, "run")}: from ${describe(scores[0])} to ${describe(scores[scores.length - 1])}`;
  return el("figure", {}, el("figcaption", "muted", caption), svg("svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": caption },
    ...[lowest, 100].flatMap((share) => [
      svg("line", { x1: left, x2: width - margin, y1: y(share), y2: y(share) }),
      svg("text", { x: left - 8, y: y(share) + 4 }, `${share}%`),
    ]),
    svg("polyline", { points: points.join(" ") }),
    ...points.map(([cx, cy], at) => svg("circle", { cx, cy, r: 3 }, svg("title", {}, describe(scores[at]))))));
}

/** @param {number} time in milliseconds since 1970 */
function dateAndTime(time) {
  return new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
}
