// The lesson's questions. Answers are judged by the rules of `Prediction::judge`.

/** A real that is typed with fewer decimals than this has to be exact. */
const FEWEST_ROUNDED_DECIMALS = 2;

/** @typedef {{typed: string, isRight: boolean, isFirstTry: boolean}} Guess */

/**
 * @param {string} typed
 * @returns {number | null}
 */
function finiteNumber(typed) {
  const isDecimal = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(typed);
  return isDecimal && Number.isFinite(Number(typed)) ? Number(typed) : null;
}

/**
 * @param {string} typed
 * @param {bigint} value
 * @param {number} bits Of the machine's word.
 * @returns {boolean | null}
 */
function isInteger(typed, value, bits) {
  const character = /^'(.)'$/u.exec(typed);
  if (character) return character[1].codePointAt(0) === Number(value);
  if (/^0x[\da-f]+$/i.test(typed)) {
    return [64, bits].some((width) => BigInt(typed) === BigInt.asUintN(width, value));
  }
  const number = finiteNumber(typed);
  return number === null ? null : number === Number(value);
}

/**
 * @param {string} typed
 * @param {number | null} value Null if it is not finite.
 * @returns {boolean | null}
 */
function isReal(typed, value) {
  const number = finiteNumber(typed);
  if (number === null) return null;
  const decimals = /\.(\d*)$/.exec(typed)?.[1].length ?? 0;
  if (value === null || decimals < FEWEST_ROUNDED_DECIMALS) return number === value;
  // Just short of a unit in the last place, so that 2.01 doesn't pass for 2.
  return Math.abs(number - value) <= 0.999 / 10 ** decimals;
}

/**
 * @param {string} typed
 * @param {Solution} solution
 * @returns {boolean | null} Null if it is not the kind of thing that is asked for.
 */
function judge(typed, solution) {
  const number = typed.replaceAll("−", "-");
  switch (solution.kind) {
    case "integer":
      return isInteger(number, BigInt(solution.value), solution.bits);
    case "real":
      return number.toLowerCase() === solution.text.toLowerCase() || isReal(number, solution.value);
    case "text":
      return typed === "" ? null : solution.value === typed || solution.value === `"${typed}"`;
    case "branch":
      if (/^(y|yes|true)$/i.test(typed)) return solution.value;
      return /^(n|no|false)$/i.test(typed) ? !solution.value : null;
  }
}

class Quiz {
  constructor() {
    /**
     * Whether the first try was right, by the question's step.
     * @type {Map<number, boolean>}
     */
    this.firstTries = new Map();
    /**
     * The answer that led to the present step, if one did.
     * @type {Guess | null}
     */
    this.guess = null;
  }

  /**
   * @param {number} step
   * @param {string} typed
   * @returns {Guess | null} Null if it can't be read, which is no try.
   */
  answer(step, typed) {
    const isRight = judge(typed, run.questions[step].solution);
    if (isRight === null) return null;
    const isFirstTry = !this.firstTries.has(step);
    if (isFirstTry) this.firstTries.set(step, isRight);
    return { typed, isRight, isFirstTry };
  }

  /**
   * Shows how the question of the step before came out.
   * @param {number} step
   */
  drawVerdict(step) {
    const element = byId("verdict");
    const question = run.questions[step - 1];
    element.hidden = !question;
    if (!question) return;
    const { guess } = this;
    let verdict = `The answer is ${question.answer}.`;
    element.className = "";
    if (guess) {
      verdict = guess.isRight ? `Right: ${question.answer}.` : `Wrong: it is ${question.answer}, not ${guess.typed}.`;
      element.className = guess.isRight ? "right" : "wrong";
    }
    const aside = guess && !guess.isFirstTry ? " (only a first try counts)" : "";
    element.replaceChildren(make("b", "", verdict), ` ${question.reason}${aside}`);
  }

  /** @returns {string} Empty if no question has been answered. */
  score() {
    const tries = [...this.firstTries.values()];
    if (tries.length === 0) return "";
    return `Score: ${tries.filter(Boolean).length} of ${tries.length} right at the first try.`;
  }
}
