// The panes other than the stack.

/**
 * What a pane is to show.
 * @typedef {{step: number, scene: Scene, isAsking: boolean}} Moment
 */

/**
 * @typedef {object} Pane
 * @property {string} name
 * @property {string} title
 * @property {HTMLElement} element
 * @property {(moment: Moment) => string} draw Returns what to say beside its title.
 */

/**
 * @param {string} classes
 * @param {...Node} children
 * @returns {HTMLElement}
 */
function paneElement(classes, ...children) {
  const element = make("div", `pane ${classes}`, ...children);
  element.tabIndex = 0;
  return element;
}

/**
 * @param {string} classes
 * @param {Span[]} spans
 * @returns {HTMLElement}
 */
function rowOf(classes, spans) {
  const pieces = spans.map(([style, text]) => (style ? make("span", style, text) : text));
  return make("div", `row ${classes}`, ...pieces);
}

/**
 * Scrolls a pane only when it has to. `scrollIntoView` would move the page around an iframe too.
 * @param {HTMLElement} pane
 * @param {HTMLElement | undefined} row
 */
function keepInView(pane, row) {
  if (!row) return;
  const spare = Math.max(pane.clientHeight - row.offsetHeight, 0);
  const margin = Math.min(spare / 3, 3 * row.offsetHeight);
  const place = row.offsetTop - pane.scrollTop;
  if (place < -row.offsetHeight || place > pane.clientHeight) {
    pane.scrollTop = row.offsetTop - spare / 2;
  } else if (place < margin) {
    pane.scrollTop = row.offsetTop - margin;
  } else if (place > spare - margin) {
    pane.scrollTop = row.offsetTop - (spare - margin);
  }
}

/**
 * @param {Listing} listing
 * @param {number} index
 * @returns {Pane}
 */
function listingPane(listing, index) {
  const container = make("div", "rows");
  /** @type {Map<number | null, HTMLElement>} */
  const rows = new Map();
  for (const { number, spans } of listing.lines) {
    const row = rowOf("line", spans);
    row.dataset.number = String(number);
    rows.set(number, row);
    container.append(row);
    container.style.setProperty("--digits", String(String(number).length));
  }
  const element = paneElement("", container);
  return {
    name: index === 0 ? "source" : "program",
    title: listing.title,
    element,
    draw({ scene }) {
      for (const row of container.querySelectorAll(".here, .just-run")) {
        row.classList.remove("here", "just-run");
      }
      const next = rows.get(scene.lines[index]);
      const justRun = index === 0 ? rows.get(scene.justRun) : undefined;
      next?.classList.add("here");
      if (justRun !== next) justRun?.classList.add("just-run");
      keepInView(element, next ?? justRun);
      return listing.file;
    },
  };
}

/** @returns {Pane} */
function outputPane() {
  const element = paneElement("output");
  return {
    name: "output",
    title: "Output",
    element,
    draw({ scene }) {
      const text = run.output.slice(0, scene.printed);
      if (text !== element.textContent) {
        element.textContent = text;
        element.scrollTop = element.scrollHeight;
      }
      if (scene.read) return `read ${scene.read}`;
      return text ? "" : "nothing yet";
    },
  };
}

/**
 * One of the machine's own: a heap, a table or a drawing.
 * @param {Run["panels"][number]} info
 * @param {number} index
 * @returns {Pane}
 */
function machinePane({ title, isProminent }, index) {
  const element = paneElement(isProminent ? "drawing" : "");
  return {
    name: title.toLowerCase(),
    title,
    element,
    draw({ scene }) {
      /** @type {Panel} */
      const panel = part(scene.panels[index]);
      const rows = panel.rows.map((row) => rowOf("", part(row)));
      element.replaceChildren(make("div", "rows", ...rows));
      if (panel.focus !== undefined) keepInView(element, rows[panel.focus]);
      return rows.length > 0 ? "" : "empty";
    },
  };
}

/**
 * @param {(step: number) => void} goTo
 * @returns {Pane}
 */
function callsPane(goTo) {
  const rows = run.calls.map((call) => {
    const guide = make("span", "guide");
    guide.style.setProperty("--depth", String(call.depth));
    const result = make("span", "result", call.result ? ` → ${call.result}` : "");
    const row = make("div", "row call", guide, call.text, result);
    row.addEventListener("click", () => {
      // A click that ends a selection of text is not meant as a jump.
      if (getSelection()?.isCollapsed) goTo(call.step);
    });
    return row;
  });
  const element = paneElement("", make("div", "rows", ...rows));
  return {
    name: "tree",
    title: "Call tree",
    element,
    draw({ step }) {
      let innermost = rows[0];
      run.calls.forEach((call, index) => {
        const hasReturned = call.end !== undefined && call.end <= step;
        const isUnderWay = call.step <= step && !hasReturned;
        rows[index].classList.toggle("returned", hasReturned);
        rows[index].classList.toggle("under-way", isUnderWay);
        rows[index].classList.remove("here");
        if (isUnderWay) innermost = rows[index];
      });
      innermost.classList.add("here");
      keepInView(element, innermost);
      return "";
    },
  };
}
