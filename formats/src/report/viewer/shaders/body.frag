// Records what each pixel shows. Light comes later, once for the whole picture.
layout(location = 0) out vec4 paint;
layout(location = 1) out vec4 normal;
layout(location = 2) out vec4 id;

void main() {
  Hit hit;
  if (!castRay(hit)) discard;
  // A cut is paler and matt, so that it is not taken for the flat end of a cylinder.
  paint = hit.isCut ? vec4(mix(bodyPaint, vec3(1.0), 0.38), 0.0) : vec4(bodyPaint, 1.0);
  normal = vec4(hit.normal * axes * 0.5 + 0.5, 1.0);
  id = packId(bodyId);
  gl_FragDepth = depthOf(hit.point);
}
