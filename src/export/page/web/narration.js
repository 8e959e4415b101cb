// The words under the panes, the header and the strip of the run.

/** A shallow run doesn't fill the strip's height. */
const LOWEST_SCALE = 4;

/**
 * @param {string} id
 * @param {string} text The element is hidden if there is none.
 */
function say(id, text) {
  byId(id).textContent = text;
  byId(id).hidden = text === "";
}

/**
 * @param {number} step
 * @returns {string} How far along the strip it is, as a percentage.
 */
function progressOf(step) {
  return `${(100 * (step - run.first)) / Math.max(lastStep - run.first, 1)}%`;
}

/** Draws the run as high as its calls are deep, or as its stack if it has no calls, with a pin for each mark. */
function drawStrip() {
  const hasCalls = scenes.some((scene) => scene.depth > 1);
  const heights = scenes.map((scene) => (hasCalls ? scene.depth : scene.values));
  const scale = heights.reduce((highest, height) => Math.max(highest, height), LOWEST_SCALE);
  const outline = heights.map((height, index) => `V${scale - height}H${index + 0.5}`).join("");
  for (const svg of [byId("past"), byId("future")]) {
    svg.setAttribute("viewBox", `0 0 ${Math.max(heights.length - 1, 1)} ${scale}`);
    svg.firstElementChild?.setAttribute("d", `M0 ${scale}${outline}V${scale}Z`);
  }
  byId("run").title = `The run, by ${hasCalls ? "call depth" : "stack height"}`;
  for (const mark of run.marks) {
    const pin = make("span", mark.isQuestion ? "pin question" : "pin");
    pin.style.left = progressOf(mark.step);
    byId("pins").append(pin);
  }
}

/** @param {Moment} moment */
function drawPosition({ step, scene, isAsking }) {
  document.body.dataset.status = scene.status;
  document.body.classList.toggle("asking", isAsking);
  document.body.classList.toggle("hides-future", isAsking || run.marks.some((mark) => mark.isQuestion && mark.step > step));
  byId("step").textContent = grouped(step);
  say("status", scene.status === "paused" ? "" : scene.status);
  byId("track").style.setProperty("--progress", progressOf(step));
  const registers = scene.registers.map((index) => {
    /** @type {[name: string, value: string]} */
    const [name, value] = part(index);
    return make("span", "", make("b", "", name), ` ${value}`);
  });
  byId("registers").replaceChildren(...registers);
}

/**
 * A caption stays until the next mark, but a question only until its answer has shown.
 * @param {Mark | undefined} mark The last that has been met.
 * @param {number} step
 */
function drawCaption(mark, step) {
  const isHere = mark?.step === step;
  const isInForce = mark && (isHere || (mark.caption && !mark.isQuestion));
  say("caption", isInForce ? mark.caption || mark.name : "");
  byId("caption").classList.toggle("passed", !isHere);
}

/**
 * @param {Moment} moment
 * @param {Mark | undefined} mark The last that has been met.
 */
function drawSentence({ step, scene, isAsking }, mark) {
  /** @type {Sentence} */
  const sentence = part(scene.sentence);
  const subject = sentence.mnemonic ? [make("b", "", sentence.mnemonic), " "] : [];
  byId("sentence").replaceChildren(...(isAsking ? [] : [...subject, sentence.text]));
  byId("sentence").hidden = isAsking;

  const question = run.questions[step];
  byId("question").hidden = !question;
  if (question) {
    // The lecturer's own words for it may be the same.
    const isSaid = mark?.caption.includes(question.prompt);
    byId("prompt").textContent = isSaid ? "Your answer:" : question.prompt;
    byId("answer").setAttribute("placeholder", question.form);
  }
  if (isAsking && !question) {
    say("remark", "Think it through, and then step to see.");
  } else {
    say("remark", sentence.remark ?? (step === lastStep ? (run.cut ?? "") : ""));
  }
}
