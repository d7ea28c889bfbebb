//! `solve` on a table.

use crate::support::Sandbox;

const FLAGS: &str = "--base 6x4 --min-distance 0.1 --wall-distance 0.05";

#[test]
fn a_table_and_its_json_twin_give_identical_placements() {
    let sandbox = Sandbox::new();
    for name in ["parts.json", "parts.csv", "parts.xlsx"] {
        sandbox.copy(&format!("formats/tests/samples/{name}"), name);
    }
    sandbox.write("parts.tsv", sandbox.text("parts.csv").replace(',', "\t").replace('.', ","));
    let solve = |file: &str, flags: &str, out: &str| {
        sandbox.run(&format!("solve {file} {flags} --seed 7 --evaluations 4 --out {out}")).exits(0);
        sandbox.text(&format!("{out}/placements.csv"))
    };
    let expected = solve("parts.json", "", "json");
    assert_eq!(expected.lines().count(), 1 + 20);
    for format in ["csv", "tsv", "xlsx"] {
        assert_eq!(solve(&format!("parts.{format}"), FLAGS, format), expected, "{format}");
    }
    assert_eq!(solve("xlsx/instance.json", "", "converted"), expected);
}

#[test]
fn what_was_assumed_goes_to_standard_error() {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", "Name,Shape,Diameter (mm),Height (mm),Price\ntank,capsule,800,2000,5");
    let solved = sandbox.run("solve a.csv --base hexagon:2m --evaluations 1 --json").exits(0);
    let solved = solved.says("ignored columns: \"Price\"").says("caps included").says("6 sides");
    assert!((solved.json()["height"].as_f64().unwrap() - 2.0).abs() < 1e-9);
}

#[test]
fn bad_input_exits_2_and_leaves_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("in/a.csv", "id,radius\na,1\nb,wide");
    sandbox.write("in/good.csv", "id,radius\na,1");
    let huge = std::fs::File::create(sandbox.path("in/huge.csv")).unwrap();
    huge.set_len(phipack_formats::limits::MAX_FILE_BYTES + 1).unwrap();
    for (arguments, words) in [
        ("in/a.csv --base 6x4", "in/a.csv: row 3, column \"radius\": \"wide\" is not a number"),
        ("in/good.csv", "--base"),
        ("in/good.csv --base 6x4x2x1", "a box three"),
        ("in/good.csv --base 6x4 --min-distance -1", "negative"),
        ("in/good.csv --base 6x4 --encoding klingon", "no known encoding"),
        ("in/huge.csv --base 6x4", "larger than the limit of 512 MiB"),
        ("in --base 6x4", "in: cannot be read"),
    ] {
        sandbox.run(&format!("solve {arguments} --out run")).exits(2).says(words);
        assert!(!sandbox.path("run").exists(), "{arguments}");
    }
}

#[test]
fn a_doubtful_column_is_settled_by_the_flag_that_the_refusal_gives() {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", "Name,Diameter,Height,Aantal,Prijs\nvat,0.6,0.9,4,50");
    let solve =
        |flags: &str| sandbox.run(&format!("solve a.csv --base 6x4 --evaluations 1 {flags}"));
    solve("").exits(2).says("column \"Aantal\" could be the count").says("\"count=Aantal\"");
    solve("--column Aantal=ignore").exits(2).says("column \"Prijs\" could be the count");
    solve("--column weight=Prijs").exits(2).says("FIELD=HEADING or HEADING=ignore");
    let solved = solve("--column count=Aantal --json").exits(0).says("4 bodies from 1 row");
    assert_eq!(solved.json()["bodies"], 4);
}
