//! What a loading plan marks on a view: the centre of mass with its limits, and the door.

use super::View;
use std::io::{self, Write};

impl View<'_> {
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
