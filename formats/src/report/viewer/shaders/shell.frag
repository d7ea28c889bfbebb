// A clearance shell, as glass over the lit picture. The chosen body's ghost is drawn by it too.
uniform sampler2D depths;
uniform sampler2D ids;
uniform int only;

out vec4 colour;

void main() {
  Hit hit;
  if (!castRay(hit)) discard;
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  bool isGhost = only >= 0;
  if (isGhost && unpackId(texelFetch(ids, pixel, 0)) == bodyId) discard;
  if (!isGhost && depthOf(hit.point) > texelFetch(depths, pixel, 0).r - 1e-6) discard;
  float edge = hit.isCut ? 0.35 : pow(1.0 - abs(dot(hit.normal, axes[2])), 2.0);
  float alpha = isGhost ? 0.3 + 0.65 * edge : 0.1 + 0.5 * edge;
  colour = vec4(bodyPaint * (isGhost ? 1.0 - 0.5 * edge : 1.0), 1.0) * alpha;
}
