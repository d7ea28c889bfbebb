// Lights each pixel from what was recorded for it, darkens the hollows, and inks the outlines.
uniform sampler2D paints;
uniform sampler2D normals;
uniform sampler2D ids;
uniform sampler2D depths;
uniform float hollowSize; // about the radius of a typical body
uniform int samples;
uniform int lineWidth;
uniform int chosen; // the id of the chosen body, or -1
uniform vec3 facePaint;
uniform vec3 lineInk;

out vec4 colour;

const vec3 LAMP = normalize(vec3(-0.45, 0.65, 0.62));
const float GOLDEN_ANGLE = 2.39996;

ivec2 within(ivec2 pixel) {
  return clamp(pixel, ivec2(0), ivec2(pixels) - 1);
}

int idAt(ivec2 pixel) {
  return unpackId(texelFetch(ids, within(pixel), 0));
}

vec3 pointAt(ivec2 pixel) {
  float depth = texelFetch(depths, within(pixel), 0).r;
  return vec3(vec2(pixel) * 2.0 * reach / pixels, NEAR * (1.0 - 2.0 * depth));
}

// The share of the sky that the surfaces nearby leave open, from samples on a spiral.
float openness(ivec2 pixel, vec3 normal) {
  vec3 here = pointAt(pixel);
  float radius = min(2.0 * hollowSize * pixels.y / (2.0 * reach.y), 0.25 * pixels.y);
  float noise = fract(dot(vec2(pixel), vec2(0.754877, 0.569840)));
  float covered = 0.0;
  for (int k = 0; k < samples; k++) {
    float angle = float(k) * GOLDEN_ANGLE + 6.28318 * noise;
    float span = 1.0 + radius * (float(k) + 0.5) / float(samples);
    vec3 toward = pointAt(pixel + ivec2(span * vec2(cos(angle), sin(angle)))) - here;
    float far = length(toward) + 1e-9;
    covered += max(dot(toward, normal) / far - 0.08, 0.0) / (1.0 + 0.12 * far / hollowSize);
  }
  return exp(-2.3 * covered / float(samples));
}

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  int id = idAt(pixel);
  if (id == 0) discard;
  vec4 paint = texelFetch(paints, pixel, 0);
  vec3 normal = normalize(texelFetch(normals, pixel, 0).xyz * 2.0 - 1.0);
  float open = openness(pixel, normal);
  float lamp = max(dot(normal, LAMP), 0.0);
  bool isFace = id >= FIRST_FACE;
  vec3 lit;
  if (isFace) {
    lit = paint.rgb * (0.94 + 0.06 * lamp) * mix(0.5, 1.0, open);
  } else {
    float sky = 0.5 + 0.5 * (axes * normal).z;
    float gloss = pow(max(dot(normal, normalize(LAMP + vec3(0.0, 0.0, 1.0))), 0.0), 48.0);
    float light = (0.3 + 0.26 * sky) * open + 0.68 * lamp * mix(0.35, 1.0, open);
    lit = pow(pow(paint.rgb, vec3(2.2)) * light + 0.22 * gloss * paint.a * open, vec3(1.0 / 2.2));
    if (chosen > 0 && id != chosen) lit = mix(lit, facePaint, 0.5);
  }

  ivec2 across = ivec2(lineWidth, 0);
  ivec4 around = ivec4(
    idAt(pixel + across), idAt(pixel - across), idAt(pixel + across.yx), idAt(pixel - across.yx));
  if (any(notEqual(around, ivec4(id)))) {
    bool meetsBody = any(lessThan(uvec4(around - 1), uvec4(FIRST_FACE - 1)));
    if (id == chosen || any(equal(around, ivec4(chosen)))) lit = lineInk;
    else if (!isFace) lit *= 0.72;
    else if (!meetsBody) lit = mix(lit, lineInk, 0.25);
  }
  colour = vec4(lit, 1.0);
}
