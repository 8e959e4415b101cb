// The present, and the keys and buttons that move it.

const slider = /** @type {HTMLInputElement} */ (byId("slider"));
const answerField = /** @type {HTMLInputElement} */ (byId("answer"));
const quiz = new Quiz();
const layout = new Layout((step) => goTo(placeOfStep(step)), draw);
const clickerStops = clickerPlaces();

let present = placeInAddress();
/** Whether Esc has put the caption away. */
let isDismissed = false;

/**
 * Where each move leads from the present, if anywhere.
 * @type {Record<string, () => Place | undefined>}
 */
const MOVES = {
  start: () => (present.step > run.first ? placeOfStep(run.first) : undefined),
  back: () => (present.step > run.first ? placeOfStep(present.step - 1) : undefined),
  forward: () => (present.step < lastStep ? placeOfStep(present.step + 1) : nextAmong(triedPlaces, present)),
  end: () => (present.step < lastStep ? placeOfStep(lastStep) : undefined),
  "previous-mark": () => previousAmong(markPlaces, present),
  "next-mark": () => nextAmong(markPlaces, present),
  "click-back": () => previousAmong(clickerStops, present),
  click: () => nextAmong(clickerStops, present),
};

/**
 * The move of each key, as in the debugger.
 * @type {Record<string, string>}
 */
const KEYS = {
  ArrowRight: "forward",
  s: "forward",
  ArrowLeft: "back",
  S: "back",
  Home: "start",
  g: "start",
  End: "end",
  G: "end",
  "]": "next-mark",
  "[": "previous-mark",
  PageDown: "click",
  PageUp: "click-back",
};

const buttons = [...document.querySelectorAll("nav button")];

function draw() {
  const { step, isTried } = present;
  const mark = run.marks[present.mark];
  const scene = mark?.step === step && !isTried ? mark.scene : scenes[step - run.first];
  const moment = { step, scene, isAsking: isQuestionAt(step) && !isTried };
  drawPosition(moment);
  drawCaption(isDismissed ? undefined : mark, step);
  drawSentence(moment, mark);
  quiz.drawVerdict(step);
  const isAtLastMark = mark?.step === step && present.mark === run.marks.length - 1;
  say("score", step === lastStep || isAtLastMark ? quiz.score() : "");
  slider.value = String(step);
  for (const button of buttons) {
    // A button that is truly disabled would lose the focus, and with it the keys.
    button.setAttribute("aria-disabled", String(!MOVES[button.id]()));
  }
  layout.arrange();
  layout.draw(moment);
}

/**
 * @param {Place} place
 * @param {Guess | null} [guess] The answer that led there.
 */
function show(place, guess = null) {
  if (place.mark !== present.mark) adoptViewOf(place.mark);
  if (place.mark !== present.mark || run.marks[place.mark]?.step === place.step) isDismissed = false;
  present = place;
  quiz.guess = guess;
  answerField.value = "";
  byId("complaint").textContent = "";
  draw();
}

/**
 * @param {Place} place
 * @param {Guess | null} [guess] The answer that led there.
 */
function goTo(place, guess = null) {
  show(place, guess);
  putInAddress(place);
  // On a touch screen the keyboard would come up and cover what the question is about.
  if (run.questions[place.step] && !matchMedia("(pointer: coarse)").matches) {
    answerField.focus({ preventScroll: true });
  } else if (document.activeElement === answerField) {
    byId("forward").focus({ preventScroll: true });
  }
}

/** @param {number} index Of a mark. One with no view of its own keeps that of the mark before it. */
function adoptViewOf(index) {
  const view = run.marks.slice(0, index + 1).reverse().find((mark) => mark.view)?.view;
  const usual = { pane: "source", isZoomed: false, showsCalls: false, foldsPreambles: run.foldsPreambles };
  if (view || run.marks.some((mark) => mark.view)) layout.adopt(view ?? usual);
}

/** @param {string} name */
function move(name) {
  const place = MOVES[name]();
  if (place) goTo(place);
}

/** @param {KeyboardEvent} event */
function takeKey(event) {
  // AltGr, which types the brackets on many keyboards, comes as Ctrl and Alt together.
  const isShortcut = event.metaKey || event.ctrlKey !== event.altKey;
  const isBracket = event.key === "[" || event.key === "]";
  if (isShortcut && !(isBracket && event.altKey)) return;
  const isLetter = event.key.length === 1 && !isBracket;
  if (event.target === answerField && (answerField.value !== "" || isLetter)) return;
  // Shift and an arrow extend a selection.
  if (event.shiftKey && event.key.length > 1) return;
  if (Object.hasOwn(KEYS, event.key)) {
    event.preventDefault();
    move(KEYS[event.key]);
  } else if (event.key === "Escape") {
    isDismissed = true;
    draw();
  } else if (event.key === "P") {
    document.body.classList.toggle("folds-preambles");
    draw();
  }
}

/** @param {Event} event */
function takeAnswer(event) {
  event.preventDefault();
  const guess = quiz.answer(present.step, answerField.value.trim());
  if (guess) {
    goTo(placeOfStep(present.step + 1), guess);
  } else {
    byId("complaint").textContent = `Type ${run.questions[present.step].form}.`;
  }
}

function followColourScheme() {
  const darkness = matchMedia("(prefers-color-scheme: dark)");
  const apply = () => {
    document.documentElement.dataset.theme = run.theme ?? (darkness.matches ? "dark" : "light");
  };
  darkness.addEventListener("change", apply);
  apply();
}

function listen() {
  addEventListener("keydown", takeKey);
  addEventListener("resize", draw);
  addEventListener("hashchange", () => show(placeInAddress()));
  for (const button of buttons) button.addEventListener("click", () => move(button.id));
  // Browsers limit how often an address may change, so a drag sets it only at its end.
  slider.addEventListener("input", () => show(placeOfStep(slider.valueAsNumber)));
  slider.addEventListener("change", () => putInAddress(present));
  // Not a form's submission, which a sandboxed iframe forbids.
  byId("check").addEventListener("click", takeAnswer);
  answerField.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && !event.isComposing) takeAnswer(event);
  });
}

function begin() {
  byId("title").textContent = run.title;
  byId("machine").textContent = run.machine;
  byId("total").textContent = `of ${grouped(lastStep)}`;
  byId("marks").hidden = run.marks.length === 0;
  slider.min = String(run.first);
  slider.max = String(lastStep);
  document.body.classList.toggle("folds-preambles", run.foldsPreambles);
  followColourScheme();
  drawStrip();
  listen();
  layout.arrange();
  adoptViewOf(present.mark);
  draw();
}

begin();
