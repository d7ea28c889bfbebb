// The instance and its placement, unpacked from what the program sent.

/** From low to high, for colouring by a number. It darkens steadily, so it also reads in grey. */
const RAMP = [[250, 214, 120], [140, 205, 140], [52, 170, 170], [62, 118, 196], [104, 78, 168]];
const NUMBERS_PER_OBJECT = 7;

function unpack(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  return new Float64Array(bytes.buffer);
}

function alongRamp(share) {
  const place = clamp(share, 0, 1) * (RAMP.length - 1);
  const k = Math.min(Math.floor(place), RAMP.length - 2);
  return RAMP[k].map((from, channel) => Math.round(from + (RAMP[k + 1][channel] - from) * (place - k)));
}

class Scene {
  /** Of several containers it has the one with the number `home`, or else the first. */
  constructor(data, home) {
    Object.assign(this, data.placement);
    this.tolerance = data.tolerance;
    this.palette = data.palette;
    this.minDistance = data.min_distance;
    this.distanceShare = data.distance_share;
    this.hasForms = data.forms.length > 0;
    this.wallDistance = data.wall_distance;
    this.unit = data.unit;
    this.goal = data.goal;
    this.container = new (this.container.is_ball ? Ball : Prism)(this.container);
    this.obstacles = this.obstacles.map((obstacle) => new Prism(obstacle));
    this.sides = this.container.sides;
    this.positions = unpack(data.placement.positions);
    this.count = this.positions.length / 3;
    this.pairs = new Map(data.pair_distances.map(([a, b, distance, share]) => [Scene.pairKey(a, b), { distance, share }]));
    this.readObjects(data);
    this.shown = this.count;
    if (this.loads.length > 0) this.keepOnly(this.loads.find((load) => load.home === home) ?? this.loads[0]);
    this.survey();
  }

  static pairKey(a, b) {
    return `${Math.min(a, b)} ${Math.max(a, b)}`;
  }

  readObjects(data) {
    const sizes = unpack(data.sizes);
    const [faces, names, fixed] = [new Map(data.face_distances), new Map(data.paired), new Set(data.fixed)];
    this.objectOf = new Uint32Array(this.count);
    const forms = new Map(data.forms.map(([index, sizeWords, poses]) => [index, { sizeWords, poses }]));
    let first = 0;
    this.objects = data.ids.map((id, index) => {
      const [count, radius, half, top, bottom, clearance, wall] = sizes.subarray(index * NUMBERS_PER_OBJECT);
      const object = { id, index, first, count, radius, half, top, bottom, clearance, wall };
      object.shape = data.shapes[index];
      object.stands = data.stands[index] ?? "anywhere";
      object.faces = faces.get(index);
      object.names = (names.get(index) ?? []).map((name) => name ?? NaN);
      object.isFixed = fixed.has(index);
      asPlain(object);
      if (forms.has(index)) {
        const { sizeWords, poses: [given, turned] } = forms.get(index);
        Object.assign(asPosed(object, given), { sizeWords, twin: turned && asPosed(Object.create(object), turned) });
      }
      object.shell = Math.max(clearance, this.minDistance / 2, this.distanceShare * object.diameter);
      this.objectOf.fill(index, first, (first += count));
      return object;
    });
  }

  keepOnly(load) {
    const bodies = [...this.homes.keys()].filter((body) => this.homes[body] === load.home);
    this.positions = Float64Array.from(bodies.flatMap((body) => this.position(body)));
    this.turned = bodies.map((body) => this.turned[body]);
    this.links = this.links.map((ends) => ends.map((body) => bodies.indexOf(body))).filter((ends) => !ends.includes(-1));
    this.copies = bodies.map((body) => this.copies[body]);
    this.objectOf = Uint32Array.from(bodies, (body) => this.objectOf[body]);
    this.objects.forEach((object) => (object.count = 0));
    this.objectOf.forEach((index) => this.objects[index].count++);
    this.objects.reduce((first, object) => (object.first = first) + object.count, 0);
    Object.assign(this, { count: bodies.length, tightest: load.tightest, home: load.home });
  }

  survey() {
    const ranges = [this.container.range(0), this.container.range(1), [0, this.height]];
    [this.low, this.high] = [0, 1].map((end) => ranges.map((range) => range[end]));
    this.span = this.high.map((high, axis) => high - this.low[axis]);
    this.centre = this.low.map((low, axis) => low + this.span[axis] / 2);
    this.extent = Math.hypot(...this.span) / 2;
    const radii = this.objects.map((object) => object.breadth).sort((a, b) => a - b);
    [this.smallest, this.largest] = [radii[0], radii.at(-1)];
    // Weighted by area, since the large bodies fill most of the picture.
    const moment = (power) => this.objects.reduce((sum, o) => sum + o.count * o.breadth ** power, 0);
    this.typicalRadius = moment(3) / moment(2) || this.largest;
    this.hasShells = this.objects.some((object) => object.shell > 0);
  }

  /** As it is turned. */
  object(body) {
    const object = this.objects[this.objectOf[body]];
    return this.turned.length > 0 && this.turned[body] ? object.twin : object;
  }

  /** That of the room that it takes. */
  position(body) {
    return [this.positions[3 * body], this.positions[3 * body + 1], this.positions[3 * body + 2]];
  }

  /** The one that files give. */
  givenPosition(body) {
    const [x, y, z] = this.position(body);
    return [x, y, z + this.object(body).lift];
  }

  /** The middle of its form's straight part. */
  middle(body) {
    const { centre } = this.object(body);
    return this.position(body).map((value, axis) => value + centre[axis]);
  }

  name(body) {
    const object = this.object(body);
    const copy = this.copies?.[body] ?? (object.count === 1 ? 0 : body - object.first + 1);
    return copy ? `${object.id}#${copy}` : object.id;
  }

  /** A length with the instance's unit, if it has one. */
  withUnit(text) {
    return this.unit ? `${text} ${this.unit}` : text;
  }

  /** A point in the space of the shaders, whose 32-bit numbers could not hold a distant origin. */
  scaled(point) {
    return point.map((value, axis) => (value - this.centre[axis]) / this.extent);
  }

  /** The least and the greatest value that a way of colouring tells apart. */
  colourRange(colouring) {
    return colouring === "radius" ? [this.smallest, this.largest] : [0, this.height];
  }

  objectColour(index) {
    return this.palette[index % this.palette.length];
  }

  colour(body, colouring) {
    if (colouring === "object") return this.objectColour(this.objectOf[body]);
    const [least, most] = this.colourRange(colouring);
    const value = colouring === "radius" ? this.object(body).breadth : this.positions[3 * body + 2] + this.object(body).lift;
    return alongRamp(most > least ? (value - least) / (most - least) : 0.5);
  }
}
