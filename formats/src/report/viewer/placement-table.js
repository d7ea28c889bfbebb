// The table of positions. It shows a page at a time, so it is as quick for any number of bodies.

const PAGE_ROWS = 50;
/** Paper has no buttons, so it gets this many rows, which is about a hundred sheets. */
const PRINTED_ROWS = 5000;

class PlacementTable {
  constructor(choose) {
    Object.assign(this, { choose, page: 0, rows: PAGE_ROWS });
    const turnTo = (page) => {
      this.page = page;
      this.show(this.scene, this.state);
    };
    byId("search").addEventListener("input", () => turnTo(0));
    byId("previous").addEventListener("click", () => turnTo(this.page - 1));
    byId("next").addEventListener("click", () => turnTo(this.page + 1));
    for (const [type, rows] of [["beforeprint", PRINTED_ROWS], ["afterprint", PAGE_ROWS]]) {
      addEventListener(type, () => {
        this.rows = rows;
        turnTo(0);
      });
    }
  }

  show(scene, state) {
    if (!scene) return;
    Object.assign(this, { scene, state });
    const wanted = byId("search").value.trim().toLowerCase();
    const bodies = [...Array(scene.count).keys()].filter((body) => !wanted || scene.name(body).toLowerCase().includes(wanted));
    const pages = Math.max(Math.ceil(bodies.length / this.rows), 1);
    this.page = clamp(this.page, 0, pages - 1);
    const start = this.page * this.rows;
    const shown = bodies.slice(start, start + this.rows);
    byId("placements").replaceChildren(...shown.map((body) => this.row(body)));
    byId("page").textContent = shown.length
      ? `${whole(start + 1)}–${whole(start + shown.length)} of ${whole(bodies.length)}`
      : "No body has that name";
    byId("previous").disabled = this.page === 0;
    byId("next").disabled = this.page === pages - 1;
  }

  row(body) {
    const { scene, state } = this;
    const object = scene.object(body);
    const position = scene.givenPosition(body).map((value) => coordinate(value, scene.typicalRadius));
    const [radius, length, clearance] = [object.form.radius, 2 * object.form.half, object.clearance].map((value) => figure(value, 5));
    const sizes = object.shape === "box" ? ["–", object.sizeWords, clearance] : [radius, length, clearance];
    return element(
      "tr",
      {},
      element("td", {}, bodyButton(scene, state, body, this.choose)),
      ...position.map(numberCell),
      element("td", { class: "face" }, shapeWords(object)),
      ...sizes.map(numberCell),
    );
  }
}
