// Makes ray.glsl meet boxes and bodies that lie too. Round bodies come by the hundred thousand, and are spared that.
#define HAS_PARTS
flat in vec4 partHalves; // half the sides of the box around it, and its axis, or 3 for a box

vec4 boxSurface(vec3 p) {
  vec3 beyond = abs(p) - partHalves.xyz;
  float most = max(beyond.x, max(beyond.y, beyond.z));
  vec3 away = most > 1e-6 ? max(beyond, 0.0) : step(most, beyond);
  return vec4(sign(p) * normalize(away), most > 1e-6 ? length(away) : most);
}
