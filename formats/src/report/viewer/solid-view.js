// The 3D view. While anything moves it draws coarse drafts, and at rest one fine picture.

/** A draft should take about this many milliseconds, and the fine picture at most the second. */
const [DRAFT_TIME, FINE_TIME] = [30, 2500];
const REST_TIME = 160;
const MOST_PIXELS = 8e6;

class SolidView {
  /** Throws where WebGL 2 is missing or does not work. */
  constructor(root, { choose, lost }) {
    const canvas = root.querySelector("canvas");
    const gl = canvas.getContext("webgl2", { antialias: false, depth: false, preserveDrawingBuffer: true });
    if (!gl) throw new Error("this browser has no WebGL 2");
    Object.assign(this, { root, renderer: new Renderer(gl), camera: new Camera(), draftDensity: 0.7 });
    canvas.addEventListener("webglcontextlost", lost);
    followGestures(canvas, this.camera, {
      moved: () => this.show(this.scene, this.state),
      clicked: ([x, y]) => this.renderer.layers && choose(this.renderer.bodyAt(x / root.clientWidth, y / root.clientHeight)),
    });
  }

  /** `isMoving` is false for a single change, which then needs no draft unless drawing is slow. */
  show(scene, state, isMoving = true) {
    Object.assign(this, { scene, state });
    this.root.setAttribute("aria-busy", "true");
    clearTimeout(this.timer);
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => {
      if (!isMoving && this.fineTime < 100) return this.drawFine();
      this.drawDraft();
      this.timer = setTimeout(() => this.drawFine(), REST_TIME);
    });
  }

  drawDraft() {
    const time = this.draw(this.draftDensity, true);
    this.timePerDensity = time / this.draftDensity ** 2;
    if (time > 1.5 * DRAFT_TIME) this.draftDensity = Math.max(this.draftDensity * 0.8, 0.35);
    else if (time < DRAFT_TIME / 2) this.draftDensity = Math.min(this.draftDensity * 1.25, 2);
  }

  /** Twice the screen's own pixels smooths the edges, where there is time for it. */
  drawFine() {
    const [width, height] = [this.root.clientWidth, this.root.clientHeight];
    const affordable = FINE_TIME / this.timePerDensity > 4 ? Math.max(devicePixelRatio, 2) : 1;
    this.fineTime = this.draw(Math.min(affordable, Math.sqrt(MOST_PIXELS / (width * height))), false);
    this.root.setAttribute("aria-busy", "false");
  }

  draw(density, isDraft) {
    const { root, renderer, camera, scene, state } = this;
    if (!scene || !root.clientWidth) return 0;
    renderer.load(scene, state.colouring);
    camera.frame(scene, root.clientWidth, root.clientHeight);
    const start = performance.now();
    renderer.draw(camera, state, density, isDraft);
    renderer.bodyAt(0.5, 0.5);
    drawOverlay(root.querySelector("svg"), scene, camera, state);
    return performance.now() - start;
  }
}
