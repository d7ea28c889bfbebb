//! The drawings of the loading plan: each tier from above, and the load from the side.

use crate::drawing::{Numbered, View};
use crate::loading::Step;
use phipack_common::{Instance, Placement};
use std::io::{self, Write};

/// The room for a drawing on a printed page, across and down, and its margins.
const PAGE: [f64; 2] = [640.0, 520.0];
const LEFT: f64 = 52.0;
const RIGHT: f64 = 26.0;
const BELOW: f64 = 24.0;
/// A long container is drawn in up to so many parts, until the least body has this radius.
const MOST_PARTS: f64 = 6.0;
const LEAST_RADIUS: f64 = 9.0;

/// The load of one container.
#[derive(Clone, Copy)]
pub(super) struct Figures<'a> {
    pub instance: &'a Instance,
    pub placement: &'a Placement,
    pub steps: &'a [Step],
}

impl Figures<'_> {
    pub fn write_side(self, out: &mut Vec<u8>) -> io::Result<()> {
        let [low, high] = self.instance.container().bounds(self.placement.size);
        let scale = (PAGE[0] / (high[0] - low[0])).min(PAGE[1] / 2.0 / high[2]);
        let bodies: Vec<Numbered> =
            self.steps.iter().map(|step| (step.body, step.number)).collect();
        writeln!(out, "<figure><figcaption>From the side</figcaption>")?;
        self.write_view(self.view(2, [low[0], high[0]], scale), &bodies, &[], true, out)
    }

    pub fn write_tier(self, tier: &[&Step], out: &mut Vec<u8>) -> io::Result<()> {
        let (instance, x_of) = (self.instance, |body: usize| self.placement.positions[body][0]);
        let [low, high] = instance.container().bounds(self.placement.size);
        let (length, width) = (high[0] - low[0], high[1] - low[1]);
        let radii = self.steps.iter().map(|step| instance.body(step.body).shape.least_half_width());
        let wanted = (LEAST_RADIUS / radii.fold(f64::INFINITY, f64::min)).min(PAGE[1] / width);
        let parts = (wanted * length / PAGE[0]).ceil().clamp(1.0, MOST_PARTS);
        // The parts overlap, so that each body is whole in one of them.
        let reach = |step: &Step| self.placement.object(instance, step.body).shape.half_width(0);
        let overlap =
            if parts > 1.0 { self.steps.iter().map(reach).fold(0.0, f64::max) } else { 0.0 };
        let scale = (PAGE[0] / (length / parts + 2.0 * overlap)).min(PAGE[1] / width);
        let mut beneath: Vec<usize> =
            tier.iter().flat_map(|step| &step.under).map(|&below| self.steps[below].body).collect();
        beneath.sort_unstable();
        beneath.dedup();
        for part in 0..parts as usize {
            let [from, to] = [part, part + 1].map(|end| low[0] + length * end as f64 / parts);
            let here = tier.iter().filter(|step| (from..to).contains(&x_of(step.body)));
            let bodies: Vec<Numbered> = here.map(|step| (step.body, step.number)).collect();
            if bodies.is_empty() {
                continue;
            }
            let of =
                if parts > 1.0 { format!(", part {} of {parts}", part + 1) } else { String::new() };
            let count = if bodies.len() == 1 {
                "1 body".to_owned()
            } else {
                format!("{} bodies", bodies.len())
            };
            writeln!(
                out,
                "<figure><figcaption>{}{of} <small>{count}</small></figcaption>",
                tier[0].tier_name()
            )?;
            let shown = [(from - overlap).max(low[0]), (to + overlap).min(high[0])];
            let under = beneath.iter().filter(|&&body| (shown[0]..shown[1]).contains(&x_of(body)));
            let under: Vec<usize> = under.copied().collect();
            self.write_view(
                self.view(1, shown, scale),
                &bodies,
                &under,
                tier[0].tier == Some(1),
                out,
            )?;
        }
        Ok(())
    }

    fn view(&self, axis: usize, [from, to]: [f64; 2], scale: f64) -> View<'_> {
        let Self { instance, placement, .. } = *self;
        let [mut low, mut high] = instance.container().bounds(placement.size);
        (low[0], high[0]) = (from, to);
        let bottom = 4.0 + ((high[axis] - low[axis]) * scale).max(BELOW);
        View {
            instance,
            placement,
            axis,
            left: LEFT,
            bottom,
            low,
            high,
            scale,
            by_stop: instance.has_stops(),
        }
    }

    /// Ends a figure with some bodies, over the outlines of others.
    fn write_view(
        self,
        view: View,
        bodies: &[Numbered],
        beneath: &[usize],
        has_centre: bool,
        out: &mut Vec<u8>,
    ) -> io::Result<()> {
        let (page, height) = (LEFT + PAGE[0] + RIGHT, view.bottom + BELOW);
        let (x, cut) = (LEFT - 1.0, (view.high[0] - view.low[0]) * view.scale + 2.0);
        writeln!(out, r#"<svg class="drawing" viewBox="0 0 {page} {height}" role="img">"#)?;
        writeln!(
            out,
            r#"<svg x="{x}" width="{cut}" height="{height}" viewBox="{x} 0 {cut} {height}">"#
        )?;
        view.write(bodies, beneath, out)?;
        if has_centre {
            view.write_centre(out)?;
        }
        writeln!(out, "</svg>")?;
        view.write_door(out)?;
        view.write_scales(out)?;
        writeln!(out, "</svg></figure>")
    }
}
