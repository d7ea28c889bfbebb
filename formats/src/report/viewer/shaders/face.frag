in vec3 point;
flat in vec4 thisFace;

uniform vec3 facePaint;
uniform vec3 obstaclePaint;
uniform vec3 plinthPaint;
uniform float firstPlinth; // the faces from this number on are those of plinths
uniform vec3 box; // the greatest corner of the box around the container
uniform vec3 lineInk;
uniform vec4 grid; // a point where the grid's lines cross, and their spacing

layout(location = 0) out vec4 paint;
layout(location = 1) out vec4 normal;
layout(location = 2) out vec4 id;

void main() {
  vec3 cells = (point - grid.xyz) / grid.w;
  vec3 toLine = abs(fract(cells + 0.5) - 0.5) / max(fwidth(cells), 1e-6);
  float line = 1.0 - min(thisFace.z > 0.5 ? min(toLine.x, toLine.y) : toLine.z, 1.0);
  bool isObstacle = thisFace.w < 0.0;
  if (isObstacle && (point.z > cut || any(greaterThan(abs(point.xy), box.xy + 1e-5)))) discard;
  // The light treats all faces as flat, so an obstacle's are shaded here.
  float shade = 0.86 + 0.14 * dot(thisFace.xyz, vec3(-0.4, -0.7, 1.0));
  vec3 solid = -thisFace.w >= firstPlinth ? plinthPaint : obstaclePaint;
  paint = vec4(isObstacle ? solid * shade : mix(facePaint, lineInk, 0.22 * line), 0.0);
  normal = vec4(thisFace.xyz * axes * 0.5 + 0.5, 1.0);
  id = packId(FIRST_FACE + int(abs(thisFace.w)));
  // Pushed back a little, so that a body which touches the face is drawn in front of it.
  gl_FragDepth = depthOf(point) + (isObstacle ? 1e-6 : 2e-6);
}
