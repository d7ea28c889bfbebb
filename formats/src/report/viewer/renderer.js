// Draws the scene in three passes: what each pixel shows, then light, then the clear shells.

/** Sides that meet at less than this angle are drawn as one curved wall. */
const SMOOTH_TURN = 0.2;

function isSharp(scene, k) {
  const [a, b] = [scene.sides.at(k - 1).normal, scene.sides[k].normal];
  return a[0] * b[0] + a[1] * b[1] < Math.cos(SMOOTH_TURN);
}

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
    const vertices = Renderer.prismVertices(scene);
    this.faces.load(vertices.length, (k) => vertices[k]);
  }

  static prismVertices(scene) {
    const { sides, height } = scene;
    const at = (k, z) => scene.scaled([...sides[k % sides.length].corner, z]);
    let wall = 1;
    return sides.flatMap(({ normal }, k) => {
      wall += isSharp(scene, k) ? 1 : 0;
      const floor = [at(0, 0), at(k, 0), at(k + 1, 0)];
      const side = [at(k, 0), at(k + 1, 0), at(k + 1, height), at(k, 0), at(k + 1, height), at(k, height)];
      return [...floor.map((point) => [...point, 0, 0, 1, 0]), ...side.map((point) => [...point, ...normal, 0, wall])];
    });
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
