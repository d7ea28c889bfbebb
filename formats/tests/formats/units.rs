//! A unit is taken from wherever the table names it.

use crate::{DRUM_AND_PAIL, assert_notes, assert_refused_in_mm, assert_sizes};

const IN_CM: &str = "Name,Diameter,Height,Qty\ndrum,58.5,88,4\npail,30,37,6";

#[test]
fn a_title_or_a_footnote_gives_the_unit() {
    for line in [
        "All dimensions in cm",
        "Packing list 4711 (cm)",
        "Unit:,cm",
        "Alle Maße in Zentimetern",
        "Medidas en centímetros",
        "Container load list - sizes in cm, weights in kg",
    ] {
        let loaded = assert_sizes(format!("{line}\n{IN_CM}"), &DRUM_AND_PAIL);
        assert_notes(&loaded, "taken to be in cm, as row 1 says");
        assert_sizes(format!("{IN_CM}\n\n{line}"), &DRUM_AND_PAIL);
    }
}

#[test]
fn the_unit_of_some_other_figure_is_not_that_of_the_list() {
    let list = "Name,Diameter,Height,Qty\ndrum,585,880,4\npail,300,370,6";
    for title in
        ["20 ft container", "Room height (m):,2.4", "Drums in stock", "Hall 3 (12 m x 8 m)"]
    {
        assert_sizes(format!("{title}\n{list}"), &DRUM_AND_PAIL);
    }
}

#[test]
fn titles_that_leave_the_unit_open_are_refused() {
    let both = format!("Diameter in mm, height in cm\n{IN_CM}");
    assert_refused_in_mm(both, "row 1 names mm and row 1 names cm");
    let section = IN_CM.replace("\npail", "\nSizes in inches\npail");
    assert_refused_in_mm(section, "row 3 names in for some rows only");
}

#[test]
fn a_column_of_units_holds_for_its_row() {
    for table in [
        "Diameter,Height,Unit,Qty\n585,880,mm,4\n30,37,cm,6",
        "Diameter,Unit,Height,Unit,Qty,Unit\n585,mm,88,cm,4,pcs\n30,cm,370,mm,6,pcs",
        "Diameter,Height,Eenheid,Qty\n58.5,88,cm,4\n30,37,cm,6",
    ] {
        assert_sizes(table, &DRUM_AND_PAIL);
    }
    assert_refused_in_mm("Diameter,Unit\n585,mm\n30,cn", "is in \"cn\"");
}

#[test]
fn marks_in_a_heading_are_units() {
    for heading in ["Diameter (\")", "Diameter in", "Dia in inches", "Diameter, in. max"] {
        assert_sizes(format!("id;{heading}\na;23 1/2"), &[[596.9, 596.9, 1.0, 0.0]]);
    }
    assert_sizes("id;Diameter (ft-in)\na;2'10\"", &[[863.6, 863.6, 1.0, 0.0]]);
}

#[test]
fn one_size_in_two_units_needs_only_to_agree() {
    let table = |row: &str| format!("Ø (in),Ø (mm),Height (ft),Height (m)\n{row}");
    assert_sizes(table("23.5,597,10,3.05"), &[[597.0, 3050.0, 1.0, 0.0]]);
    assert_sizes(table("23.5,,,3"), &[[596.9, 3000.0, 1.0, 0.0]]);
    assert_refused_in_mm(table("23.5,610,10,3.05"), "is 610, but the other cells");
}
