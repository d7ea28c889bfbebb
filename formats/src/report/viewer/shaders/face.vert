// The floor and the sides of the container, and the obstacles. Only faces turned toward the viewer
// are drawn, which for the container are those behind the bodies.
layout(location = 0) in vec3 corner;
layout(location = 1) in vec4 face; // the normal, and the face's number, negative on an obstacle

out vec3 point;
flat out vec4 thisFace;

void main() {
  point = corner;
  thisFace = face;
  gl_Position = dot(face.xyz, axes[2]) > 0.0 ? project(corner) : vec4(2.0, 2.0, 2.0, 1.0);
}
