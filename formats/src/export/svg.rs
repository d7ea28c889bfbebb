//! A drawing of the plan, the elevation and each tier, one under another and to one scale.

use crate::body::size_words;
use crate::drawing::{Numbered, STYLE, View};
use crate::escape::{excerpt, markup};
use crate::loading::{self, Step};
use crate::verdict::link_words;
use crate::{container_words, containers_words, fit_words, mass_words, unit_suffix};
use phipack_common::{Figures, Instance, Placement};
use std::io::{self, Write};

/// The most room that a view gets, across and down, and the least that the page has.
const VIEW: [f64; 2] = [1100.0, 760.0];
const NARROWEST: f64 = 720.0;
const MARGIN: f64 = 80.0;
/// The room for a view's caption, and that for its scale.
const ABOVE: f64 = 44.0;
const BELOW: f64 = 24.0;
const LINE: f64 = 17.0;
/// More tiers than this are not drawn one by one.
const MOST_TIERS: usize = 40;
/// So many boxes and lying bodies have their sizes listed.
const MOST_SIZES: usize = 20;

/// The page so far, which grows downward.
struct Sheet<'a> {
    view: View<'a>,
    text: Vec<u8>,
    /// The bodies that are labelled with a number alone.
    keyed: Vec<Numbered>,
}

pub(super) fn write(
    instance: &Instance,
    placement: &Placement,
    out: &mut impl Write,
) -> io::Result<()> {
    let [low, high] = instance.container().bounds(placement.size);
    let [x, y, z] = [0, 1, 2].map(|axis| high[axis] - low[axis]);
    let scale = (VIEW[0] / x).min(VIEW[1] / y.max(z));
    let view = View {
        instance,
        placement,
        axis: 1,
        left: MARGIN,
        bottom: 46.0,
        low,
        high,
        scale,
        by_stop: false,
    };
    let (mut sheet, room) =
        (Sheet { view, text: Vec::new(), keyed: Vec::new() }, (x * scale).max(NARROWEST).ceil());
    let (count, density) =
        (placement.placed_count(), 100.0 * Figures::of(instance, placement).density);
    sheet.line(
        &format!(
            "bodies {count}; container {}; density {density:.1} %",
            container_words(instance, placement)
        ),
        room,
    )?;
    fit_words(instance, placement)
        .map_or(Ok(()), |words| sheet.line(&format!("all fits? {words}"), room))?;
    mass_words(instance, placement)
        .map_or(Ok(()), |words| sheet.line(&format!("mass {words}"), room))?;
    containers_words(instance, placement)
        .map_or(Ok(()), |words| sheet.line(&format!("containers {words}"), room))?;

    link_words(instance, placement)
        .map_or(Ok(()), |words| sheet.line(&format!("link length {words}"), room))?;

    let is_load = instance.is_standing() && !loading::is_room(instance);
    let steps = if is_load { loading::steps(instance, placement) } else { Vec::new() };
    if is_load {
        sheet.line("The numbers are the order of loading.", room)?;
    }
    let boxes = instance.objects().iter().filter(|object| object.shape.is_box());
    for object in boxes.take(MOST_SIZES) {
        let sides = if object.form().shape.is_box() { "L × W × H " } else { "" };
        sheet.line(&format!("{}: {sides}{}", excerpt(&object.id), size_words(object)), room)?;
    }
    let mut all: Vec<Numbered> = match is_load {
        true => steps.iter().map(numbered).collect(),
        false => placement.placed().map(|(body, _)| (body, Some(body + 1))).collect(),
    };
    if instance.is_order() && !all.is_empty() {
        all.sort_by_key(|&(body, _)| placement.home(body));
        let mut first = 0;
        for bodies in all.chunk_by(|a, b| placement.home(a.0) == placement.home(b.0)) {
            let number = placement.home(bodies[0].0) + 1;
            let steps = steps.get(first..first + bodies.len()).unwrap_or_default();
            sheet.load(
                [&format!("container-{number}-"), &format!("Container {number}: ")],
                bodies,
                steps,
                room,
            )?;
            first += bodies.len();
        }
    } else {
        sheet.load([""; 2], &all, &steps, room)?;
    }

    let (width, height) = (room + 2.0 * MARGIN, sheet.view.bottom + 30.0);
    let title = markup(instance.spec().name.as_deref().unwrap_or("phipack placement"));
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" class="drawing" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-size="12">"#
    )?;
    writeln!(out, "<title>{title}</title>\n<style>{STYLE}</style>")?;
    writeln!(out, r#"<rect width="{width}" height="{height}" fill="white"/>"#)?;
    writeln!(out, r#"<text x="{MARGIN}" y="40" font-size="20" font-weight="bold">{title}</text>"#)?;
    out.write_all(&sheet.text)?;
    writeln!(out, "</svg>")
}

fn numbered(step: &Step) -> Numbered {
    (step.body, step.number)
}

impl Sheet<'_> {
    /// The views of one container and their key. Their ids and captions begin with the two texts.
    fn load(
        &mut self,
        [id, name]: [&str; 2],
        all: &[Numbered],
        steps: &[Step],
        room: f64,
    ) -> io::Result<()> {
        self.view(&format!("{id}plan"), &format!("{name}Plan (x, y)"), 1, all)?;
        self.view(&format!("{id}elevation"), &format!("{name}Elevation (x, z)"), 2, all)?;
        let tiers = loading::tiers(steps);
        for (tier, number) in
            tiers.iter().zip(1..).filter(|_| (2..=MOST_TIERS).contains(&tiers.len()))
        {
            let bodies: Vec<Numbered> = tier.iter().map(|step| numbered(step)).collect();
            self.view(
                &format!("{id}tier-{number}"),
                &format!("{name}{}", tier[0].tier_name()),
                1,
                &bodies,
            )?;
        }
        self.key(room)
    }

    /// Text that goes on in a new line where the room ends.
    fn line(&mut self, text: &str, room: f64) -> io::Result<()> {
        let mut lines = vec![String::new()];
        for word in text.split_inclusive(' ') {
            match lines.last_mut() {
                Some(last) if (last.len() + word.len()) as f64 * 6.0 <= room => *last += word,
                _ => lines.push(word.to_owned()),
            }
        }
        lines.iter().try_for_each(|line| {
            self.view.bottom += LINE;
            writeln!(
                self.text,
                r#"<text x="{MARGIN}" y="{}">{}</text>"#,
                self.view.bottom,
                markup(line.trim_end())
            )
        })
    }

    fn view(
        &mut self,
        id: &str,
        caption: &str,
        axis: usize,
        bodies: &[Numbered],
    ) -> io::Result<()> {
        let (unit, view) = (unit_suffix(self.view.instance), &mut self.view);
        let unit = if unit.is_empty() { unit } else { format!(", in{unit}") };
        writeln!(self.text, r#"<g id="{id}">"#)?;
        let y = view.bottom + ABOVE - 12.0;
        writeln!(
            self.text,
            r#"<text x="{MARGIN}" y="{y}" font-size="14" font-weight="bold">{caption}{unit}</text>"#
        )?;
        view.axis = axis;
        view.bottom += ABOVE + ((view.high[axis] - view.low[axis]) * view.scale).max(BELOW).ceil();
        self.keyed.extend(view.write(bodies, &[], &mut self.text)?);
        view.write_scales(&mut self.text)?;
        view.bottom += BELOW;
        writeln!(self.text, "</g>")
    }

    /// The names behind the numbers, in columns.
    fn key(&mut self, room: f64) -> io::Result<()> {
        self.keyed.sort_by_key(|&(_, number)| number);
        self.keyed.dedup();
        let entry = |&(body, number): &Numbered| {
            format!("{}: {}", number.unwrap_or(0), excerpt(&self.view.instance.body_name(body)))
        };
        let entries: Vec<String> = self.keyed.iter().map(entry).collect();
        let width = entries.iter().map(|entry| entry.chars().count()).max().unwrap_or(0) as f64
            * 6.6
            + 16.0;
        let rows = entries.len().div_ceil(((room / width) as usize).max(1));
        for (index, entry) in entries.iter().enumerate() {
            let (x, y) = (
                MARGIN + (index / rows) as f64 * width,
                self.view.bottom + (index % rows + 2) as f64 * LINE,
            );
            writeln!(self.text, r#"<text x="{x:.0}" y="{y}">{}</text>"#, markup(entry))?;
        }
        self.view.bottom += (rows + 1) as f64 * LINE;
        self.keyed.clear();
        Ok(())
    }
}
