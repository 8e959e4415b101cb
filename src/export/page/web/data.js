// What the page was given. The types mirror those in ../data.rs.

/** @typedef {[style: string, text: string]} Span */
/** @typedef {{title: string, file: string, lines: {number: number, spans: Span[]}[]}} Listing */
/** @typedef {{value: string, name?: string, note?: string, pointers?: string, isTaken?: boolean, isWritten?: boolean}} Cell */
/** @typedef {{kind: string, label: string, cells: number[], more?: number}} Section */
/** @typedef {{heading: string, place?: string, sections: number[]}} Frame */
/** @typedef {{rows: number[], focus?: number}} Panel */
/** @typedef {{mnemonic?: string, text: string, remark?: string}} Sentence */
/** @typedef {{text: string, depth: number, step: number, end?: number, result?: string}} Call */

/**
 * One step. Its frames, panels, registers and sentence are indices into the parts.
 * @typedef {object} Scene
 * @property {"paused" | "ended" | "fault" | "needs input"} status
 * @property {(number | null)[]} lines The next line of each listing.
 * @property {number | null} justRun
 * @property {number} depth
 * @property {number} values How many values the stack holds.
 * @property {number[]} frames Innermost first. Where some are left out, the last is the outermost.
 * @property {number[]} panels
 * @property {number[]} registers
 * @property {number} printed How much of the output there is.
 * @property {string} read The last of the input that has been read.
 * @property {number} sentence
 */

/**
 * @typedef {{kind: "integer", value: string, bits: number}
 *   | {kind: "real", value: number | null, text: string}
 *   | {kind: "text", value: string}
 *   | {kind: "branch", value: boolean}} Solution
 */
/** @typedef {{prompt: string, form: string, solution: Solution, answer: string, reason: string}} Question */
/** @typedef {{pane: string, isZoomed: boolean, showsCalls: boolean, foldsPreambles: boolean}} View */
/** @typedef {{name: string, step: number, caption: string, isQuestion?: boolean, isStepwise?: boolean, view?: View, scene: Scene}} Mark */

/**
 * @typedef {object} Run
 * @property {string} title
 * @property {string} machine
 * @property {"light" | "dark" | null} theme
 * @property {number} first The first step that it holds.
 * @property {number} opening The step to open at.
 * @property {string | null} cut What to say at the last step, if the run goes on.
 * @property {boolean} foldsPreambles
 * @property {Listing[]} listings
 * @property {{title: string, isProminent: boolean}[]} panels
 * @property {Call[]} calls
 * @property {Mark[]} marks In the order of their steps.
 * @property {Record<number, Question>} questions By step.
 * @property {string} output
 * @property {unknown[]} parts Each thing that scenes are made of, once.
 * @property {Partial<Scene>[]} changes For each step, what differs from the one before.
 */

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @type {Run} */
const run = JSON.parse(byId("data").textContent ?? "");

/** @type {Scene[]} */
const scenes = [];
for (const change of run.changes) {
  scenes.push(/** @type {Scene} */ ({ ...scenes[scenes.length - 1], ...change }));
}

const lastStep = run.first + scenes.length - 1;

/**
 * @template Part
 * @param {number} index
 * @returns {Part}
 */
function part(index) {
  return /** @type {Part} */ (run.parts[index]);
}

/**
 * Makes an element. Every text reaches the page as a text node, so none can be markup.
 * @param {string} tag
 * @param {string} classes
 * @param {...(Node | string)} children
 * @returns {HTMLElement}
 */
function make(tag, classes, ...children) {
  const element = document.createElement(tag);
  if (classes) element.className = classes;
  element.append(...children);
  return element;
}

/**
 * @param {number} number
 * @returns {string} With commas between its thousands.
 */
function grouped(number) {
  return number.toLocaleString("en");
}

/**
 * @param {number} number
 * @param {string} noun
 * @returns {string} "1 frame", "2 frames".
 */
function count(number, noun) {
  return `${grouped(number)} ${noun}${number === 1 ? "" : "s"}`;
}
