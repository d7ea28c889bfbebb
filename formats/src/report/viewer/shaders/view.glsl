// Shared by every shader. The prism is centred on the origin and fits the unit sphere, z is up,
// and the projection is parallel, so every ray has one direction and depth is linear.
precision highp float;
precision highp int;
precision highp sampler2D;

uniform mat3 axes; // the camera's right, up and backward directions
uniform vec2 pan; // the point at the centre of the picture, along right and up
uniform vec2 reach; // half the picture's width and height
uniform vec2 pixels; // the picture's size
uniform float cut; // nothing above this height is drawn

const float NEAR = 4.0;

float depthOf(vec3 point) {
  return 0.5 - 0.5 * dot(point, axes[2]) / NEAR;
}

vec4 project(vec3 point) {
  return vec4(((point * axes).xy - pan) / reach, 2.0 * depthOf(point) - 1.0, 1.0);
}

// Bodies are numbered from 1, faces from FIRST_FACE, and the background is 0.
const int FIRST_FACE = 1 << 23;

vec4 packId(int id) {
  return vec4(ivec4(id, id >> 8, id >> 16, 255) & 255) / 255.0;
}

int unpackId(vec4 colour) {
  ivec3 bytes = ivec3(colour.rgb * 255.0 + 0.5);
  return bytes.r | bytes.g << 8 | bytes.b << 16;
}
