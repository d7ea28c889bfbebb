//! Which rows of a parts list are objects, and how a bad one is named.

use crate::{DRUM_AND_PAIL, assert_notes, assert_refused, assert_sizes, load, objects, radii};

#[test]
fn rows_that_are_no_objects_are_skipped_and_named() {
    let loaded = load(
        "id,shape,radius,qty\na,ball,1,2\n# spare\nid,shape,radius,qty\n\
         b,ball,2,0\n,ball,3,1\nTotal,,,3",
    );
    assert_eq!(radii(&loaded), [1.0, 3.0]);
    assert_notes(&loaded, r#""3: # spare", "4: id | shape | radius | qty", "7: Total | 3""#);
    assert_notes(&loaded, "their count is 0: \"5: b\"");
}

#[test]
fn a_name_does_not_make_a_row_a_remark() {
    assert_eq!(
        radii(&load("id,shape,radius\ntotal,ball,1\n# 2,ball,2\nid,ball,3")),
        [1.0, 2.0, 3.0]
    );
    let loaded = load("id,radius\nsum,1\n# 2,2\nb,3");
    assert_eq!(radii(&loaded), [1.0, 2.0, 3.0]);
}

#[test]
fn a_fault_names_the_spreadsheets_row_and_column() {
    for (row, words) in [
        ("b,ball,-2,,", "row 5 (\"b\"), Dia: "),
        ("b,ball,,,", "row 5, column \"Dia\": is empty"),
        ("b,cube,2,,", "row 5, column \"Type\": \"cube\" is not sphere"),
        ("b,,2,,", "row 5, column \"Type\": is empty"),
        ("b,capsule,2,,", "row 5, column \"Length\": a spherocylinder needs a length"),
        ("b,cylinder,2,,", "row 5 (\"b\"), Length: the body has no height"),
        ("b,ball,2,3,", "row 5 (\"b\"), Length: a sphere must have"),
        ("b,ball,20000,,", "row 5 (\"b\"), Dia: the object is too wide"),
        ("b,ball,2,,1e30", "row 5 (\"b\"), Qty: brings the instance past the limit"),
    ] {
        assert_refused(format!("Parts\n\nName,Type,Dia,Length,Qty\na,ball,1,,\n{row}"), words);
    }
    assert_refused("id,radius,qty\na,1,2\na#2,1,1", "row 2 or one of its copies");
    assert_refused("id,radius\n", "no rows below its header");
    assert_refused(" \n\n", "is empty");
}

#[test]
fn quotes_keep_a_name_whole() {
    let read = objects("id,radius\n\"a, \"\"b\"\"\r\nc\",1\n\"Big\" tank,1\n6\" pipe,1\n'=1+1,1");
    let ids: Vec<String> = read.into_iter().filter_map(|object| object.id).collect();
    assert_eq!(ids, ["a, \"b\"\nc", "\"Big\" tank", "6\" pipe", "=1+1"]);
}

#[test]
fn a_stray_quote_hides_no_row() {
    assert_refused("id,shape,radius\n\"a,ball,1\nb,ball,2", "row 2: a cell opens a quote");
    assert_refused("id,shape,radius\n\"a,ball,1\nb,ball,2\n6\",ball,3", "a whole further row");
}

const LIST: &str = "Name,Diameter,Height,Qty\ndrum,585,880,4\npail,300,370,6\n";

#[test]
fn totals_in_any_wording_and_footnotes_are_passed_over() {
    for end in [
        "TOTAL DRUMS,,,10",
        "Gesamtanzahl:,,,11",
        "Итого,,,10",
        ",,Total,10",
        ",,,10",
        "Sum,885,1250,10",
        ",885,1250,10",
        "Average,442.5,625,5",
        "* approx. values",
        "Note: 2 drums are dented",
        "Page 1 of 1",
        "---,---,---,---",
        "\nPrepared by,Stores,Date,12/03/2026",
        "\nGross weight (kg),1200,,",
    ] {
        assert_notes(&assert_sizes(format!("{LIST}{end}"), &DRUM_AND_PAIL), "skipped rows");
    }
}

#[test]
fn sections_have_titles_and_totals_of_their_own() {
    let table =
        "Name,Diameter,Height,Qty\nHall 1\ndrum,585,880,4\n,,,4\nHall 2\npail,300,370,6\n,,,6";
    assert_notes(&assert_sizes(table, &DRUM_AND_PAIL), r#""2: Hall 1", "4: 4", "5: Hall 2""#);
}

#[test]
fn an_object_without_its_size_is_no_remark() {
    for end in ["keg,,,10", "T-3,,,10", "spare,,,3", ",,,3", "spare,,530,"] {
        assert_refused(format!("{LIST}{end}"), "row 4, column \"Diameter\": is empty");
    }
    assert_refused(format!("{LIST}keg,TBC,TBC,"), "\"TBC\" is not a number");
    assert_refused("id,radius\na,1\nb,", "row 3, column \"radius\": is empty");
}

#[test]
fn a_second_table_is_refused() {
    let second = "Name,Diameter (cm),Height (cm),Qty\nkeg,40,53,2";
    assert_refused(format!("{LIST}\n{second}"), "row 5 begins a second table");
    assert_refused(format!("Name,Diameter,Qty\nball,9,3\n{LIST}"), "row 3 begins a second table");
}

#[test]
fn rows_of_one_name_are_told_apart() {
    let loaded = load("id,radius\ndrum,1\ndrum,2\ndrum (2),3\ndrum,4");
    let names: Vec<String> = (0..4).map(|body| loaded.instance.body_name(body)).collect();
    assert_eq!(names, ["drum", "drum (3)", "drum (2)", "drum (4)"]);
    assert_notes(&loaded, r#"were named: "drum (3)", "drum (4)""#);
}

#[test]
fn a_blank_count_is_named() {
    assert_notes(&load(format!("{LIST}keg,400,530,")), "blank count was taken as 1: \"4: keg\"");
}

#[test]
fn the_overview_shows_what_was_read() {
    let expected = [
        "count  shape     diameter  height  clearance  name",
        "    4  cylinder       585     880          0  drum",
        "    6  cylinder       300     370          0  pa\\u{1b}il",
        "10 bodies from 2 rows, with lengths in mm",
    ];
    assert_eq!(assert_sizes(LIST.replace("pail", "pa\u{1b}il"), &DRUM_AND_PAIL).overview, expected);
    let long = load(format!("radius,qty\n{}", "1,2\n".repeat(100))).overview;
    assert_eq!(long[13..], ["and 88 more", "200 bodies from 100 rows"]);
}
