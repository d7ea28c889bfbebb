// Draws the scene in three passes: what each pixel shows, then light, then the clear shells.

/** More than any prism has. */
const FACES_PER_PRISM = 512;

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
    this.faces = new Records(gl, [3, 4], { perInstance: false });
  }

  load(scene, colouring) {
    if (scene === this.scene && colouring === this.colouring) return;
    Object.assign(this, { scene, colouring });
    this.bodies.load(scene.count, (body) => {
      const { radius, half, top, bottom, shell } = scene.object(body);
      return [
        ...scene.scaled(scene.position(body)), radius / scene.extent,
        half / radius, top / radius, bottom / radius, shell / radius,
        ...scene.colour(body, colouring).map((byte) => byte / 255),
      ];
    });
    const vertices = [scene.container, ...scene.obstacles].flatMap((prism, k) => Renderer.prismVertices(scene, prism, k));
    this.faces.load(vertices.length, (k) => vertices[k]);
  }

  /** The container, which has the number 0, is seen from inside. An obstacle is seen from outside. */
  static prismVertices(scene, prism, number) {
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
    if (state.shells) this.drawBodies(this.programs.shell, { ...values, shells: 1 });
    if (state.chosen !== null) this.drawBodies(this.programs.shell, { ...values, only: state.chosen, cut: 100 });
    gl.disable(gl.BLEND);
  }

  record(values) {
    const gl = this.gl;
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.layers.frame);
    gl.enable(gl.DEPTH_TEST);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    this.drawBodies(this.programs.body, values);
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

  drawBodies(program, values) {
    program.use(values);
    this.gl.bindVertexArray(this.bodies.array);
    this.gl.drawArraysInstanced(this.gl.TRIANGLE_STRIP, 0, 4, this.bodies.count);
  }

  /** Waits for the picture, so it also tells how long drawing takes. */
  bodyAt(across, down) {
    const body = this.layers.idAt(across, down) - 1;
    return body >= 0 && body < this.scene.count ? body : null;
  }
}
