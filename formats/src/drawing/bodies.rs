//! The true outline of a body in a view, with its legs.

use super::{View, fill, fill_of_stop};
use crate::body::{Leg, legs};
use crate::escape::markup;
use crate::number::Exact;
use phipack_common::{Cap, Form, Point, Shape};
use std::io::{self, Write};

/// The share of a lying body's length that its axis leaves clear for the label.
const CLEAR: f64 = 0.6;

/// How a body looks from one side.
enum Aspect {
    Disc,
    Rectangle,
    /// Its axis runs up the page, or across it.
    Upright,
    Level,
}

impl View<'_> {
    fn form(&self, body: usize) -> Form {
        self.placement.object(self.instance, body).form()
    }

    fn aspect(&self, form: &Form) -> Aspect {
        match form.lies_along.unwrap_or(2) {
            _ if form.shape.is_box() => Aspect::Rectangle,
            _ if form.shape.is_sphere() => Aspect::Disc,
            0 => Aspect::Level,
            axis if axis == self.axis => Aspect::Upright,
            _ => Aspect::Disc,
        }
    }

    /// Where a body is on the page, with its half width, its straight half and the height of its ends.
    pub(super) fn extent(&self, body: usize) -> ([f64; 2], [f64; 3]) {
        let form = self.form(body);
        let (shape, envelope) = (form.shape, form.envelope());
        let sizes = match self.aspect(&form) {
            Aspect::Disc => [shape.radius, 0.0, shape.radius],
            Aspect::Upright => {
                [shape.radius, shape.half_length, shape.top.height.max(shape.bottom.height)]
            }
            _ if self.is_plan() => [envelope.core[0], envelope.core[1], 0.0],
            _ => [envelope.core[0], envelope.half_length, 0.0],
        };
        (self.point(form.position(self.placement.positions[body])), sizes.map(|it| it * self.scale))
    }

    /// `at` is the position of its room, or of an image of that.
    pub(super) fn write_body(
        &self,
        body: usize,
        at: Point,
        class: &str,
        out: &mut impl Write,
    ) -> io::Result<()> {
        let (object, form) = (self.placement.object(self.instance, body), self.form(body));
        let fill = match self.by_stop {
            true => fill_of_stop(object.stop),
            false => fill(self.instance.object_index(body)),
        };
        let centre = form.centre(at);
        for Leg { middle, halves } in legs(&form).into_iter().filter(|_| !self.is_plan()) {
            // It goes on behind the body, so that it meets a curved bottom with all its width.
            let ([x, top], [_, bottom]) = (
                self.point([centre[0] + middle[0] - halves[0], 0.0, centre[2]]),
                self.point([0.0, 0.0, centre[2] + middle[2] - halves[2]]),
            );
            let (width, height) = (2.0 * halves[0] * self.scale, bottom - top);
            writeln!(
                out,
                r#"<rect class="leg" x="{x:.2}" y="{top:.2}" width="{width:.2}" height="{height:.2}" fill="{fill}"/>"#
            )?;
        }
        let (element, geometry) = self.outline(&form, at);
        let ([x, y, z], name) =
            (form.position(at).map(Exact), markup(&self.instance.body_name(body)));
        let turned = if object.is_turned { r#" data-turned="true""# } else { "" };
        writeln!(
            out,
            r#"<{element} class="{class}" {geometry} fill="{fill}" stroke-width="{:.3}" data-x="{x}" data-y="{y}" data-z="{z}"{turned}><title>{name}</title></{element}>"#,
            (form.shape.least_half_width() * self.scale / 20.0).min(0.8),
        )?;
        self.write_spindle(&form, at, out)
    }

    /// The axis of a lying body at both ends, without which one with flat ends would look like a box.
    fn write_spindle(&self, form: &Form, at: Point, out: &mut impl Write) -> io::Result<()> {
        let Some(axis) = form.lies_along.filter(|&axis| axis == 0 || self.is_plan()) else {
            return Ok(());
        };
        let [a, b, c, d] = [-1.0, -CLEAR, CLEAR, 1.0].map(|share| {
            let mut point = form.position(at);
            point[axis] += share * form.envelope().core[axis];
            let [x, y] = self.point(point);
            format!("{x:.1} {y:.1}")
        });
        writeln!(out, r#"<path class="spindle" d="M{a}L{b}M{d}L{c}"/>"#)
    }

    pub(super) fn write_beneath(&self, body: usize, out: &mut impl Write) -> io::Result<()> {
        let (element, geometry) = self.outline(&self.form(body), self.placement.positions[body]);
        writeln!(out, r#"<{element} class="beneath" {geometry}/>"#)
    }

    /// The name of an element, and the attributes that place it.
    fn outline(&self, form: &Form, at: Point) -> (&'static str, String) {
        let (shape, [x, y]) = (&form.shape, self.point(form.centre(at)));
        match self.aspect(form) {
            Aspect::Disc => {
                ("circle", format!(r#"cx="{x}" cy="{y}" r="{}""#, shape.radius * self.scale))
            }
            Aspect::Rectangle => {
                let up = if self.is_plan() { shape.core[1] } else { shape.half_length };
                let [width, height] = [shape.core[0], up].map(|half| 2.0 * half * self.scale);
                let (x, y) = (x - width / 2.0, y - height / 2.0);
                ("rect", format!(r#"x="{x}" y="{y}" width="{width}" height="{height}""#))
            }
            Aspect::Upright => ("path", format!(r#"d="{}""#, self.silhouette(shape, x, y))),
            Aspect::Level => {
                let path = self.silhouette(shape, x, y);
                ("path", format!(r#"d="{path}" transform="rotate(90 {x} {y})""#))
            }
        }
    }

    fn silhouette(&self, shape: &Shape, x: f64, y: f64) -> String {
        let (radius, half) = (shape.radius * self.scale, shape.half_length * self.scale);
        let (left, right, top, bottom) = (x - radius, x + radius, y - half, y + half);
        let across = |cap: &Cap| match self.scale / cap.curvature {
            sphere if cap.height * self.scale > 1e-3 => format!("A{sphere} {sphere} 0 0 1 "),
            _ => "L".to_owned(),
        };
        let (over, under) = (across(&shape.top), across(&shape.bottom));
        format!("M{left} {top}{over}{right} {top}V{bottom}{under}{left} {bottom}Z")
    }
}
