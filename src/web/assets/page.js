// @ts-check
// The page: choosing an exercise, editing an answer, and talking to the server. Drafts stay in this browser.
import { byId, fill, make, prose, sentence } from "./dom.js";
import { showResult } from "./result.js";
import { markStates, showRun } from "./stepper.js";

/**
 * @typedef {import("./result.js").Diagnostic} Diagnostic
 * @typedef {{id: string, title: string, prompt: ?string, terms: string[], answer: string[], alphabet: string[],
 *   points: number, given: ?string}} Exercise
 * @typedef {{text: ?string, view: ?string, diagnostics: Diagnostic[]}} Reading
 */

/**
 * For each kind of answer: the symbols that a keyboard lacks, and an example of its notation.
 * @type {Record<string, [string, string]>}
 */
const KINDS = {
  dfa: ["→ δ", "start: p\naccept: q\np -> q: x\nq -> q: x, y"],
  nfa: ["ε → δ ∅", "start: p\naccept: q\np -> p: x, y\np -> q: ε"],
  regex: ["ε ∪ * ∅ Σ", "(x|y)*x"],
  cfg: ["ε → |", "S -> xSy | T\nT -> ε"],
  grammar: ["ε → |", "S -> xSB | ε\nxB -> xy"],
  pda: ["ε → δ $", "start: p\nstack: Z\naccept: q\np -> p: x, Z / AZ\np -> q: ε, A / ε"],
  tm: ["→ δ □ ▷ ◁", "start: p\naccept: q\np -> p: x / Y, R\np -> q: _ / _, L"],
  derivation: ["ε ⇒", "S => xSy => xy"],
  trace: ["ε ⊢ □", ""],
  cyk: ["∅ { }", ""],
  words: ["ε", ""],
  pumping: ["^", "x^p y^p"],
  pcp: ["", "1, 3, 2"],
};
const RUNNABLE = ["dfa", "nfa", "regex", "cfg", "grammar", "pda", "tm"];
const TYPING_PAUSE_MS = 450;
const MOST_REMARKS = 5;

const answer = byId("answer", HTMLTextAreaElement);
const word = byId("word", HTMLInputElement);
const file = byId("file", HTMLInputElement);
const picker = byId("picker", HTMLSelectElement);
/** @type {(id: string) => HTMLElement} */
const part = (id) => byId(id, HTMLElement);

/** @type {{title: string, exercises: Exercise[]}} */
const course = await (await fetch("api/exercises")).json();
let exercise = course.exercises[0];
/** Grows with every edit, so that a reply to an older text is dropped. */
let edition = 0;
let pause = 0;

/** What is kept where the browser's storage is switched off or full. @type {Map<string, string>} */
const unsaved = new Map();
/** @type {(what: string, of: Exercise) => string} */
const keyOf = (what, of) => JSON.stringify(["nerode", course.title, of.id, what]);

/** @type {(what: string, of?: Exercise) => string} */
function recall(what, of = exercise) {
  try {
    return unsaved.get(keyOf(what, of)) ?? localStorage.getItem(keyOf(what, of)) ?? "";
  } catch {
    return "";
  }
}

/** @type {(what: string, value: string, of?: Exercise) => void} */
function keep(what, value, of = exercise) {
  try {
    localStorage.setItem(keyOf(what, of), value);
    unsaved.delete(keyOf(what, of));
  } catch {
    unsaved.set(keyOf(what, of), value);
  }
}

/** @type {(message: string) => Diagnostic} */
const failure = (message) => ({ severity: "error", message, line: null, column: null });

/**
 * Gives the reply, unless the answer has changed since or the request failed. A failure is shown in `panel`.
 * @param {string} action
 * @param {HTMLElement} panel
 * @param {BodyInit} body
 * @returns {Promise<any>}
 */
async function ask(action, panel, body = answer.value) {
  const asked = edition;
  const reply = await fetch(`api/exercises/${encodeURIComponent(exercise.id)}/${action}`, { method: "POST", body })
    .then((response) => response.json())
    .catch(() => ({ error: "the server cannot be reached. Your draft is kept" }));
  if (asked !== edition) return null;
  if (reply.error) fill(panel, remark(failure(reply.error)));
  return reply.error ? null : reply;
}

/** @type {(diagnostic: Diagnostic) => HTMLElement} */
function remark({ severity, message, line, column, excerpt }) {
  const jump = () => {
    const lines = answer.value.split("\n");
    const before = [...(lines[(line ?? 1) - 1] ?? "")].slice(0, (column ?? 1) - 1).join("");
    const at = [...lines.slice(0, (line ?? 1) - 1), before].join("\n").length;
    answer.focus();
    answer.setSelectionRange(at, at + 1);
  };
  return make("div", { className: `remark ${severity}` }, line !== null && make("button", { type: "button", onclick: jump }, `Line ${line}`),
    ...prose(sentence(message)), severity !== "note" && excerpt && make("pre", {}, excerpt));
}

/** @type {(diagnostics?: Diagnostic[]) => void} */
function numberLines(diagnostics = []) {
  const count = Math.min(answer.value.split("\n").length, 5000);
  fill(part("gutter"), ...Array.from({ length: count }, (_, index) =>
    make("div", { className: diagnostics.find(({ line }) => line === index + 1)?.severity ?? "" }, String(index + 1))));
  part("gutter").scrollTop = answer.scrollTop;
}

/** @type {(diagnostics: Diagnostic[]) => void} */
function showDiagnostics(diagnostics) {
  const further = diagnostics.slice(MOST_REMARKS);
  fill(part("notes"), ...diagnostics.slice(0, MOST_REMARKS).map(remark),
    further.length > 0 && make("details", {}, make("summary", { className: "quiet" }, `${further.length} more`), ...further.map(remark)));
  numberLines(diagnostics);
}

/** Puts in markup that the server made, in which it has escaped all text. @type {(element: HTMLElement, markup: string) => void} */
function showMarkup(element, markup) {
  element.innerHTML = markup;
}

/** @type {() => Promise<void>} */
async function read() {
  clearTimeout(pause);
  /** @type {?Reading} */
  const reading = answer.value.trim() ? await ask("read", part("notes")) : { text: "", view: null, diagnostics: [] };
  if (!reading) return;
  showDiagnostics(reading.diagnostics);
  part("try").hidden = !reading.view;
  if (reading.view) showMarkup(part("view"), reading.view);
  else fill(part("view"), make("p", { className: "quiet" }, "Your answer appears here as soon as it can be read."));
}

/** @type {(text: string) => Promise<void>} */
async function stepThrough(text) {
  word.value = text;
  const run = await ask(`run?word=${encodeURIComponent(text)}`, part("stepper"));
  if (!run) return;
  showRun(part("stepper"), part("view"), run);
  part("stepper").focus();
}

/** @type {() => Promise<void>} */
async function check() {
  const button = part("check");
  if (button.ariaDisabled === "true") return;
  button.ariaDisabled = "true";
  fill(button, "Checking…");
  await read();
  /** @type {?import("./result.js").Result} */
  const result = await ask("check", part("notes"));
  button.ariaDisabled = null;
  fill(button, "Check");
  if (!result) return;
  showDiagnostics(result.diagnostics);
  showResult(part("result"), result, stepThrough);
  part("result").hidden = false;
  part("result").classList.remove("stale");
  part("result").scrollIntoView({ block: "nearest" });
  keep("solved", result.verdict === "correct" ? "yes" : "");
  listExercises();
}

/** @type {() => void} */
function edited() {
  edition += 1;
  keep("draft", answer.value);
  part("result").classList.add("stale");
  fill(part("stepper"));
  markStates(part("view"), []);
  numberLines();
  clearTimeout(pause);
  pause = setTimeout(read, TYPING_PAUSE_MS);
}

/** Types over the selection, in the way that keeps the browser's undo working. @type {(text: string) => void} */
function insert(text) {
  answer.focus();
  if (text.length < 20_000 && document.execCommand("insertText", false, text)) return;
  answer.setRangeText(text, answer.selectionStart, answer.selectionEnd, "end");
  edited();
}

/** The server decodes a file, since it may be in any encoding. @type {(chosen: File | undefined) => Promise<void>} */
async function open(chosen) {
  /** @type {?Reading} */
  const reading = chosen ? await ask("read", part("notes"), chosen) : null;
  file.value = "";
  if (!reading) return;
  if (reading.text === null) return showDiagnostics(reading.diagnostics.length ? reading.diagnostics : [failure("this is not a text file")]);
  answer.select();
  insert(reading.text);
  answer.setSelectionRange(0, 0);
  answer.scrollTo(0, 0);
  await check();
}

/** @type {() => void} */
function listExercises() {
  const solved = course.exercises.filter((each) => recall("solved", each));
  fill(part("progress"), `${solved.length} of ${course.exercises.length} solved`);
  fill(picker, ...course.exercises.map((each) =>
    make("option", { value: each.id, selected: each === exercise }, `${solved.includes(each) ? "✓ " : ""}${each.title}`)));
  const hadFocus = part("exercises").contains(document.activeElement);
  const links = course.exercises.map((each) =>
    make("a", { href: `#${encodeURIComponent(each.id)}`, className: solved.includes(each) ? "solved" : "", ariaCurrent: each === exercise ? "page" : null },
      make("span", { className: "tick", role: "img", ariaLabel: solved.includes(each) ? "solved" : "not solved" }, solved.includes(each) ? "✓" : "○"),
      each.title, make("small", {}, each.answer[0])));
  fill(part("exercises"), ...links.map((link) => make("li", {}, link)));
  if (hadFocus) links[course.exercises.indexOf(exercise)].focus();
}

/** @type {() => void} */
function choose() {
  exercise = course.exercises.find(({ id }) => `#${encodeURIComponent(id)}` === location.hash) ?? course.exercises[0];
  edition += 1;
  document.title = `${exercise.title} · ${course.title}`;
  fill(part("title"), exercise.title);
  fill(part("prompt"), exercise.prompt?.trim());
  fill(part("terms"), ...prose(`${exercise.terms.join(" ")} It is worth ${exercise.points} point${exercise.points === 1 ? "" : "s"}.`));
  showMarkup(part("given"), exercise.given ?? "");
  part("given").hidden = !exercise.given;
  const keys = new Set(exercise.answer.flatMap((kind) => KINDS[kind][0].split(" ")).concat(exercise.alphabet.slice(0, 12)).filter(Boolean));
  fill(part("keys"), ...[...keys].map((key) => make("button", { type: "button", ariaLabel: `Insert ${key}`, onclick: () => insert(key) }, key)));
  const example = KINDS[exercise.answer[0]][1];
  answer.placeholder = example && `// The notation, by example:\n${example}`;
  answer.value = recall("draft");
  word.value = "";
  part("result").hidden = true;
  part("understood").hidden = !RUNNABLE.includes(exercise.answer[0]);
  fill(part("stepper"));
  listExercises();
  read();
}

fill(part("course"), course.title);
answer.oninput = edited;
answer.onscroll = () => (part("gutter").scrollTop = answer.scrollTop);
part("skip").onclick = () => answer.focus();
part("check").onclick = check;
part("open").onclick = () => file.click();
file.onchange = () => open(file.files?.[0]);
picker.onchange = () => (location.hash = encodeURIComponent(picker.value));
part("try").onsubmit = (event) => {
  event.preventDefault();
  stepThrough(word.value);
};
document.onkeydown = (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) check();
};
document.ondragover = document.ondragleave = document.ondrop = (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  part("drop").classList.toggle("dragging", event.type === "dragover");
  if (event.type === "drop") open(event.dataTransfer.files[0]);
};
window.onhashchange = choose;
choose();
