//! Draws height against time.

use plotters::prelude::*;
use std::error::Error;
use std::path::Path;

const INKS: [RGBColor; 3] = [RGBColor(31, 95, 168), RGBColor(214, 110, 20), RGBColor(30, 130, 76)];
const GRID: RGBColor = RGBColor(228, 228, 228);
const MOST_COLUMNS: usize = 3;

pub struct Panel {
    pub title: String,
    pub curves: Vec<Curve>,
}

pub struct Curve {
    pub label: Option<String>,
    /// The seconds and heights of one run, in order.
    pub points: Vec<[f64; 2]>,
}

pub fn draw(path: &Path, panels: &[Panel]) -> Result<(), Box<dyn Error>> {
    let page = SVGBackend::new(path, (960, 560)).into_drawing_area();
    page.fill(&WHITE)?;
    let areas =
        page.split_evenly((panels.len().div_ceil(MOST_COLUMNS), panels.len().min(MOST_COLUMNS)));
    for (area, Panel { title, curves }) in areas.iter().zip(panels) {
        let [[first, last], [lowest, highest]] = [0, 1].map(|axis| {
            let values = || curves.iter().flat_map(|curve| &curve.points).map(|point| point[axis]);
            [values().fold(f64::INFINITY, f64::min), values().fold(0.0, f64::max)]
        });
        let pad = 0.05 * (highest - lowest);
        let mut chart = ChartBuilder::on(area)
            .caption(title, ("sans-serif", 18))
            .margin(14)
            .x_label_area_size(38)
            .y_label_area_size(52)
            .build_cartesian_2d(
                (0.8 * first..1.2 * last).log_scale(),
                lowest - pad..highest + pad,
            )?;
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
        for (Curve { label, points }, ink) in curves.iter().zip(INKS.into_iter().cycle()) {
            let stairs = points
                .windows(2)
                .flat_map(|pair| [(pair[0][0], pair[0][1]), (pair[1][0], pair[0][1])]);
            let (line, style) =
                (stairs.chain(points.last().map(|&[x, y]| (x, y))), ink.stroke_width(2));
            let series = chart.draw_series(LineSeries::new(line, style))?;
            if let Some(label) = label {
                series
                    .label(label)
                    .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
            }
        }
        if curves.len() > 1 {
            chart
                .configure_series_labels()
                .position(SeriesLabelPosition::UpperRight)
                .label_font(("sans-serif", 16))
                .background_style(WHITE)
                .draw()?;
        }
    }
    Ok(page.present()?)
}
