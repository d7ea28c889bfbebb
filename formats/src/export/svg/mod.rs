//! A drawing of the plan and the elevation, side by side and to one scale.

mod labels;

use crate::escape::markup;
use crate::number::{Exact, brief};
use crate::palette::{PALETTE, colour_of};
use labels::Labels;
use phipack_common::{Cap, Instance, Placement, Shape};
use std::io::{self, Write};

/// The longest edge of either view, in the drawing's units.
const VIEW: f64 = 560.0;
/// The least width that a view gets, which is room for its captions.
const NARROWEST: f64 = 220.0;
const MARGIN: f64 = 80.0;
const TOP: f64 = 110.0;

const STYLE: &str = "text{font-family:Helvetica,Arial,sans-serif;font-size:12px;fill:#1c2530}\
    .title{font-size:20px;font-weight:bold}.caption{font-size:14px;font-weight:bold}\
    .prism{fill:#f1f4f8;stroke:#1c2530;stroke-width:1.5}\
    .body{fill-opacity:.72;stroke:#1c2530}\
    .label{text-anchor:middle;font-size:11px;stroke:white;stroke-opacity:.7;stroke-width:2.5;\
    stroke-linejoin:round;paint-order:stroke}";

/// One of the two views, and how the instance's coordinates fall on it.
struct View<'a> {
    instance: &'a Instance,
    placement: &'a Placement,
    /// The axis that points up the page: y in the plan, and z in the elevation.
    axis: usize,
    left: f64,
    bottom: f64,
    low: [f64; 3],
    high: [f64; 3],
    scale: f64,
}

pub(super) fn write(
    instance: &Instance,
    placement: &Placement,
    out: &mut impl Write,
) -> io::Result<()> {
    let [low, high] = instance.container().base().bounds();
    let (low, high) = ([low[0], low[1], 0.0], [high[0], high[1], placement.height]);
    let span = [0, 1, 2].map(|axis| high[axis] - low[axis]);
    let scale = VIEW / span.into_iter().fold(0.0, f64::max);
    let column = (span[0] * scale).max(NARROWEST).ceil() + MARGIN;
    let bottom = TOP + (span[1].max(span[2]) * scale).ceil();
    let (width, height) = (2.0 * column + MARGIN, bottom + 50.0);
    let title = markup(instance.spec().name.as_deref().unwrap_or("phipack placement"));
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">"#
    )?;
    writeln!(out, "<title>{title}</title>\n<style>{STYLE}</style>")?;
    writeln!(out, r#"<rect width="{width}" height="{height}" fill="white"/>"#)?;
    writeln!(out, r#"<text class="title" x="{MARGIN}" y="40">{title}</text>"#)?;
    writeln!(
        out,
        r#"<text x="{MARGIN}" y="60">bodies {}, height {}, density {:.1} %</text>"#,
        instance.body_count(),
        brief(placement.height),
        100.0 * instance.density(placement.height),
    )?;
    for (axis, left) in [(1, MARGIN), (2, MARGIN + column)] {
        View { instance, placement, axis, left, bottom, low, high, scale }.write(out)?;
    }
    writeln!(out, "</svg>")
}

impl View<'_> {
    fn is_plan(&self) -> bool {
        self.axis == 1
    }

    fn point(&self, at: [f64; 3]) -> [f64; 2] {
        let offset = |axis: usize| (at[axis] - self.low[axis]) * self.scale;
        [self.left + offset(0), self.bottom - offset(self.axis)]
    }

    fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let (id, caption) = match self.is_plan() {
            true => ("plan", "Plan (x, y)"),
            false => ("elevation", "Elevation (x, z)"),
        };
        writeln!(out, r#"<g id="{id}">"#)?;
        writeln!(
            out,
            r#"<text class="caption" x="{}" y="{}">{caption}</text>"#,
            self.left,
            self.point(self.high)[1].min(self.bottom - 24.0) - 16.0
        )?;
        self.write_prism(out)?;
        self.write_scales(out)?;
        let mut order: Vec<usize> = (0..self.instance.body_count()).collect();
        order.sort_by(|&a, &b| self.nearness(a).total_cmp(&self.nearness(b)));
        for &body in &order {
            self.write_body(body, out)?;
        }
        let mut labels = Labels::default();
        for &body in order.iter().rev() {
            let radius = self.instance.body(body).shape.radius * self.scale;
            let at = self.point(self.placement.positions[body]);
            labels.write(&self.instance.body_name(body), at, radius, out)?;
        }
        writeln!(out, "</g>")
    }

    /// The plan is seen from above, and the elevation from the side of least y.
    fn nearness(&self, body: usize) -> f64 {
        let [_, y, z] = self.placement.positions[body];
        if self.is_plan() { z } else { -y }
    }

    fn write_prism(&self, out: &mut impl Write) -> io::Result<()> {
        let corners = self.instance.container().base().sides().iter().map(|side| side.corner);
        let outline: Vec<[f64; 3]> = if self.is_plan() {
            corners.map(|[x, y]| [x, y, 0.0]).collect()
        } else {
            let (left, right, top) = (self.low[0], self.high[0], self.high[2]);
            [(left, 0.0), (right, 0.0), (right, top), (left, top)].map(|(x, z)| [x, 0.0, z]).into()
        };
        let points = outline.into_iter().map(|at| self.point(at)).map(|[x, y]| format!("{x},{y}"));
        writeln!(
            out,
            r#"<polygon class="prism" points="{}"/>"#,
            points.collect::<Vec<_>>().join(" ")
        )
    }

    /// The least and the greatest coordinate along each edge of the view.
    fn write_scales(&self, out: &mut impl Write) -> io::Result<()> {
        let ([left, bottom], [right, top]) = (self.point(self.low), self.point(self.high));
        let (right, top) = (right.max(left + 60.0), top.min(bottom - 24.0));
        for (x, y, anchor, value) in [
            (left, bottom + 18.0, "start", self.low[0]),
            (right, bottom + 18.0, "end", self.high[0]),
            (left - 8.0, bottom, "end", self.low[self.axis]),
            (left - 8.0, top + 9.0, "end", self.high[self.axis]),
        ] {
            writeln!(
                out,
                r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{}</text>"#,
                brief(value)
            )?;
        }
        Ok(())
    }

    fn write_body(&self, body: usize, out: &mut impl Write) -> io::Result<()> {
        let (shape, at) = (&self.instance.body(body).shape, self.placement.positions[body]);
        let ([cx, cy], radius) = (self.point(at), shape.radius * self.scale);
        let (element, geometry) = if self.is_plan() || shape.is_sphere() {
            ("circle", format!(r#"cx="{cx}" cy="{cy}" r="{radius}""#))
        } else {
            ("path", format!(r#"d="{}""#, self.silhouette(shape, cx, cy)))
        };
        let [r, g, b] = PALETTE[colour_of(self.instance.object_index(body))];
        let ([x, y, z], name) = (at.map(Exact), markup(&self.instance.body_name(body)));
        writeln!(
            out,
            r##"<{element} class="body" {geometry} fill="#{r:02x}{g:02x}{b:02x}" stroke-width="{:.3}" data-x="{x}" data-y="{y}" data-z="{z}"><title>{name}</title></{element}>"##,
            (radius / 20.0).min(0.8),
        )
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
