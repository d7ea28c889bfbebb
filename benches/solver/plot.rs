//! Draws height against time, a panel for each instance.

use plotters::prelude::*;
use std::error::Error;
use std::path::Path;

const INK: RGBColor = RGBColor(31, 95, 168);
const GRID: RGBColor = RGBColor(228, 228, 228);

/// Each curve has the seconds and heights of one run, in order.
pub fn draw(path: &Path, curves: &[(Vec<[f64; 2]>, String)]) -> Result<(), Box<dyn Error>> {
    let page = SVGBackend::new(path, (960, 560)).into_drawing_area();
    page.fill(&WHITE)?;
    for (panel, (points, name)) in page.split_evenly((2, 3)).iter().zip(curves) {
        let ([_, highest], [last, lowest]) = (points[0], points[points.len() - 1]);
        let pad = 0.05 * (highest - lowest);
        let mut chart = ChartBuilder::on(panel)
            .caption(format!("{name}: {lowest:.2}"), ("sans-serif", 18))
            .margin(14)
            .x_label_area_size(38)
            .y_label_area_size(52)
            .build_cartesian_2d((0.01..last.max(100.0)).log_scale(), lowest - pad..highest + pad)?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(GRID)
            .x_labels(6)
            .y_labels(6)
            .x_label_formatter(&|seconds| format!("{}", *seconds as f32))
            .label_style(("sans-serif", 14))
            .x_desc("seconds")
            .y_desc("height")
            .draw()?;
        let stairs =
            points.windows(2).flat_map(|pair| [(pair[0][0], pair[0][1]), (pair[1][0], pair[0][1])]);
        chart.draw_series(LineSeries::new(stairs, INK.stroke_width(2)))?;
    }
    Ok(page.present()?)
}
