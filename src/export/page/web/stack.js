// The stack, with the newest cell on top. A frame folds to one line with its waiting values.

/** How many working values a folded frame shows. */
const WAITING_VALUES = 4;

/** The running frame stays open while this many frames are in view. */
const FEWEST_FRAMES = 3;

/** The bounds, in characters, of the column of values. */
const NARROWEST_VALUE = 3;
const WIDEST_VALUE = 12;

/**
 * @param {Cell} cell
 * @returns {HTMLElement}
 */
function datumOf(cell) {
  const datum = make("span", "datum", cell.value);
  datum.classList.toggle("taken", Boolean(cell.isTaken));
  datum.classList.toggle("written", Boolean(cell.isWritten));
  datum.title = [cell.isWritten && "just written", cell.isTaken && "used next"].filter(Boolean).join(", ");
  return datum;
}

/**
 * @param {Cell} cell
 * @returns {HTMLElement}
 */
function cellOf(cell) {
  const name = make("b", "", cell.name ? `${cell.name} ` : "");
  return make(
    "div",
    "cell",
    make("span", "value", datumOf(cell)),
    make("span", "remark", name, make("span", "faint", cell.note ?? "")),
    make("span", "pointers", cell.pointers ?? ""),
  );
}

/**
 * @param {Section} section
 * @returns {HTMLElement}
 */
function sectionOf(section) {
  const rows = section.cells.map((cell) => cellOf(part(cell)));
  if (section.more || rows.length === 0) {
    const words = section.more ? `… ${grouped(section.more)} more` : "empty";
    rows.push(make("div", "cell", make("span", "value faint", make("span", "datum", words))));
  }
  const label = make("span", "section-label", section.label);
  return make("div", `section ${section.kind}`, label, make("div", "cells", ...rows));
}

/**
 * @param {Section[]} sections
 * @returns {HTMLElement} "[… 3 4 5]", or nothing if there are no working values.
 */
function waitingValues(sections) {
  const cells = sections.filter(({ kind }) => kind === "wstack").flatMap((section) => section.cells);
  const element = make("span", "waiting");
  for (const cell of cells.slice(0, WAITING_VALUES).reverse()) {
    const opening = cells.length > WAITING_VALUES ? "[… " : "[";
    element.append(element.hasChildNodes() ? " " : opening, datumOf(part(cell)));
  }
  if (cells.length > 0) element.append("]");
  return element;
}

/**
 * @param {Frame} frame
 * @returns {HTMLDetailsElement}
 */
function frameOf(frame) {
  /** @type {Section[]} */
  const sections = frame.sections.map((section) => part(section));
  const place = make("span", "place", frame.place ? `at ${frame.place}` : "");
  const heading = make("summary", "", make("b", "", frame.heading), waitingValues(sections), place);
  const element = document.createElement("details");
  element.className = "frame";
  element.open = true;
  element.append(heading, ...sections.map(sectionOf));
  return element;
}

/**
 * Folds frames from the outermost in, until all of them are in view.
 * @param {HTMLElement} pane
 * @param {HTMLDetailsElement[]} frames Innermost first.
 */
function foldToFit(pane, frames) {
  const [running, ...callers] = frames;
  /** @param {HTMLElement} frame */
  const isInView = (frame) => frame.offsetTop + frame.offsetHeight <= pane.clientHeight;
  for (const caller of [...callers].reverse()) {
    if (isInView(frames[frames.length - 1])) return;
    caller.open = false;
  }
  const needed = frames[Math.min(frames.length, FEWEST_FRAMES) - 1];
  if (callers.length === 0 || isInView(needed)) return;
  running.classList.add("folds-preambles");
  running.querySelector("summary")?.addEventListener("click", () => running.classList.remove("folds-preambles"));
  running.open = isInView(needed);
}

/** @returns {Pane} */
function stackPane() {
  const element = paneElement("stack");
  return {
    name: "stack",
    title: "Stack",
    element,
    draw({ scene }) {
      const frames = scene.frames.map((frame) => frameOf(part(frame)));
      element.replaceChildren(...frames);
      const leftOut = scene.depth - frames.length;
      if (leftOut > 0) {
        frames[frames.length - 1].before(make("div", "row faint", `… ${count(leftOut, "more frame")}`));
      }
      let widest = NARROWEST_VALUE;
      for (const datum of element.querySelectorAll(".value .datum")) {
        widest = Math.max(widest, datum.textContent?.length ?? 0);
      }
      element.style.setProperty("--value-width", String(Math.min(widest, WIDEST_VALUE)));
      foldToFit(element, frames);
      element.scrollTop = 0;
      return count(scene.depth, "frame");
    },
  };
}
