// Ladle's parse, token by token.

/** Starts at the trigger. @param {Finding} finding */
function stepper({ steps, input, span }) {
  const last = steps.length - 1;
  const holdsTrigger = (/** @type {Step} */ [[start, end]]) => span && (start === span[0] || (start < span[0] && span[0] < end));
  const trigger = steps.findIndex(holdsTrigger);
  const slider = el("input", { type: "range", min: "0", max: String(last), ariaLabel: "Token" });
  const position = el("span", { className: "position", role: "status" });
  const body = el("div", "step");

  /** @param {number} wanted */
  function go(wanted) {
    const at = Math.max(0, Math.min(last, wanted));
    slider.valueAsNumber = at;
    position.textContent = `Token ${at + 1} of ${steps.length}${at === trigger ? ", the trigger" : ""}`;
    const [span, mode, rules, stack, formatting, tree] = steps[at];
    fill(body, [
      el("p", "input", marked(input, span)),
      factList([
        ["Arrives in", shown(textOf(mode))],
        ...rules.map((rule) => /** @type {[string, Node]} */ (["Rule", shown(textOf(rule))])),
        ["Open elements after", shown(textOf(stack) || "(empty)")],
        ["Formatting list after", shown(textOf(formatting) || "(empty)")],
      ]),
      growingTree(steps[at - 1]?.[5] ?? [], tree),
    ]);
  }

  /** @param {string} label @param {number} by @param {string} key */
  const button = (label, by, key) =>
    withKey(el("button", { type: "button", onclick: () => go(slider.valueAsNumber + by) }, label), key);
  slider.oninput = () => go(slider.valueAsNumber);
  // Room for the largest tree, so that the page does not jump from step to step.
  body.style.setProperty("--rows", String(Math.min(24, Math.max(...steps.map((step) => step[5].length)))));
  go(trigger < 0 ? last : trigger);
  return el("div", { id: "stepper" }, el("div", "bar", button("Back", -1, "["), button("Next", 1, "]"), slider, position), body);
}

/** A tree, with the rows that the last token added or moved marked. @param {TextId[]} before @param {TextId[]} after */
function growingTree(before, after) {
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  let tail = 0;
  while (head < shorter && before[head] === after[head]) head += 1;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail += 1;
  return tree(after, (at) => at >= head && at < after.length - tail);
}

/** @param {TextId[]} rows @param {(at: number) => boolean} isAdded */
function tree(rows, isAdded = () => false) {
  const box = el("div", "tree");
  fill(box, rows.map((row, at) => el("div", isAdded(at) ? "added" : "", shown(textOf(row)))));
  return box;
}

/** @param {[label: string, value: Node][]} facts */
function factList(facts) {
  return el("dl", "facts", ...facts.flatMap(([label, value]) => [el("dt", {}, label), el("dd", {}, value)]));
}
