// Which panes show at a width. Those that share a box take turns, as tabs.

/** The widths, in pixels, from which there are two columns and three. */
const TWO_COLUMNS = 560;
const THREE_COLUMNS = 1100;

/** @typedef {{panes: Pane[], shown: Pane, element: HTMLElement, tabs: HTMLElement[], aside: HTMLElement}} Box */

class Layout {
  /**
   * @param {(step: number) => void} goTo
   * @param {() => void} redraw
   */
  constructor(goTo, redraw) {
    this.redraw = redraw;
    this.listings = run.listings.map(listingPane);
    this.stack = stackPane();
    const panels = run.panels.map(machinePane);
    /** @param {number} index */
    const isEverFilled = (index) =>
      scenes.some((scene) => /** @type {Panel} */ (part(scene.panels[index])).rows.length > 0);
    this.drawings = panels.filter((_, index) => run.panels[index].isProminent);
    this.others = panels.filter((_, index) => !run.panels[index].isProminent && isEverFilled(index));
    if (run.calls.length > 1) this.others.unshift(callsPane(goTo));
    this.outputs = run.output || scenes[scenes.length - 1].read ? [outputPane()] : [];
    /** @type {Box[]} */
    this.boxes = [];
    this.columnCount = 0;
    /** The pane that was last asked for, by the reader or by a mark. */
    this.chosen = "";
    /** The pane that a mark has zoomed. */
    this.spokenOf = "";
  }

  /**
   * @param {number} columnCount
   * @returns {Pane[][][]} The panes of each box of each column.
   */
  plan(columnCount) {
    const { listings, stack, drawings, others, outputs } = this;
    if (columnCount === 1) {
      // What changes with each cycle of microcode is in its drawing.
      const state = listings.length > 1 ? [...drawings, stack] : [stack, ...drawings];
      return [[listings, [...state, ...others], outputs]];
    }
    if (columnCount === 2) {
      const eachListing = listings.map((pane) => [pane]);
      return [eachListing, [[stack, ...others], drawings, outputs]];
    }
    const [source, ...programs] = listings;
    // A drawing needs most of a column.
    if (drawings.length > 0) return [[[source]], [programs, [stack, ...others]], [drawings, outputs]];
    return [[[source]], [programs, [stack]], [others, outputs]];
  }

  /** Builds the boxes again if the width calls for other ones. */
  arrange() {
    const hasThird = this.drawings.length + this.others.length > 0;
    let columnCount = innerWidth >= TWO_COLUMNS ? 2 : 1;
    if (innerWidth >= THREE_COLUMNS && hasThird) columnCount = 3;
    if (columnCount === this.columnCount) return;
    this.columnCount = columnCount;
    this.boxes = [];
    const columns = this.plan(columnCount).map((groups) => {
      const boxes = groups.filter((panes) => panes.length > 0).map((panes) => this.boxOf(panes));
      this.boxes.push(...boxes);
      return make("div", "column", ...boxes.map((box) => box.element));
    });
    byId("panes").replaceChildren(...columns);
    this.choose(this.chosen);
  }

  /**
   * @param {Pane[]} panes
   * @returns {Box}
   */
  boxOf(panes) {
    const tabs = panes.map((pane) => {
      const tab = make("button", "", pane.title);
      tab.addEventListener("click", () => {
        this.choose(pane.name);
        this.redraw();
      });
      pane.element.id = `pane-${pane.name}`;
      return tab;
    });
    const aside = make("span", "aside");
    const contents = panes.map((pane) => pane.element);
    const element = make("section", "box", make("div", "tabs", ...tabs, aside), ...contents);
    element.dataset.first = panes[0].name;
    return { panes, shown: panes[0], element, tabs, aside };
  }

  /**
   * Brings a pane to the front of its box.
   * @param {string} name
   */
  choose(name) {
    this.chosen = name;
    for (const box of this.boxes) {
      box.shown = box.panes.find((pane) => pane.name === name) ?? box.shown;
    }
  }

  /**
   * Shows what the lecturer was looking at.
   * @param {View} view
   */
  adopt(view) {
    for (const box of this.boxes) box.shown = box.panes[0];
    if (view.showsCalls) this.choose("tree");
    if (view.pane !== "source" || !view.showsCalls) this.choose(view.pane);
    this.spokenOf = view.isZoomed ? view.pane : "";
    document.body.classList.toggle("folds-preambles", view.foldsPreambles);
  }

  /** @param {Moment} moment */
  draw(moment) {
    for (const { panes, shown, element, tabs } of this.boxes) {
      panes.forEach((pane, index) => {
        pane.element.hidden = pane !== shown;
        tabs[index].setAttribute("aria-pressed", String(pane === shown));
      });
      element.classList.toggle("spoken-of", shown.name === this.spokenOf);
    }
    // The output comes last in the page and first here, as the others fit into what it leaves.
    for (const { shown, aside } of [...this.boxes].reverse()) {
      aside.textContent = shown.draw(moment);
    }
  }
}
