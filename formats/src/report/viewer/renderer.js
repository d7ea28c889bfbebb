// Draws the scene in three passes: what each pixel shows, then light, then the clear shells.

/** More than any prism has. */
const FACES_PER_PRISM = 512;

/** What part.glsl takes for a box, in the place of an axis. */
const BOX = 3;

const gridStep = (scene) => roundStep(Math.max(...scene.span) / 12);

function themeVector(name) {
  return themeColour(name).match(/[0-9a-f]{2}/gi).map((byte) => parseInt(byte, 16) / 255);
}

class Renderer {
  constructor(gl) {
    this.gl = gl;
    this.programs = {
      body: new Program(gl, ["body.vert"], ["ray.glsl", "body.frag"]),
      shell: new Program(gl, ["body.vert"], ["ray.glsl", "shell.frag"]),
      face: new Program(gl, ["face.vert"], ["face.frag"]),
      light: new Program(gl, ["light.vert"], ["light.frag"]),
    };
    this.bodies = new Records(gl, [4, 4, 3], { perInstance: true });
    this.parts = new Records(gl, [4, 4, 4, 4], { perInstance: true });
    this.faces = new Records(gl, [3, 4], { perInstance: false });
  }

  load(scene, colouring) {
    if (scene === this.scene && colouring === this.colouring) return;
    Object.assign(this, { scene, colouring });
    this.bodies.load(scene.count, (body) => {
      const { radius, half, top, bottom, shell, isPlain } = scene.object(body);
      if (!isPlain) return [];
      return [
        ...scene.scaled(scene.position(body)), radius / scene.extent,
        half / radius, top / radius, bottom / radius, shell / radius,
        ...scene.colour(body, colouring).map((byte) => byte / 255),
      ];
    });
    const parts = scene.hasForms ? [...Array(scene.count).keys()].flatMap((body) => Renderer.parts(scene, body, colouring)) : [];
    this.parts.load(parts.length, (k) => parts[k]);
    if (scene.hasForms) {
      this.programs.bodyParts ??= new Program(this.gl, ["part.vert"], ["part.glsl", "ray.glsl", "body.frag"]);
      this.programs.shellParts ??= new Program(this.gl, ["part.vert"], ["part.glsl", "ray.glsl", "shell.frag"]);
    }
    const [obstacles, plinths] = [false, true].map((isPlinth) => scene.obstacles.filter((prism) => prism.is_plinth === isPlinth));
    this.firstPlinth = (1 + obstacles.length) * FACES_PER_PRISM;
    const vertices = [scene.container, ...obstacles, ...plinths].flatMap((prism, k) => Renderer.prismVertices(scene, prism, k));
    this.faces.load(vertices.length, (k) => vertices[k]);
  }

  /** The records of a body that is not plain: its form, its legs, and a shell around the room that it takes. */
  static parts(scene, body, colouring) {
    const object = scene.object(body);
    if (object.isPlain) return [];
    const [centre, paint] = [scene.middle(body), scene.colour(body, colouring).map((byte) => byte / 255)];
    const part = (shape, at, shell) => {
      const unit = shape.radius || Math.min(...shape.core);
      const inUnits = (sizes) => sizes.map((size) => size / unit);
      return [
        ...scene.scaled(at), unit / scene.extent,
        ...inUnits([shape.half, shape.top, shape.bottom, shell]),
        ...paint, body,
        ...inUnits(halvesOf(shape)), shape.radius ? shape.axis : BOX,
      ];
    };
    const leg = ([middle, [wide, deep, half]]) =>
      part({ radius: 0, half, top: 0, bottom: 0, core: [wide, deep], axis: 2 }, middle.map((value, k) => value + centre[k]), 0);
    const shells = object.shell > 0 ? [part(object, scene.position(body), object.shell)] : [];
    return [part(object.form, centre, 0), ...object.form.legs.map(leg), ...shells];
  }

  /** The container, which has the number 0, is seen from inside. An obstacle is seen from outside. */
  static prismVertices(scene, prism, number) {
    if (prism.is_ball) {
      // With normals of half the length, no part of it gets the grid of a floor.
      const vertex = (corner, middle) => [...scene.scaled(prism.toward(corner)), ...middle.map((value) => -value / 2), 1];
      return prism.facets().flatMap(({ corners, middle }) => corners.map((corner) => vertex(corner, middle)));
    }
    const [at, [bottom, top], sign] = [(k, z) => scene.scaled(prism.corner(k, z)), prism.span, number ? -1 : 1];
    let face = number * FACES_PER_PRISM + 1;
    const level = (z, up) => prism.floor.flat().map((k) => [...at(k, z), 0, 0, up, sign * number * FACES_PER_PRISM]);
    const walls = prism.sides.flatMap(({ normal }, k) => {
      face += prism.isSharp(k) ? 1 : 0;
      const corners = [at(k, bottom), at(k + 1, bottom), at(k + 1, top), at(k, bottom), at(k + 1, top), at(k, top)];
      return corners.map((point) => [...point, sign * normal[0], sign * normal[1], 0, sign * face]);
    });
    return [...walls, ...(number ? [...level(top, 1), ...level(bottom, -1)] : level(bottom, 1))];
  }

  /** `density` is the picture's pixels for each CSS pixel. A draft takes fewer samples. */
  draw(camera, state, density, isDraft) {
    const { gl, scene } = this;
    const [width, height] = camera.size.map((length) => Math.max(Math.round(length * density), 1));
    if (this.layers?.width !== width || this.layers?.height !== height) {
      Object.assign(gl.canvas, { width, height });
      this.layers?.dispose();
      this.layers = new Layers(gl, width, height);
    }
    const step = gridStep(scene);
    const values = {
      ...this.layers.textures,
      axes: camera.axes.flat(),
      pan: camera.pan,
      reach: camera.size.map((length) => length / 2 / camera.scale),
      pixels: [width, height],
      cut: state.cut < 1 ? scene.scaled([0, 0, state.cut * scene.height])[2] : 100,
      grid: [...scene.scaled(scene.low.map((low) => Math.ceil(low / step) * step)), step / scene.extent],
      hollowSize: scene.typicalRadius / scene.extent,
      samples: isDraft ? 10 : 28,
      lineWidth: Math.max(Math.floor(density / 2), 1),
      chosen: state.chosen === null ? -1 : state.chosen + 1,
      facePaint: themeVector("--face"),
      obstaclePaint: themeVector("--obstacle"),
      plinthPaint: themeVector("--plinth"),
      firstPlinth: this.firstPlinth,
      box: scene.scaled(scene.high),
      lineInk: themeVector("--ink"),
      shells: 0,
      only: -1,
    };
    gl.viewport(0, 0, width, height);
    this.record(values);
    this.light(values);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
    if (state.shells) this.drawBodies("shell", { ...values, shells: 1 });
    if (state.chosen !== null) this.drawBodies("shell", { ...values, only: state.chosen, cut: 100 });
    gl.disable(gl.BLEND);
  }

  record(values) {
    const gl = this.gl;
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.layers.frame);
    gl.enable(gl.DEPTH_TEST);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    this.drawBodies("body", values);
    this.programs.face.use(values);
    gl.bindVertexArray(this.faces.array);
    gl.drawArrays(gl.TRIANGLES, 0, this.faces.count);
    gl.disable(gl.DEPTH_TEST);
  }

  light(values) {
    const gl = this.gl;
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    gl.clear(gl.COLOR_BUFFER_BIT);
    this.programs.light.use(values);
    gl.bindVertexArray(null);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
  }

  drawBodies(pass, values) {
    for (const [program, records] of [[this.programs[pass], this.bodies], [this.programs[`${pass}Parts`], this.parts]]) {
      if (records.count === 0) continue;
      program.use(values);
      this.gl.bindVertexArray(records.array);
      this.gl.drawArraysInstanced(this.gl.TRIANGLE_STRIP, 0, 4, records.count);
    }
  }

  /** Waits for the picture, so it also tells how long drawing takes. */
  bodyAt(across, down) {
    const body = this.layers.idAt(across, down) - 1;
    return body >= 0 && body < this.scene.count ? body : null;
  }
}
