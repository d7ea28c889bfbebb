//! A drawing of the plan and the elevation, side by side and to one scale.

mod labels;

use crate::escape::markup;
use crate::number::{Exact, brief};
use crate::palette::{PALETTE, colour_of};
use crate::prism::Prism;
use crate::{container_words, fit_words, unit_suffix};
use labels::Labels;
use phipack_common::{Cap, Figures, Instance, Placement, Shape};
use std::io::{self, Write};

/// The longest edge of either view, in the drawing's units.
const VIEW: f64 = 560.0;
/// The least width that a view gets, which is room for its captions.
const NARROWEST: f64 = 220.0;
const MARGIN: f64 = 80.0;
const TOP: f64 = 124.0;

const STYLE: &str = "text{font-family:Helvetica,Arial,sans-serif;font-size:12px;fill:#1c2530}\
    .title{font-size:20px;font-weight:bold}.caption{font-size:14px;font-weight:bold}\
    .prism{fill:#f1f4f8;stroke:#1c2530;stroke-width:1.5}\
    .obstacle{fill:#8a8f98;fill-opacity:.8;stroke:#1c2530}.overhead{fill-opacity:.18;stroke-dasharray:5 3}\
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
    let [low, high] = instance.container().bounds(placement.size);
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
        r#"<text x="{MARGIN}" y="60">bodies {}; container {}; density {:.1} %</text>"#,
        placement.placed_count(),
        container_words(instance, placement),
        100.0 * Figures::of(instance, placement).density,
    )?;
    if let Some(words) = fit_words(instance, placement) {
        writeln!(out, r#"<text x="{MARGIN}" y="77">all fits? {}</text>"#, markup(&words))?;
    }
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
        let unit = unit_suffix(self.instance);
        writeln!(out, r#"<g id="{id}">"#)?;
        writeln!(
            out,
            r#"<text class="caption" x="{}" y="{}">{caption}{}</text>"#,
            self.left,
            self.point(self.high)[1].min(self.bottom - 24.0) - 16.0,
            if unit.is_empty() { String::new() } else { format!(", in{unit}") },
        )?;
        self.write_prism(&Prism::container(self.instance, self.placement.size), "prism", out)?;
        let obstacles = Prism::obstacles(self.instance, self.placement.size);
        // In the plan, what hangs above the floor is drawn over the bodies and lets them show.
        let (overhead, standing): (Vec<&Prism>, _) =
            obstacles.iter().partition(|own| self.is_plan() && own.span[0] > 0.0);
        self.write_obstacles(&standing, "obstacle", out)?;
        self.write_scales(out)?;
        let mut order: Vec<usize> = self.placement.placed().map(|(body, _)| body).collect();
        order.sort_by(|&a, &b| self.nearness(a).total_cmp(&self.nearness(b)));
        for &body in &order {
            self.write_body(body, out)?;
        }
        self.write_obstacles(&overhead, "obstacle overhead", out)?;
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

    /// Obstacles may reach out of the container, and are cut off at the view's edges.
    fn write_obstacles(
        &self,
        obstacles: &[&Prism],
        class: &str,
        out: &mut impl Write,
    ) -> io::Result<()> {
        if obstacles.is_empty() {
            return Ok(());
        }
        let ([left, bottom], [right, top]) = (self.point(self.low), self.point(self.high));
        let (width, height) = (right - left, bottom - top);
        writeln!(
            out,
            r#"<svg x="{left}" y="{top}" width="{width}" height="{height}" viewBox="{left} {top} {width} {height}">"#
        )?;
        obstacles.iter().try_for_each(|obstacle| self.write_prism(obstacle, class, out))?;
        writeln!(out, "</svg>")
    }

    fn write_prism(&self, prism: &Prism, class: &str, out: &mut impl Write) -> io::Result<()> {
        let ([[left, _], [right, _]], [bottom, top]) = (prism.polygon.bounds(), prism.span);
        let through = |corners: &[[f64; 3]]| {
            let points: Vec<String> =
                corners.iter().map(|&at| self.point(at)).map(|[x, y]| format!("{x},{y}")).collect();
            ("polygon", format!(r#"points="{}""#, points.join(" ")))
        };
        let (element, geometry) = match prism.circle {
            _ if !self.is_plan() => through(
                &[(left, bottom), (right, bottom), (right, top), (left, top)]
                    .map(|(x, z)| [x, 0.0, z]),
            ),
            Some(circle) => {
                let [x, y] = self.point([circle.centre[0], circle.centre[1], 0.0]);
                ("circle", format!(r#"cx="{x}" cy="{y}" r="{}""#, circle.radius * self.scale))
            }
            None => through(&prism.vertices()[..prism.polygon.sides().len()]),
        };
        writeln!(
            out,
            r#"<{element} class="{class}" {geometry}><title>{}</title></{element}>"#,
            markup(&prism.name)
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
