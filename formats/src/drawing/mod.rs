//! One view of a placement in SVG, for the export and for the loading plan.

mod bodies;
mod labels;
mod marks;

use crate::escape::{excerpt, markup};
use crate::loading::is_room;
use crate::number::brief;
use crate::palette::{PALETTE, colour_of};
use crate::prism::Prism;
use labels::Label;
use phipack_common::{Instance, Placement};
use std::io::{self, Write};

pub(crate) const STYLE: &str = ".drawing text{font-family:Helvetica,Arial,sans-serif;fill:#1c2530}\
    .drawing .scale{font-size:12px}.drawing .label{text-anchor:middle}\
    .drawing .prism{fill:#f1f4f8;stroke:#1c2530;stroke-width:1.5}\
    .drawing .period{fill:none;stroke:#1c2530;stroke-width:1.5;stroke-dasharray:7 5}\
    .drawing .image{stroke:#1c2530}\
    .drawing .obstacle{fill:#8a8f98;fill-opacity:.8;stroke:#1c2530}\
    .drawing .plinth{fill:#e6dcc3;stroke:#7a6a43}.drawing .leg{stroke:#1c2530;stroke-width:.5}\
    .drawing .pipe{fill:none;stroke:#c2261b;stroke-width:1.3}.drawing .joint{fill:#c2261b}\
    .drawing .spindle{fill:none;stroke:#1c2530;stroke-width:.6;stroke-dasharray:5 2 1 2}\
    .drawing .tag{font-size:9px;font-style:italic;stroke:#fff;stroke-width:2.5;stroke-linejoin:round;paint-order:stroke}\
    .drawing .overhead{fill-opacity:.18;stroke-dasharray:5 3}\
    .drawing .beneath{fill:none;stroke:#a9b1bd;stroke-width:.7}.drawing .body{stroke:#1c2530}\
    .drawing .centre{fill:none;stroke:#c2261b;stroke-width:2}\
    .drawing .leeway{fill:none;stroke:#c2261b;stroke-dasharray:4 3}.drawing .door{fill:none;stroke:#1c7c3c;stroke-width:5}";

/// How much white goes into a body's colour, so that its label can be read, also in grey.
const TINT: f64 = 0.35;

/// A plan or an elevation, and how the instance's coordinates fall on it.
pub(crate) struct View<'a> {
    pub instance: &'a Instance,
    pub placement: &'a Placement,
    /// The axis that points up the page: y in the plan, and z in the elevation.
    pub axis: usize,
    /// Where on the page the point `low` is.
    pub left: f64,
    pub bottom: f64,
    /// The corners of what is shown.
    pub low: [f64; 3],
    pub high: [f64; 3],
    pub scale: f64,
    /// Whether bodies have the colour of their stop, and not that of their object.
    pub by_stop: bool,
}

/// A body to draw, and the number that stands for its name where that has no room.
pub(crate) type Numbered = (usize, Option<usize>);

/// The colour of an object's bodies.
pub(crate) fn fill(object: usize) -> String {
    let [r, g, b] = PALETTE[colour_of(object)]
        .map(|channel| (f64::from(channel) * (1.0 - TINT) + 255.0 * TINT) as u8);
    format!("#{r:02x}{g:02x}{b:02x}")
}

/// The same for the bodies of a stop. Those that have none are grey.
pub(crate) fn fill_of_stop(stop: Option<u32>) -> String {
    stop.map_or("#dde1e6".to_owned(), |stop| fill(stop as usize - 1))
}

impl View<'_> {
    fn is_plan(&self) -> bool {
        self.axis == 1
    }

    pub fn point(&self, at: [f64; 3]) -> [f64; 2] {
        let offset = |axis: usize| (at[axis] - self.low[axis]) * self.scale;
        [self.left + offset(0), self.bottom - offset(self.axis)]
    }

    /// Draws the container and some bodies, over the outlines of those beneath them. It returns the
    /// bodies that are labelled with a number alone.
    pub fn write(
        &self,
        bodies: &[Numbered],
        beneath: &[usize],
        out: &mut impl Write,
    ) -> io::Result<Vec<Numbered>> {
        let is_periodic = self.instance.container().periodic().is_some();
        let class = if is_periodic { "period" } else { "prism" };
        self.write_prism(&Prism::container(self.instance, self.placement.size), class, out)?;
        let obstacles = Prism::obstacles(self.instance, self.placement.size);
        // In the plan, what hangs above the floor is drawn over the bodies and lets them show.
        let (overhead, standing): (Vec<&Prism>, _) =
            obstacles.iter().partition(|obstacle| self.is_plan() && obstacle.span[0] > 0.0);
        self.write_obstacles(&standing, "", out)?;
        beneath.iter().try_for_each(|&body| self.write_beneath(body, out))?;
        let mut order = bodies.to_vec();
        order.sort_by(|a, b| self.nearness(a.0).total_cmp(&self.nearness(b.0)));
        if is_periodic {
            self.write_tile(&order, out)?;
        } else {
            let at = |body: usize| self.placement.positions[body];
            order.iter().try_for_each(|&(body, _)| self.write_body(body, at(body), "body", out))?;
        }
        self.write_obstacles(&overhead, " overhead", out)?;
        self.write_links(&order, out)?;
        for obstacle in obstacles.iter().filter(|_| self.is_plan()) {
            self.write_name(obstacle, out)?;
        }
        self.write_labels(&order, out)
    }

    /// An obstacle's name is in its middle. A plinth's is at its edge, since bodies stand on the rest, and so is
    /// that of what hangs over them. In a room, a name that does not fit is written beside it.
    fn write_name(&self, obstacle: &Prism, out: &mut impl Write) -> io::Result<()> {
        let within = |at: [f64; 2]| [0, 1].map(|k| at[k].clamp(self.low[k], self.high[k]));
        let [low, high] =
            obstacle.polygon.bounds().map(within).map(|[x, y]| self.point([x, y, 0.0]));
        let room = [0, 1].map(|axis| (high[axis] - low[axis]).abs() / 2.0);
        let [x, y] = [0, 1].map(|axis| (low[axis] + high[axis]) / 2.0);
        let is_covered = obstacle.is_plinth || obstacle.span[0] > 0.0;
        let label = Label::choices(|| obstacle.id().to_owned(), None, false, room).next();
        let is_upright = room[1] > 3.0 * room[0];
        let [x, y] = match label {
            Some(label) if !is_covered => return label.write([x, y], out),
            None if !is_room(self.instance) => return Ok(()),
            _ if is_upright => [if is_covered { high[0] - 3.0 } else { low[0] - 3.0 }, y],
            _ => [x, if is_covered { low[1] - 3.0 } else { high[1] - 3.0 }],
        };
        let (turn, name) = (if is_upright { -90 } else { 0 }, markup(&excerpt(obstacle.id())));
        writeln!(
            out,
            r#"<text class="label tag" transform="translate({x:.1} {y:.1}) rotate({turn})">{name}</text>"#
        )
    }

    /// The bodies of a periodic box are cut off at its faces, and come in again from the other side.
    fn write_tile(&self, order: &[Numbered], out: &mut impl Write) -> io::Result<()> {
        let mut periods = self.instance.container().periods(self.placement.size);
        let has_floor = !self.is_plan() && periods.lengths[2] == 0.0;
        periods.lengths[3 - self.axis] = 0.0;
        self.begin_clipping(out)?;
        for &(body, _) in order {
            let (shape, at) =
                (&self.placement.object(self.instance, body).shape, self.placement.positions[body]);
            let around = [(-1.0, shape.down()), (1.0, shape.up())].map(|(sign, along)| {
                let reach = [shape.half_width(0), shape.half_width(1), along];
                [0, 1, 2].map(|axis| at[axis] + sign * reach[axis])
            });
            let mut images = Vec::new();
            periods.each_shift(around, [self.low, self.high], |shift| {
                images.push(periods.shifted(at, shift))
            });
            self.write_body(body, at, "body", out)?;
            images.into_iter().try_for_each(|at| self.write_body(body, at, "image", out))?;
        }
        writeln!(out, "</svg>")?;
        let ([left, bottom], [right, top]) = (self.point(self.low), self.point(self.high));
        if has_floor {
            writeln!(
                out,
                r#"<path class="prism" d="M{left} {bottom}H{right}M{left} {top}H{right}"/>"#
            )?;
        }
        Ok(())
    }

    /// Opens an element whose content is cut off at the view's edges.
    fn begin_clipping(&self, out: &mut impl Write) -> io::Result<()> {
        let ([left, bottom], [right, top]) = (self.point(self.low), self.point(self.high));
        let (width, height) = (right - left, bottom - top);
        writeln!(
            out,
            r#"<svg x="{left}" y="{top}" width="{width}" height="{height}" viewBox="{left} {top} {width} {height}">"#
        )
    }

    /// A label goes inside its body, where no nearer body covers it.
    fn write_labels(&self, order: &[Numbered], out: &mut impl Write) -> io::Result<Vec<Numbered>> {
        let extents: Vec<_> = order.iter().map(|&(body, _)| self.extent(body)).collect();
        let mut by_number = Vec::new();
        for (index, &(body, number)) in order.iter().enumerate() {
            let (centre, [radius, straight, ends]) = extents[index];
            let name = || self.instance.body_name(body);
            let label = Label::choices(
                name,
                number,
                self.instance.is_standing(),
                [radius, straight + ends],
            )
            .find(|label| {
                !extents[index + 1..].iter().any(|&other| label.is_covered(centre, other))
            });
            if let Some(label) = label {
                label.write(centre, out)?;
                by_number.extend((!label.has_name).then_some((body, number)));
            }
        }
        Ok(by_number)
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
        more_classes: &str,
        out: &mut impl Write,
    ) -> io::Result<()> {
        if obstacles.is_empty() {
            return Ok(());
        }
        self.begin_clipping(out)?;
        for obstacle in obstacles {
            let class = if obstacle.is_plinth { "plinth" } else { "obstacle" };
            self.write_prism(obstacle, &format!("{class}{more_classes}"), out)?;
        }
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
            _ if !self.is_plan() && !prism.is_ball => through(
                &[(left, bottom), (right, bottom), (right, top), (left, top)]
                    .map(|(x, z)| [x, 0.0, z]),
            ),
            Some(circle) => {
                let [x, y] = self.point([circle.centre[0], circle.centre[1], circle.radius]);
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
    pub fn write_scales(&self, out: &mut impl Write) -> io::Result<()> {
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
                r#"<text class="scale" x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{}</text>"#,
                brief(value)
            )?;
        }
        Ok(())
    }
}
