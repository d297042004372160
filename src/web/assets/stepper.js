// @ts-check
// Stepping through one run, with the state, the input, the stack or the tapes marked; and a parse tree.
import { fill, make, sentence, shown } from "./dom.js";

/**
 * @typedef {{label: string, children: Tree[]}} Tree
 * @typedef {{text: string, states: number[], read: ?number, stack: ?string[], tapes: {cells: string[], head: number}[]}} Step
 * @typedef {{word: string, symbols: string[], result: string, output: ?string,
 *   trace: {steps: Step[], ending: string, tree: ?Tree}}} Run
 */

/** @type {Record<string, [string, string]>} */
const OUTCOMES = {
  accept: ["correct", "accepts"],
  reject: ["incorrect", "rejects"],
  loop: ["incorrect", "never halts on"],
  undecided: ["undecided", "is undecided on"],
};

/** @type {(label: string, symbols: string[], here: number, dims?: boolean) => HTMLElement} */
const cells = (label, symbols, here, dims = false) =>
  make("div", { className: "cells" }, make("small", {}, label), symbols.length === 0 && make("i", { className: "quiet" }, "empty"),
    ...symbols.map((symbol, at) => make("span", { className: at === here ? "here" : dims && at < here ? "done" : "" }, symbol)));

/** @type {(tag: string, attributes: Record<string, string | number>) => SVGElement} */
function shape(tag, attributes) {
  const element = /** @type {SVGElement} */ (document.createElementNS("http://www.w3.org/2000/svg", tag));
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, String(value)));
  return element;
}

/**
 * Leaves stand side by side in order, and each variable above the middle of its children.
 * @param {Tree} root
 * @returns {HTMLElement}
 */
function parseTree(root) {
  const ROW = 44;
  const svg = shape("svg", { class: "tree", role: "img", "aria-label": "Parse tree" });
  let right = 0;
  let bottom = 0;
  /** @type {(node: Tree, y: number) => number} */
  const place = (node, y) => {
    const width = 22 + 9 * node.label.length;
    const start = right;
    const below = node.children.map((child) => place(child, y + ROW));
    right = Math.max(right, start + width);
    bottom = Math.max(bottom, y);
    const x = below.length ? (below[0] + below[below.length - 1]) / 2 : start + width / 2;
    const text = shape("text", { x, y, class: below.length ? "" : "leaf" });
    text.textContent = node.label;
    svg.append(text, ...below.map((x2) => shape("line", { x1: x, y1: y + 6, x2, y2: y + ROW - 15 })));
    return x;
  };
  place(root, 18);
  svg.setAttribute("width", String(right));
  svg.setAttribute("height", String(bottom + 10));
  return make("figure", {}, svg);
}

/**
 * @param {HTMLElement} view
 * @param {number[]} states
 * @returns {void}
 */
export function markStates(view, states) {
  view.querySelectorAll("[data-state]").forEach((state) =>
    state.classList.toggle("here", states.includes(Number(state.getAttribute("data-state")))));
}

/**
 * @param {HTMLElement} panel
 * @param {HTMLElement} view
 * @param {Run} run
 * @returns {void}
 */
export function showRun(panel, view, run) {
  const { steps, ending, tree } = run.trace;
  const [colour, verb] = OUTCOMES[run.result];
  const memory = make("div", {});
  const lines = steps.map((step, at) => make("li", { onclick: () => go(at) }, step.text));
  const list = make("ol", { className: "steps" }, ...lines);
  const slider = make("input", { type: "range", min: "0", max: String(steps.length - 1), value: "0", ariaLabel: "Step", oninput: () => go(slider.valueAsNumber) });
  const back = make("button", { type: "button", id: "back", onclick: () => go(slider.valueAsNumber - 1) }, "← Back");
  const next = make("button", { type: "button", id: "next", onclick: () => go(slider.valueAsNumber + 1) }, "Next →");

  /** @type {(at: number) => void} */
  const go = (at) => {
    const step = steps[at];
    if (!step) return;
    slider.value = String(at);
    slider.ariaValueText = step.text;
    back.ariaDisabled = String(at === 0);
    next.ariaDisabled = String(at === steps.length - 1);
    lines.forEach((line, index) => (line.ariaCurrent = index === at ? "step" : null));
    list.scrollTop = lines[at].offsetTop - list.clientHeight / 2;
    markStates(view, step.states);
    fill(memory,
      step.read !== null && cells("Input", run.symbols, step.read, true),
      step.stack && cells("Stack", step.stack, 0),
      ...step.tapes.map((tape, index) => cells(step.tapes.length > 1 ? `Tape ${index + 1}` : "Tape", tape.cells, tape.head)));
  };

  fill(panel,
    make("p", {}, make("span", { className: `badge ${colour}` }, run.result), ` Your answer ${verb} `, make("code", {}, shown(run.word)),
      run.output !== null && ", and leaves ", run.output !== null && make("code", {}, shown(run.output)), "."),
    memory,
    steps.length > 1 && make("div", { className: "controls" }, back, slider, next),
    steps.length > 0 && list,
    ending && make("p", { className: "quiet" }, sentence(ending)),
    tree && parseTree(tree));
  panel.onkeydown = (event) => {
    const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (by && event.target !== slider) go(slider.valueAsNumber + by);
  };
  markStates(view, []);
  go(0);
}
