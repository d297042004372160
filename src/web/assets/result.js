// @ts-check
// Showing a verdict with its counterexamples, violations and hints.
import { fill, make, prose, sentence, shown } from "./dom.js";

/**
 * @typedef {{severity: string, message: string, line: ?number, column: ?number, excerpt?: string}} Diagnostic
 * @typedef {{word: string, expected: string, trace?: string[], nearest?: string, diff?: string,
 *   output?: string, expected_output?: string}} Counterexample
 * @typedef {{verdict: string, score: number, points: number, summary: string, score_reason?: string,
 *   undecided_word?: string, counterexamples: Counterexample[], diagnostics: Diagnostic[],
 *   violations: {rule: string, message: string, line?: number}[], hints: {message: string}[]}} Result
 */

/** @type {Record<string, string>} */
const HEADINGS = {
  correct: "Correct",
  incorrect: "Not right yet",
  undecided: "Could not be decided",
  invalid: "Could not be read",
  accept: "Wrongly rejected",
  reject: "Wrongly accepted",
  output: "Wrong on the input",
};

/** @type {(diff: string) => HTMLElement} */
const marked = (diff) =>
  make("code", {}, ...diff.split(/(\[-.+?-\]|\{\+.+?\+\})/).map((part, index) =>
    index % 2 ? make(part.startsWith("[") ? "del" : "ins", {}, part.slice(2, -2)) : part));

/** @type {(heading: string, word: string, step: (word: string) => void) => HTMLElement} */
const steppable = (heading, word, step) =>
  make("div", { className: "found" }, make("strong", {}, heading), make("code", { className: "word" }, shown(word)),
    make("button", { type: "button", onclick: () => step(word) }, "Step through"));

/**
 * @param {Counterexample} found
 * @param {(word: string) => void} step
 * @returns {HTMLElement}
 */
function counterexample(found, step) {
  const ending = found.trace?.at(-1);
  /** @type {(label: string, word: string | undefined) => false | HTMLElement} */
  const aside = (label, word) => word !== undefined && make("p", { className: "quiet" }, label, make("code", {}, shown(word)));
  return make("div", {},
    steppable(HEADINGS[found.expected], found.word, step),
    ending && make("p", {}, ...prose(sentence(ending))),
    aside(`A word close to it that is ${found.expected === "accept" ? "outside" : "in"} the language: `, found.nearest),
    aside("Expected: ", found.expected_output),
    aside("Yours: ", found.output),
    found.diff && make("p", { className: "quiet" }, "The difference: ", marked(found.diff)));
}

/**
 * @param {HTMLElement} panel
 * @param {Result} result
 * @param {(word: string) => void} step
 * @returns {void}
 */
export function showResult(panel, result, step) {
  fill(panel,
    make("div", { className: `verdict ${result.verdict}` },
      make("h2", {}, HEADINGS[result.verdict], make("span", { className: "points" }, `${result.score} of ${result.points}`)),
      make("p", {}, ...prose(result.summary))),
    ...result.counterexamples.map((found) => counterexample(found, step)),
    result.undecided_word !== undefined && steppable("Not decided on", result.undecided_word, step),
    ...result.violations.flatMap(({ rule, message, line }) => [
      make("h4", {}, `Not met: ${rule}${line ? ` (line ${line})` : ""}`), make("pre", { className: "wrap" }, message)]),
    ...result.hints.map(({ message }) => make("p", { className: "hint" }, ...prose(message))),
    result.score_reason && make("p", { className: "quiet" }, ...prose(result.score_reason)));
}
