//! The heights that the real binary reaches, beside the published ones.

use crate::plot::{Curve, Panel};
use crate::suite::{self, Entry};
use crate::support::{Sandbox, repository};
use crate::watch::{SOLUTION, Watch, height_in};

/// Published heights are given to about this share, so a smaller gain is no record.
const ROUNDING: f64 = 2e-6;
const PLOTTED: [&str; 6] =
    ["stoyan-chugay-30", "cube-150", "graded-100", "mixed-100", "mixed-1000", "mixed-10000"];

pub fn run(names: &[String]) {
    println!("| instance | published | phipack | difference | found after | limit | memory |");
    println!("|---|--:|--:|--:|--:|--:|--:|");
    let is_wanted =
        |entry: &Entry| names.is_empty() || names.iter().any(|name| entry.name.starts_with(name));
    let measure = |entry: Entry| (measure(&entry), entry.name);
    let mut curves: Vec<_> = suite::entries().into_iter().filter(is_wanted).map(measure).collect();
    if names.is_empty() {
        curves.retain(|(_, name)| PLOTTED.contains(&name.as_str()));
        let panel = |(points, name): (Vec<[f64; 2]>, String)| Panel {
            title: format!("{name}: {:.2}", points[points.len() - 1][1]),
            curves: vec![Curve { label: None, points }],
        };
        let panels: Vec<Panel> = curves.into_iter().map(panel).collect();
        crate::plot::draw(&repository("docs/images/heights.svg"), &panels).unwrap();
    }
}

/// Prints an instance's row, and returns its heights against time.
fn measure(&Entry { ref name, seconds, published }: &Entry) -> Vec<[f64; 2]> {
    let sandbox = Sandbox::new();
    std::fs::copy(suite::path(name), sandbox.path("instance.json")).unwrap();
    let mut watch = Watch::start(&sandbox, &format!("--time {seconds}s"));
    watch.until(&sandbox, |_| false);
    let Watch { process, mut heights, peak_mebibytes, .. } = watch;
    process.finish().exits(0);
    sandbox.run(&format!("check instance.json {SOLUTION}")).exits(0);

    let height = heights[heights.len() - 1][1];
    let [found, _] = heights.iter().find(|&&[_, then]| then <= height * (1.0 + ROUNDING)).unwrap();
    let beside = published.map(|published| {
        [format!("{published:.6}"), format!("{:+.3}%", 100.0 * (height / published - 1.0))]
    });
    let [theirs, difference] = beside.unwrap_or_default();
    println!(
        "| {name} | {theirs} | {height:.6} | {difference} | {found:.1} s | {seconds} s | {peak_mebibytes:.0} MiB |"
    );

    let record = repository(&format!("benchmarks/records/{name}.json"));
    if height_in(&record).or(published).is_some_and(|known| height < known * (1.0 - ROUNDING)) {
        std::fs::copy(sandbox.path(SOLUTION), record).unwrap();
    }
    heights.push([f64::from(seconds), height]);
    heights
}
