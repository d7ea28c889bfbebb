//! What is marked on a view: the links, the centre of mass with its limits, and the door.

use super::{Numbered, View};
use std::collections::HashSet;
use std::io::{self, Write};

/// A link ends this share of the way from a body's middle to its outline, so that the label stays clear.
const JOINT: f64 = 0.82;

impl View<'_> {
    /// In the plan, a line for each link between these bodies.
    pub(super) fn write_links(&self, bodies: &[Numbered], out: &mut impl Write) -> io::Result<()> {
        if !self.is_plan() || self.instance.links().is_empty() {
            return Ok(());
        }
        let shown: HashSet<usize> = bodies.iter().map(|&(body, _)| body).collect();
        for link in self
            .instance
            .links()
            .iter()
            .filter(|it| it.bodies.iter().all(|body| shown.contains(body)))
        {
            let [a, b] = link.bodies;
            let [[x, y], [east, north]] = [self.joint(a, b), self.joint(b, a)];
            writeln!(out, r#"<path class="pipe" d="M{x:.1} {y:.1}L{east:.1} {north:.1}"/>"#)?;
            for (x, y) in [(x, y), (east, north)] {
                writeln!(out, r#"<circle class="joint" cx="{x:.1}" cy="{y:.1}" r="2"/>"#)?;
            }
        }
        Ok(())
    }

    fn joint(&self, body: usize, other: usize) -> [f64; 2] {
        let ((from, [wide, straight, ends]), (to, _)) = (self.extent(body), self.extent(other));
        let [x, y] = [0, 1].map(|axis| to[axis] - from[axis]);
        let (across, along) = (x.abs() / wide, y.abs() / (straight + ends));
        let outlines = if ends > 0.0 { across.hypot(along) } else { across.max(along) };
        let share = (JOINT / outlines).min(0.5);
        [from[0] + share * x, from[1] + share * y]
    }

    /// A ring and a cross, and in the plan a dashed box around where the `balance` lets them be.
    pub fn write_centre(&self, out: &mut impl Write) -> io::Result<()> {
        let (instance, placement) = (self.instance, self.placement);
        let Some(at) =
            placement.centre_of_mass(instance).filter(|_| placement.mass(instance) > 0.0)
        else {
            return Ok(());
        };
        if self.is_plan() && instance.spec().balance.is_some() {
            let ([x, y], [along, across]) =
                (instance.container().base(placement.size).middle(), placement.leeway(instance));
            let ([left, top], [right, bottom]) = (
                self.point([x - along, y + across, 0.0]),
                self.point([x + along, y - across, 0.0]),
            );
            writeln!(
                out,
                r#"<path class="leeway" d="M{left:.1} {top:.1}H{right:.1}V{bottom:.1}H{left:.1}Z"/>"#
            )?;
        }
        let [x, y] = self.point(at);
        writeln!(
            out,
            r#"<path class="centre" d="M{x:.1} {y:.1}m-9 0h18m-9 -9v18m-5 -9a5 5 0 1 0 10 0a5 5 0 1 0 -10 0"><title>centre of mass</title></path>"#
        )
    }

    /// A bar beside the greatest x, as wide or as high as the door, if the view reaches that far.
    pub fn write_door(&self, out: &mut impl Write) -> io::Result<()> {
        let [low, high] = self.instance.container().bounds(self.placement.size);
        let Some(door) = self.instance.spec().door.filter(|_| self.high[0] >= high[0]) else {
            return Ok(());
        };
        let margin = ((high[1] - low[1] - door.width) / 2.0).max(0.0);
        let ([x, bottom], [_, top]) = (
            self.point([high[0], low[1] + margin, 0.0]),
            self.point([high[0], high[1] - margin, door.height.min(high[2])]),
        );
        let (bar, word, middle) = (x + 4.0, x + 19.0, (top + bottom) / 2.0);
        writeln!(out, r#"<path class="door" d="M{bar:.1} {top:.1}V{bottom:.1}"/>"#)?;
        writeln!(
            out,
            r#"<text class="scale label" transform="translate({word:.1} {middle:.1}) rotate(-90)">door</text>"#
        )
    }
}
