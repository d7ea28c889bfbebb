//! A column that could change the answer is refused, and `--column` settles it.

use crate::{DRUM_AND_PAIL, assert_refused_in_mm, assert_says, assert_sizes, in_mm, sizes_of};
use phipack_formats::ColumnChoice;

#[test]
fn a_column_that_could_be_a_missing_field_is_named() {
    for (header, field) in [
        ("Diameter,Height,Aantal", "count"),
        ("Diameter,Height,Number", "count"),
        ("Diameter,Height,No. of tubes", "count"),
        ("Diameter,Height,Pallets", "count"),
        ("Diameter,Height,Qty (kg)", "count"),
        ("Diameter,Height,Batch size", "count"),
        ("Diameter,Qty,Hoogte", "height"),
        ("Diameter,Qty,Width (mm)", "height"),
        ("Diameter,Qty,Height (mm ±2)", "height"),
        ("Diameter (mm),Qty,L", "height"),
        ("Height,Qty,Inside diameter", "diameter"),
        ("Barrel dia,Height,Flange dia", "diameter"),
        ("Diameter,Height,Margin", "clearance"),
        ("Diameter,Height,Vrij (mm)", "clearance"),
    ] {
        let column = header.rsplit(',').next().unwrap();
        let words = format!("column {column:?} could be the {field}");
        assert_refused_in_mm(format!("{header}\n585,880,40\n300,370,60"), &words);
    }
    assert_refused_in_mm("Diameter,Height,\n585,880,4", "\"count=#3\"");
    assert_refused_in_mm(
        "Diameter,Price,Amount\n5,2.5,10\n6,3,18",
        "\"Amount\" could be the count",
    );
    assert_refused_in_mm("Diameter,Mass fraction (%)\n5,40\n6,60", "gives shares");
    assert_refused_in_mm("Diameter,Min spacing\n5,2", "\"Min spacing\" gives a gap");
    assert_refused_in_mm("Diameter,Qty,UoM\n5,200,kg", "is in \"kg\", so it is no count");
    assert_refused_in_mm("Diameter (mm),Qty,Unit\n5,200,m", "is in \"m\", so it is no count");
}

#[test]
fn a_column_that_could_not_change_the_answer_is_passed_over() {
    let single = [5.0, 6.0, 7.0].map(|size| [size, size, 1.0, 0.0]);
    for table in [
        "Foo,Diameter\n1,5\n2,6\n3,7",
        "No.,Diameter\n10,5\n20,6\n30,7",
        "Shape,Diameter,Foo\nball,5,1\nball,6,1\nball,7,1",
        "Ball size,Foo\n5,1.5\n6,2\n7,3",
        "Diameter,Foo\n5,red\n6,blue\n7,green",
    ] {
        assert_sizes(table, &single);
    }
}

#[test]
fn the_flag_says_what_a_column_holds() {
    let table = "Lijst\nDoorsnede (cm),Hoogte (mm),Qty,Aantal\n58.5,880,9,4\n30,370,9,6";
    for choices in [
        &["diameter=Doorsnede (cm)", "height=hoogte", "count=Aantal"][..],
        &["diameter=#1", "height=#2", "count=#4", "Qty=ignore"],
    ] {
        assert_eq!(sizes_of(&in_mm(table, choices).unwrap().instance), DRUM_AND_PAIL);
    }
    let ignored = in_mm("Diameter,Qty,Gap\n5,4,2", &["Gap=ignore", "Qty=ignore"]).unwrap();
    assert_eq!(sizes_of(&ignored.instance), [[5.0, 5.0, 1.0, 0.0]]);
}

#[test]
fn a_wrong_flag_is_refused() {
    let refusal = |choices| in_mm("Diameter,Qty\n5,4", choices).unwrap_err();
    assert_says(refusal(&["count=Anzahl"]), "no column \"Anzahl\", which --column names");
    assert_says(refusal(&["count=Qty", "Qty=ignore"]), "two meanings");
    for text in ["count", "weight=Mass", "count=", "=ignore"] {
        assert!(text.parse::<ColumnChoice>().is_err(), "{text}");
    }
}

#[test]
fn a_heading_that_a_shell_would_run_is_given_by_its_number() {
    assert_refused_in_mm("Diameter,Height,Foo`cmd`\n5,8,4", "--column \"count=#3\"");
}
