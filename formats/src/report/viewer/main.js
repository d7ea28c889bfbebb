// Holds what the reader has chosen, and keeps every part of the page in step with it.

class Report {
  constructor() {
    /** `cut` is a share of the height, so that it keeps its place as a live run gets lower. */
    this.state = { view: "solid", cut: 1, shells: false, colouring: "object", chosen: null };
    this.chooseAndReveal = (body) => {
      this.choose(body);
      byId("stage").scrollIntoView({ block: "nearest" });
    };
    this.table = new PlacementTable(this.chooseAndReveal);
    const handlers = { choose: (body) => this.choose(body), lost: () => this.withoutWebGl() };
    this.views = { flat: new FlatView(byId("flat"), handlers) };
    try {
      this.views.solid = new SolidView(byId("solid"), handlers);
    } catch (error) {
      console.info(`No 3D view: ${error.message}`);
      this.withoutWebGl();
    }
    this.listen();
  }

  listen() {
    const on = (id, type, handler) => byId(id).addEventListener(type, (event) => handler(event.target));
    on("view-solid", "click", () => this.change({ view: "solid" }));
    on("view-flat", "click", () => this.change({ view: "flat" }));
    on("shells", "change", ({ checked }) => this.change({ shells: checked }));
    on("cut", "input", ({ valueAsNumber }) => this.change({ cut: valueAsNumber }, true));
    on("cut-height", "change", ({ valueAsNumber }) => {
      const share = valueAsNumber / this.scene?.height;
      this.change({ cut: Number.isNaN(share) ? 1 : clamp(share, 0, 1) });
    });
    on("colouring", "change", ({ value }) => {
      this.change({ colouring: value });
      this.showLists();
    });
    on("home", "change", () => {
      this.state.chosen = null;
      this.showScene(this.data);
    });
    on("reset", "click", () => {
      this.views.solid?.camera.reset();
      this.state.cut = 1;
      this.choose(null);
    });
    on("print", "click", () => print());
    on("chosen-close", "click", () => this.choose(null));
    addEventListener("keydown", ({ key }) => key === "Escape" && this.choose(null));
    new ResizeObserver(() => this.change({}, true)).observe(byId("picture"));
    new ResizeObserver(() => this.status && drawChart(byId("chart"), this.status, this.scene)).observe(byId("chart").parentNode);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.change({}));
  }

  withoutWebGl() {
    byId("view-solid").disabled = true;
    byId("view-solid").title = "The 3D view needs WebGL 2";
    this.change({ view: "flat" });
  }

  showScene(data) {
    if (data.name) {
      byId("name").replaceChildren(element("bdi", {}, data.name));
      document.title = `${data.name} · phipack`;
    }
    const isFirst = !this.scene;
    this.data = data;
    this.scene = data.placement && new Scene(data, Number(byId("home").value));
    document.body.classList.toggle("is-empty", !this.scene);
    if (!this.scene) return;
    const { objects, palette, count, smallest, largest, hasShells } = this.scene;
    if (isFirst && (objects.length > 10 * palette.length || (objects.length === 1 && count > 1))) {
      // Colours by object would be confetti, or all the same.
      byId("colouring").value = this.state.colouring = largest > smallest ? "radius" : "height";
    }
    if (this.state.chosen >= count) this.state.chosen = null;
    byId("shells").disabled = !hasShells;
    byId("shells").parentNode.title = hasShells ? "" : "No body has a clearance";
    showGoal(this.scene);
    showHomes(this.scene);
    this.showLists();
    this.change({});
  }

  showStatus(status) {
    this.status = status;
    showFigures(this.scene, status);
    showSummary(this.scene, status);
    showEnsemble(status.ensemble);
    drawChart(byId("chart"), status, this.scene);
  }

  showLists() {
    const { scene, state } = this;
    if (!scene) return;
    showLegend(scene, state);
    showTightest(scene, state, this.chooseAndReveal);
    showChosen(scene, state, this.chooseAndReveal);
    this.table.show(scene, state);
  }

  choose(body) {
    this.change({ chosen: body });
    if (this.scene) showChosen(this.scene, this.state, this.chooseAndReveal);
  }

  change(changes, isMoving = false) {
    const { scene } = this;
    const state = Object.assign(this.state, changes);
    for (const view of ["solid", "flat"]) {
      byId(view).hidden = view !== state.view;
      byId(`view-${view}`).setAttribute("aria-pressed", view === state.view);
    }
    if (!scene) return;
    byId("cut").value = state.cut;
    if (document.activeElement !== byId("cut-height")) {
      byId("cut-height").value = Number((state.cut * scene.height).toPrecision(5));
    }
    this.views[state.view].show(scene, state, isMoving);
  }
}

function start() {
  const [report, data] = [new Report(), JSON.parse(byId("data").textContent)];
  if (!data.scene) return followCoordinator(report, data.needs_token);
  document.querySelector("main").hidden = false;
  report.showScene(data.scene);
  report.showStatus(data.status);
  showPlots(data.plots);
}

start();
