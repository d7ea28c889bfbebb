// The figures and lists around the picture.

const STOP_REASONS = {
  lower_bound: "met the lower bound",
  all_placed: "every body is in",
  full: "no more can fit",
  max_mass: "no more mass is allowed",
  target: "reached the target",
  evaluations: "limit on evaluations",
  converged: "converged",
  time: "time limit",
  interrupted: "interrupted",
  no_workers: "no worker came",
};

function showTerms(list, terms) {
  const entry = ([term, value, remark]) =>
    element("div", {}, element("dt", {}, term), element("dd", {}, value, remark ? element("small", {}, remark) : ""));
  list.replaceChildren(...terms.filter(Boolean).map(entry));
}

const capitalised = (word) => word[0].toUpperCase() + word.slice(1);

/** What depends on the goal and the unit, outside the figures. */
function showGoal(scene) {
  const lines = [scene.fits && ["Does it all fit? ", capitalised(scene.fits)], scene.left_out && ["Left out: ", scene.left_out]];
  if (scene.containers) lines.push(["Containers: ", scene.containers]);
  if (scene.shown < scene.placed) lines.push(["Shown: ", `the ${whole(scene.shown)} bodies in one corner, of ${whole(scene.placed)}; placements.csv has them all`]);
  const line = ([label, text]) => element("p", {}, element("b", {}, label), element("bdi", {}, `${text}.`));
  byId("fits").replaceChildren(...lines.filter(Boolean).map(line));
  byId("fits").hidden = !lines.some(Boolean);
  byId("chart-title").textContent = `${scene.goal === "volume" ? "Per cent of the volume" : capitalised(scene.goal)}${scene.fits ? " loaded" : ""} against time`;
  byId("length-title").textContent = scene.objects.some((object) => object.shape === "box") ? "Length, or L × W × H" : "Length";
  document.querySelectorAll(".unit").forEach((note) => (note.textContent = scene.unit ? `in ${scene.unit}` : ""));
}

/** The choice among the containers of an order. */
function showHomes({ loads, home }) {
  byId("home").parentNode.hidden = loads.length === 0;
  byId("home").replaceChildren(...loads.map((load) => element("option", { value: load.home, title: load.words }, `${load.home + 1} of ${loads.length}`)));
  byId("home").value = home;
}

function showFigures(scene, status) {
  const { fleet, lower_bound: bound } = status;
  const [goal, isFill] = [scene?.goal ?? "height", Boolean(scene?.fits)];
  const size = (value, digits) => (scene && goal !== "scale" ? scene.withUnit(figure(value, digits)) : figure(value, digits));
  const above = scene && bound > 0 && `${goal} is ${figure(100 * Math.max(scene.measure / bound - 1, 0), 3)} % above`;
  const isWaiting = fleet?.waiting_seconds != null && !status.stopped;
  showTerms(byId("figures"), [
    isFill ? ["Bodies in", whole(scene.placed)] : [capitalised(goal), scene ? size(scene.measure, 7) : "–"],
    scene?.link_length != null && ["Link length", scene.withUnit(figure(scene.link_length)),
      isFill && scene.least_link_length > 0 && `the lower bound is ${figure(scene.least_link_length, 4)}`],
    ["Density", scene ? `${(100 * scene.density).toFixed(2)} %` : "–"],
    goal === "value" && ["Value", figure(scene.measure)],
    isFill ? ["Height", scene.withUnit(figure(scene.height))] : ["Lower bound", size(bound), above],
    fleet && (isWaiting
      ? ["Workers", "none", `waiting for ${duration(fleet.waiting_seconds)}; nothing is computed`]
      : ["Workers", whole(fleet.workers), counted(fleet.threads, "thread", "threads")]),
    fleet?.busy_share != null && !isWaiting && ["Busy", `${whole(Math.round(100 * fleet.busy_share))}%`,
      fleet.useful_threads != null && fleet.threads >= fleet.useful_threads
        ? `more than ${counted(fleet.useful_threads, "thread", "threads")} would hardly help`
        : "of the last minute"],
    fleet && ["Rate", figure(fleet.tasks_per_second, 3), "tasks a second"],
    !fleet && scene && !isFill && ["Bodies", whole(scene.placed), `of ${counted(scene.objects.length, "object", "objects")}`],
  ]);
}

function showSummary(scene, status) {
  const stopped = STOP_REASONS[status.stopped?.replace("-", "_")] ?? status.stopped;
  const run = status.method && [
    ["Method", status.method],
    ["Seed", status.seed],
    ["Evaluations", whole(status.evaluations)],
    ["Time", duration(status.seconds)],
    ["Stopped", stopped ?? "not yet"],
  ];
  const problem = scene && [
    !scene.fits && [`${capitalised(scene.goal)}, every digit`, String(scene.measure)],
    ["Container", scene.container_words],
    ["Bodies", whole(scene.placed)],
    ...scene.texture.map(([name, words]) => [capitalised(name), words]),
    ["Checked to within", scene.withUnit(figure(scene.tolerance, 2))],
  ];
  showTerms(byId("summary"), [...(problem || []), ...(run || [])]);
}

function showEnsemble(rows) {
  byId("ensemble").parentNode.hidden = !rows;
  showTerms(byId("ensemble"), (rows ?? []).map(([name, words]) => [capitalised(name.trim()), words]));
}

function swatch(rgb) {
  return element("i", { class: "swatch", style: `background: ${cssColour(rgb)}` });
}

/** A body's name as a button that chooses it. */
function bodyButton(scene, state, body, choose) {
  const label = element("bdi", {}, scene.name(body));
  return element("button", { class: "name", onclick: () => choose(body) }, swatch(scene.colour(body, state.colouring)), label);
}

const numberCell = (text) => element("td", { class: "number" }, text);

/** The cells of a gap: what it is to, its length, and what the instance asks for. */
function gapCells(scene, state, gap, choose) {
  const length = (value) => (Math.abs(value) <= scene.tolerance ? "0" : figure(value, 5));
  const other = gap.other === null ? element("span", { class: "face" }, gap.name) : bodyButton(scene, state, gap.other, choose);
  return [element("td", {}, other), ...[gap.distance, gap.required, gap.distance - gap.required].map(length).map(numberCell)];
}

function showTightest(scene, state, choose) {
  const row = (gap) =>
    element("tr", {}, element("td", {}, bodyButton(scene, state, gap.body, choose)), ...gapCells(scene, state, gap, choose));
  byId("tightest").replaceChildren(...scene.tightest.map(row));
}

function showChosen(scene, state, choose) {
  const body = state.chosen;
  byId("chosen").hidden = body === null;
  if (body === null) return;
  const object = scene.object(body);
  const [{ form }, hasCaps] = [object, object.shape === "spherocylinder"];
  const sizes = [
    shapeWords(object),
    object.isPlain ? `radius ${figure(form.radius)}` : object.sizeWords.replace(", lying", ""),
    object.isPlain && form.half > 0 && `length ${figure(2 * form.half)}`,
    hasCaps && `caps ${figure(form.top)} and ${figure(form.bottom)}`,
    object.clearance > 0 && `clearance ${figure(object.clearance)}`,
    scene.unit && `in ${scene.unit}`,
    object.isFixed && "fixed in its place",
  ];
  byId("chosen-name").replaceChildren(swatch(scene.colour(body, state.colouring)), element("bdi", {}, scene.name(body)));
  byId("chosen-shape").textContent = sizes.filter(Boolean).join(", ");
  showTerms(byId("chosen-position"), scene.givenPosition(body).map((value, axis) => ["xyz"[axis], coordinate(value, scene.typicalRadius)]));
  const row = (gap) => element("tr", {}, ...gapCells(scene, state, gap, choose).slice(0, 3));
  byId("chosen-gaps").replaceChildren(...nearestGaps(scene, body).map(row));
}

function showLegend(scene, state) {
  const entry = (...parts) => element("li", {}, ...parts);
  const named = ({ id, index, count }) =>
    entry(swatch(scene.objectColour(index)), element("bdi", {}, id), count !== 1 ? element("small", {}, `× ${whole(count)}`) : "");
  if (state.colouring === "object") {
    // With more objects than colours, a key would mislead.
    const hasKey = scene.objects.length <= scene.palette.length;
    return byId("legend").replaceChildren(...(hasKey ? scene.objects.filter((object) => object.count > 0 || scene.loads.length === 0).map(named) : []));
  }
  const [least, most] = scene.colourRange(state.colouring).map((value) => figure(value, 4));
  const bar = element("i", { class: "ramp", style: `background: linear-gradient(90deg, ${RAMP.map(cssColour)})` });
  byId("legend").replaceChildren(entry(least, bar, most));
}
