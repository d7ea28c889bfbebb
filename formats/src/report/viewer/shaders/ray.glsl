// Finds where a pixel's ray meets a body, or the shell around it. Lengths are in the body's radii.
in vec2 offset;
flat in vec4 bodyPlace;
flat in vec4 bodySize;
flat in vec3 bodyPaint;
flat in int bodyId;

struct Hit {
  vec3 point; // in the scene
  vec3 normal;
  bool isCut;
};

// The normal of the nearest surface, and the distance to it, which is negative inside.
vec4 uprightSurface(vec3 p) {
  float cap = p.z < 0.0 ? bodySize.z : bodySize.y;
  vec2 rimNormal = vec2(2.0 * cap, 1.0 - cap * cap) / (1.0 + cap * cap);
  float outward = length(p.xy);
  vec2 fromRim = vec2(outward - 1.0, abs(p.z) - bodySize.x);
  vec3 nearest = vec3(1.0, 0.0, fromRim.x);
  if (fromRim.x * rimNormal.y <= fromRim.y * rimNormal.x) {
    // The cap's curvature is rimNormal.x, and this form holds as that goes to zero.
    vec2 fromApex = vec2(outward, fromRim.y - cap);
    vec2 ray = rimNormal.x * fromApex + vec2(0.0, 1.0);
    float span = max(length(ray), 1e-6);
    float gap = (rimNormal.x * dot(fromApex, fromApex) + 2.0 * fromApex.y) / (span + 1.0);
    if (gap > nearest.z) nearest = vec3(ray / span, gap);
  } else if (fromRim.y > 0.0) {
    nearest = vec3(normalize(fromRim), length(fromRim));
  }
  vec2 across = p.xy / max(outward, 1e-6);
  return vec4(nearest.x * across, p.z < 0.0 ? -nearest.y : nearest.y, nearest.z - bodySize.w);
}

#ifdef HAS_PARTS
vec4 surface(vec3 p) {
  if (partHalves.w > 2.5) return boxSurface(p) - vec4(0.0, 0.0, 0.0, bodySize.w);
  if (partHalves.w > 1.5) return uprightSurface(p);
  return partHalves.w > 0.5 ? uprightSurface(p.zxy).yzxw : uprightSurface(p.yzx).zxyw;
}

float girth() {
  return length(partHalves.xyz);
}
#else
vec4 surface(vec3 p) {
  return uprightSurface(p);
}

float girth() {
  return 1.0 + bodySize.x;
}
#endif

// The distance to a convex body is convex along the ray, so Newton's steps never pass the hit,
// and a ray that has stopped closing in has missed.
bool castRay(out Hit hit) {
  vec3 direction = -axes[2];
  float cutHeight = (cut - bodyPlace.z) / bodyPlace.w;
  float bound = girth() + bodySize.w;
  vec3 p = axes * vec3(offset, bound + 0.01);
  bool startsOnCut = p.z > cutHeight && direction.z < 0.0;
  if (startsOnCut) p += direction * (cutHeight - p.z) / direction.z;
  float closeEnough = 2e-4 + 1e-6 * bound;
  for (int steps = 0; steps < 24; steps++) {
    vec4 near = surface(p);
    if (near.w < closeEnough) {
      hit.isCut = startsOnCut && steps == 0;
      hit.normal = hit.isCut ? vec3(0.0, 0.0, 1.0) : near.xyz;
      hit.point = bodyPlace.xyz + bodyPlace.w * p;
      return startsOnCut || p.z <= cutHeight;
    }
    float closing = -dot(near.xyz, direction);
    if (closing < 1e-4) break;
    // Stopping a little short keeps the point outside, where the normal is the one that faces us.
    p += direction * (near.w - 0.5 * closeEnough) / closing;
  }
  return false;
}
