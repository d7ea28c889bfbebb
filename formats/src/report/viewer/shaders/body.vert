// One instance for each body: a rectangle that just covers it. The fragment shader finds the
// true surface within, so a body costs two triangles however round it is.
layout(location = 0) in vec4 place; // position and radius, which is 0 where part.vert draws the body
layout(location = 1) in vec4 size; // half length, upper cap, lower cap and shell, in radii
layout(location = 2) in vec3 paint;

uniform float shells; // 1 to draw the shell instead of the body
uniform int only; // the one body to draw, or -1 for all

out vec2 offset; // from the position, along right and up, in radii
flat out vec4 bodyPlace;
flat out vec4 bodySize;
flat out vec3 bodyPaint;
flat out int bodyId;

// How far the body reaches along a direction that is given as (outward, toward the cap).
float support(vec2 direction, float cap) {
  float sinRim = 2.0 * cap / (1.0 + cap * cap);
  if (direction.x >= sinRim) return direction.x + size.x * direction.y;
  float rise = direction.x * direction.x / (sinRim * (1.0 + direction.y));
  return (size.x + cap) * direction.y + rise;
}

void main() {
  float pad = shells * size.w;
  vec2 up = vec2(length(axes[1].xy), abs(axes[1].z));
  vec2 corner = vec2(
    (gl_VertexID & 1) == 0 ? -1.0 - pad : 1.0 + pad,
    gl_VertexID < 2 ? -support(up, size.z) - pad : support(up, size.y) + pad);
  offset = corner * 1.01;
  bodyPlace = place;
  bodySize = vec4(size.xyz, pad);
  bodyPaint = paint;
  bodyId = gl_InstanceID + 1;
  bool isAboveCut = place.z - (size.x + size.z + pad) * place.w > cut;
  bool isSkipped = only >= 0 ? gl_InstanceID != only : shells > 0.0 && pad == 0.0;
  gl_Position = isAboveCut || isSkipped || place.w == 0.0
    ? vec4(2.0, 2.0, 2.0, 1.0)
    : vec4(project(place.xyz + place.w * (axes * vec3(offset, 0.0))).xy, 0.0, 1.0);
}
