//! The placements of unit spheres in a cube that the project keeps, in exact arithmetic.

use crate::support::repository;

/// Every number of such a record has at most this many decimals.
const DECIMALS: usize = 12;
const ONE: i128 = 10i128.pow(DECIMALS as u32);

/// The numbers of one field as they are written, in units of the last decimal.
fn numbers(text: &str, field: &str) -> Vec<i128> {
    let exact = |rest: &str| {
        let written = rest.trim_start().split([',', '}']).next().unwrap();
        let (whole, fraction) = written.split_once('.').unwrap_or((written, ""));
        assert!(fraction.len() <= DECIMALS, "{written}");
        format!("{whole}{fraction:0<DECIMALS$}").parse().unwrap()
    };
    text.split(&format!("\"{field}\":")).skip(1).map(exact).collect()
}

#[test]
fn no_two_spheres_of_a_record_overlap_and_its_cube_is_below_the_published_one() {
    let table = std::fs::read_to_string(repository("benchmarks/containers.tsv")).unwrap();
    let mut checked = 0;
    for row in table.lines().filter(|row| row.starts_with("balls-in-cube-")) {
        let cells: Vec<&str> = row.split('\t').collect();
        let Ok(text) =
            std::fs::read_to_string(repository(&format!("benchmarks/records/{}.json", cells[0])))
        else {
            continue;
        };
        let (side, axes) =
            (numbers(&text, "scale")[0], ["x", "y", "z"].map(|axis| numbers(&text, axis)));
        assert!(side < numbers(&format!("\"side\":{}", cells[1]), "side")[0], "{row}");
        let count: usize = cells[0].rsplit('-').next().unwrap().parse().unwrap();
        assert!(
            axes.iter()
                .all(|axis| axis.len() == count
                    && axis.iter().all(|at| (ONE..=side - ONE).contains(at))),
            "{row}"
        );
        for (a, b) in (0..count).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let square: i128 =
                axes.iter().map(|axis| (axis[a] - axis[b]) * (axis[a] - axis[b])).sum();
            assert!(square >= 4 * ONE * ONE, "{row}: spheres {a} and {b}");
        }
        checked += 1;
    }
    assert!(checked >= 3);
}
