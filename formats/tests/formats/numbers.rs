//! Decimal marks and groups of thousands.

use crate::{
    assert_notes, assert_refused, assert_refused_in_mm, assert_says, assert_sizes, load, over,
    parse, radii,
};
use phipack_formats::{DecimalMark, Overrides};

#[test]
fn the_other_cells_show_what_a_doubtful_number_means() {
    for (table, expected) in [
        ("id;radius\na;1,250\nb;0,5", [1.25, 0.5]),
        ("id;radius\na;1.250\nb;0,5", [1250.0, 0.5]),
        ("id,radius\na,\"1,250\"\nb,0.5", [1250.0, 0.5]),
        ("id,radius\na,1.250\nb,2", [1.25, 2.0]),
        ("id;radius\na;1 250,5\nb;1'250.5", [1250.5, 1250.5]),
        ("id\tradius\na\t+1,5E+00\nb\t,5", [1.5, 0.5]),
        ("radius\n1,5\n2", [1.5, 2.0]),
    ] {
        assert_eq!(radii(&load(table)), expected, "{table}");
    }
    assert_notes(&load("id;radius\na;1.250\nb;0,5"), "\"1.250\" was read as 1250");
    assert_notes(&load("id;radius\na;1,250"), "\"1,250\" was read as 1.25");
}

#[test]
fn a_number_with_two_meanings_needs_the_flag() {
    let table = "id\tradius\na\t1,250";
    assert_refused(table, "row 2, column \"radius\": \"1,250\" may mean 1.25 or 1250");
    assert_refused("id;radius\na;1.250", "--decimal-mark");
    let with = |mark| Overrides { decimal_mark: Some(mark), ..over("9000x8000") };
    assert_eq!(radii(&parse(table, &with(DecimalMark::Comma)).unwrap()), [1.25]);
    assert_eq!(radii(&parse(table, &with(DecimalMark::Point)).unwrap()), [1250.0]);
    assert_says(parse("radius\n0.5", &with(DecimalMark::Comma)).unwrap_err(), "decimal mark");
}

#[test]
fn what_is_no_number_is_refused() {
    for cell in ["NaN", "inf", "1e999", "1.2.3", "1/2", "12 34", "#REF!", "50%", "0x10", "e5", "."]
    {
        assert_refused(format!("id;radius\na;{cell}"), &format!("{cell:?} is not a number"));
    }
    assert_refused("radius,count\n1,2.5", "2.5 is not a whole number");
    assert_refused("radius,count\n1,-2", "-2 is not a whole number");
}

#[test]
fn a_decimal_comma_without_quotes_shifts_no_cell() {
    assert_refused("id,radius,count\na,1,5,2", "row 2 has 4 cells, but the header has 3");
    let into_an_empty_cell = "id,radius,count,clearance\na,2,3,0\nb,1,5,2,";
    assert_refused(into_an_empty_cell, "row 3 has 5 cells, but the header has 4");
    assert_eq!(radii(&load("id,radius,count\na,1,5,\nb,2,3,")), [1.0, 2.0]);
}

#[test]
fn every_number_in_the_file_speaks_for_a_mark() {
    let bottle = [230.0, 1520.0, 6.0, 0.0];
    assert_sizes("Ø,Height,Qty,Weight\n230,1.520,6,\"75,25 kg\"", &[bottle]);
    assert_sizes("Ø;Height;Qty;Price\n230;1,520;6;$7.25", &[bottle]);
    assert_sizes("Ø;Höhe;Anzahl\n230;1.520;6\n50;215;2.400", &[bottle, [50.0, 215.0, 2400.0, 0.0]]);
    assert_sizes("Ø;Height;Qty\n230;1,520;6\n585;880;4", &[bottle, [585.0, 880.0, 4.0, 0.0]]);
    assert_sizes("Ø;Qty;Class\n3,175;6;6.1", &[[3.175, 3.175, 6.0, 0.0]]);
}

#[test]
fn a_doubt_that_the_other_numbers_leave_is_refused() {
    for table in [
        "Ø,Height,Qty\n30,60,1.000",
        "Ø,Height\n230,1.520",
        "Ø (mm);Height (mm)\n1,200;2,500",
        "Ø,Height,Weight\n585,880,230.5\n230,1.520,75.25",
        "Ø;Height\n585;1200\n230;1,520",
    ] {
        assert_refused_in_mm(table, "--decimal-mark");
    }
}

#[test]
fn sizes_and_counts_are_read_as_people_write_them() {
    for (cell, diameter) in [
        ("2'10\"", 863.6),
        ("12'-6\"", 3810.0),
        ("5 ft 3 in", 1600.2),
        ("1′ 0 1/2″", 317.5),
        ("8'", 2438.4),
        ("23 1/2\"", 596.9),
        ("23-1/2 in", 596.9),
        ("23½''", 596.9),
        ("3/8\"", 9.525),
        ("Ø585", 585.0),
        ("⌀ 58.5 cm", 585.0),
        ("ca. 585", 585.0),
        ("6.35 ± 0.01", 6.35),
        ("1'250", 1250.0),
    ] {
        assert_sizes(format!("id;diameter (mm)\na;{cell}"), &[[diameter, diameter, 1.0, 0.0]]);
    }
    for cell in ["4 pcs", "4 Stk.", "4x", "x 4", "4 drums", "4 off"] {
        assert_sizes(format!("diameter,qty\n5,{cell}"), &[[5.0, 5.0, 4.0, 0.0]]);
    }
    for (row, words) in [
        ("40/60,1", "is not a number"),
        ("2'14\",1", "is not a number"),
        ("0.75-1.0,1", "is not a number"),
        ("5,4 kg", "is not a number"),
        ("5,2+1", "is not a number"),
        ("Ø5,1", "is marked as a diameter"),
    ] {
        assert_refused_in_mm(format!("radius (in),qty\n{row}"), words);
    }
}
