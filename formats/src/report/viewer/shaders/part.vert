// As body.vert, with one instance for each part of a body that is not plain: its true shape, each leg, and its shell.
layout(location = 0) in vec4 place; // middle, and the unit of the sizes
layout(location = 1) in vec4 size;
layout(location = 2) in vec4 paint; // with the body's number
layout(location = 3) in vec4 halves;

uniform float shells;
uniform int only;

out vec2 offset;
flat out vec4 bodyPlace;
flat out vec4 bodySize;
flat out vec3 bodyPaint;
flat out int bodyId;
flat out vec4 partHalves;

void main() {
  vec3 around = halves.xyz + size.w;
  vec2 corner = vec2((gl_VertexID & 1) == 0 ? -1.0 : 1.0, gl_VertexID < 2 ? -1.0 : 1.0);
  offset = 1.01 * corner * vec2(dot(abs(axes[0]), around), dot(abs(axes[1]), around));
  bodyPlace = place;
  bodySize = size;
  bodyPaint = paint.rgb;
  bodyId = int(paint.w) + 1;
  partHalves = halves;
  bool isAboveCut = place.z - around.z * place.w > cut;
  bool isSkipped = (shells > 0.0) != (size.w > 0.0) || (only >= 0 && int(paint.w) != only);
  gl_Position = isAboveCut || isSkipped
    ? vec4(2.0, 2.0, 2.0, 1.0)
    : vec4(project(place.xyz + place.w * (axes * vec3(offset, 0.0))).xy, 0.0, 1.0);
}
