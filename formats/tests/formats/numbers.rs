//! Decimal marks and groups of thousands.

use crate::{assert_notes, assert_refused, assert_says, load, over, parse, radii};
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
