//! Which rows of a parts list are objects, and how a bad one is named.

use crate::{assert_notes, assert_refused, load, objects, radii};

#[test]
fn rows_that_are_no_objects_are_skipped_and_named() {
    let loaded = load(
        "id,shape,radius,qty\na,ball,1,2\n# spare\nid,shape,radius,qty\n\
         b,ball,2,0\n,ball,3,1\nTotal,,,3",
    );
    assert_eq!(radii(&loaded), [1.0, 3.0]);
    assert_notes(&loaded, r#""3: # spare", "4: id | shape | radius | qty", "7: Total | 3""#);
    assert_notes(&loaded, "their count is 0: rows 5");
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
        ("a,ball,2,,", "row 5, column \"Name\": row 4 or one of its copies"),
        ("b,capsule,2,,", "row 5, column \"Length\": a spherocylinder needs a length"),
        ("b,cylinder,2,,", "row 5 (\"b\"), Length: the body has no height"),
        ("b,ball,2,3,", "row 5 (\"b\"), Length: a sphere must have"),
        ("b,ball,20000,,", "row 5 (\"b\"), Dia: the object is too wide"),
        ("b,ball,2,,1e30", "row 5 (\"b\"), Qty: brings the instance past the limit"),
        ("Pumps", "row 5 has only \"Pumps\""),
    ] {
        assert_refused(format!("Parts\n\nName,Type,Dia,Length,Qty\na,ball,1,,\n{row}"), words);
    }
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
