// The floor and the sides of the prism. Only those behind the bodies are drawn.
layout(location = 0) in vec3 corner;
layout(location = 1) in vec4 face; // the inward normal, and the face's number

out vec3 point;
flat out vec4 thisFace;

void main() {
  point = corner;
  thisFace = face;
  gl_Position = dot(face.xyz, axes[2]) > 0.0 ? project(corner) : vec4(2.0, 2.0, 2.0, 1.0);
}
