// Where the reader can be in the run, and how that is written in the address.

/**
 * A step, and the index of the last mark that has been met, or -1. Marks may share a step.
 * A step that can't be taken, such as one that faults, can still be tried, which answers a question on it.
 * @typedef {{step: number, mark: number, isTried?: boolean}} Place
 */

/**
 * @param {number} step
 * @returns {boolean}
 */
function isQuestionAt(step) {
  const isAsked = run.marks.some((mark) => mark.step === step && mark.isQuestion);
  return isAsked && scenes[step - run.first].status !== "ended";
}

/**
 * @param {number} wanted A step, which may be outside the page.
 * @returns {Place} At the first mark of that step, if it has any.
 */
function placeOfStep(wanted) {
  const step = Math.min(Math.max(wanted, run.first), lastStep);
  const earlier = run.marks.filter((mark) => mark.step < step).length;
  return { step, mark: run.marks[earlier]?.step === step ? earlier : earlier - 1 };
}

/** @type {Place[]} */
const markPlaces = run.marks.map(({ step }, mark) => ({ step, mark }));

/**
 * The place after a question on the last step, if there is one.
 * @type {Place[]}
 */
const triedPlaces = isQuestionAt(lastStep) ? [{ step: lastStep, mark: run.marks.length - 1, isTried: true }] : [];

/**
 * @param {Place} one
 * @param {Place} other
 * @returns {number} Negative if the first comes earlier.
 */
function compare(one, other) {
  return one.step - other.step || one.mark - other.mark || Number(one.isTried ?? 0) - Number(other.isTried ?? 0);
}

/**
 * Where a clicker stops: at each mark, after each question, and at each step of a stepwise stretch.
 * @returns {Place[]}
 */
function clickerPlaces() {
  const places = [...markPlaces, ...triedPlaces];
  let isStepwise = run.marks.length === 0;
  for (let step = run.first; step <= lastStep; step++) {
    const marks = run.marks.filter((mark) => mark.step === step);
    const isAtAnEnd = step === run.first || step === lastStep;
    if (marks.length > 0) {
      isStepwise = marks.some((mark) => mark.isStepwise);
    } else if (isStepwise || isAtAnEnd || isQuestionAt(step - 1)) {
      places.push(placeOfStep(step));
    }
  }
  return places.sort(compare);
}

/**
 * @param {Place[]} places In order.
 * @param {Place} from
 * @returns {Place | undefined}
 */
function nextAmong(places, from) {
  return places.find((place) => compare(place, from) > 0);
}

/**
 * @param {Place[]} places In order.
 * @param {Place} from
 * @returns {Place | undefined}
 */
function previousAmong(places, from) {
  return places.filter((place) => compare(place, from) < 0).pop();
}

/** @returns {Place} What `#step=24` or `#mark=NAME` names, or else where the page opens. */
function placeInAddress() {
  const fields = new URLSearchParams(location.hash.slice(1));
  const mark = run.marks.findIndex(({ name }) => name === fields.get("mark"));
  const step = /^\d+$/.test(fields.get("step") ?? "") ? Number(fields.get("step")) : undefined;
  const isAtMark = mark >= 0 && (step === undefined || step === run.marks[mark].step);
  return isAtMark ? markPlaces[mark] : placeOfStep(step ?? run.opening);
}

/** @param {Place} place */
function putInAddress(place) {
  const fields = new URLSearchParams({ step: String(place.step) });
  if (place.mark !== placeOfStep(place.step).mark) fields.set("mark", run.marks[place.mark].name);
  try {
    history.replaceState(null, "", `#${fields}`);
  } catch {
    // A sandboxed iframe may have no address to change, and the page works without one.
  }
}
