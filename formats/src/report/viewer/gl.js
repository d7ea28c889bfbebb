// The bookkeeping of WebGL 2: programs, vertex buffers and off-screen pictures.

class Program {
  /** Each stage is a list of the page's shader files, which are joined after view.glsl. */
  constructor(gl, vertexFiles, fragmentFiles) {
    this.gl = gl;
    this.handle = gl.createProgram();
    for (const [stage, files] of [[gl.VERTEX_SHADER, vertexFiles], [gl.FRAGMENT_SHADER, fragmentFiles]]) {
      const shader = gl.createShader(stage);
      const sources = ["view.glsl", ...files].map((name) => byId(name).textContent);
      gl.shaderSource(shader, ["#version 300 es", ...sources].join("\n"));
      gl.compileShader(shader);
      if (!gl.getShaderParameter(shader, gl.COMPILE_STATUS)) throw new Error(gl.getShaderInfoLog(shader));
      gl.attachShader(this.handle, shader);
    }
    gl.linkProgram(this.handle);
    if (!gl.getProgramParameter(this.handle, gl.LINK_STATUS)) throw new Error(gl.getProgramInfoLog(this.handle));
    this.uniforms = Array.from({ length: gl.getProgramParameter(this.handle, gl.ACTIVE_UNIFORMS) }, (_, k) => {
      const { name, type } = gl.getActiveUniform(this.handle, k);
      return { name, type, location: gl.getUniformLocation(this.handle, name) };
    });
  }

  /** Makes this the current program, and gives it those of the values that it uses. */
  use(values) {
    const gl = this.gl;
    gl.useProgram(this.handle);
    let unit = 0;
    for (const { name, type, location } of this.uniforms) {
      const value = values[name];
      if (type === gl.SAMPLER_2D) {
        gl.activeTexture(gl.TEXTURE0 + unit);
        gl.bindTexture(gl.TEXTURE_2D, value);
        gl.uniform1i(location, unit++);
      } else if (type === gl.INT) gl.uniform1i(location, value);
      else if (type === gl.FLOAT) gl.uniform1f(location, value);
      else if (type === gl.FLOAT_MAT3) gl.uniformMatrix3fv(location, false, value);
      else gl[`uniform${value.length}fv`](location, value);
    }
  }
}

/** Records of floats, split into attributes of the given widths. */
class Records {
  constructor(gl, widths, { perInstance }) {
    Object.assign(this, { gl, array: gl.createVertexArray(), buffer: gl.createBuffer(), count: 0 });
    this.width = widths.reduce((sum, width) => sum + width);
    gl.bindVertexArray(this.array);
    gl.bindBuffer(gl.ARRAY_BUFFER, this.buffer);
    let offset = 0;
    widths.forEach((width, location) => {
      gl.enableVertexAttribArray(location);
      gl.vertexAttribPointer(location, width, gl.FLOAT, false, 4 * this.width, 4 * offset);
      gl.vertexAttribDivisor(location, perInstance ? 1 : 0);
      offset += width;
    });
  }

  load(count, recordOf) {
    const floats = new Float32Array(count * this.width);
    for (let k = 0; k < count; k++) floats.set(recordOf(k), k * this.width);
    this.gl.bindBuffer(this.gl.ARRAY_BUFFER, this.buffer);
    this.gl.bufferData(this.gl.ARRAY_BUFFER, floats, this.gl.STATIC_DRAW);
    this.count = count;
  }
}

/** Off-screen pictures of each pixel's paint, normal, id and depth. */
class Layers {
  constructor(gl, width, height) {
    Object.assign(this, { gl, width, height, frame: gl.createFramebuffer() });
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.frame);
    const attach = (attachment, format) => {
      const texture = gl.createTexture();
      gl.bindTexture(gl.TEXTURE_2D, texture);
      gl.texStorage2D(gl.TEXTURE_2D, 1, format, width, height);
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
      gl.framebufferTexture2D(gl.FRAMEBUFFER, attachment, gl.TEXTURE_2D, texture, 0);
      return texture;
    };
    const colours = [gl.COLOR_ATTACHMENT0, gl.COLOR_ATTACHMENT1, gl.COLOR_ATTACHMENT2];
    const [paints, normals, ids] = colours.map((attachment) => attach(attachment, gl.RGBA8));
    this.textures = { paints, normals, ids, depths: attach(gl.DEPTH_ATTACHMENT, gl.DEPTH_COMPONENT24) };
    gl.drawBuffers(colours);
    gl.readBuffer(gl.COLOR_ATTACHMENT2);
  }

  /** The id at a place that is given in shares of the width and height, from the top left. */
  idAt(across, down) {
    const [gl, bytes] = [this.gl, new Uint8Array(4)];
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.frame);
    gl.readPixels(across * this.width, (1 - down) * this.height, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
    return bytes[0] | (bytes[1] << 8) | (bytes[2] << 16);
  }

  dispose() {
    Object.values(this.textures).forEach((texture) => this.gl.deleteTexture(texture));
    this.gl.deleteFramebuffer(this.frame);
  }
}
