//! A placement as a table.

use crate::{assert_says, load};
use phipack_common::Draft;
use phipack_formats::{ReadError, parse_placement};
use std::path::Path;

fn read(table: &str) -> Result<Draft, ReadError> {
    let instance = load("id,radius,clearance\na,1,0.5\nb,1,").instance;
    parse_placement(table.as_bytes(), Path::new("places.csv"), &instance)
}

#[test]
fn rows_may_come_in_any_order_and_the_ceiling_is_as_low_as_they_allow() {
    let placement = read("Layout\nName;Z;Y;X;Note\nb;1;2;3;\n a ;4,5;5;−6;top").unwrap();
    assert_eq!(placement.positions, [[-6.0, 5.0, 4.5], [3.0, 2.0, 1.0]]);
    assert_eq!(placement.size, 6.0);
}

#[test]
fn a_stated_ceiling_is_kept() {
    assert_eq!(read("id,x,y,z,container_height\na,1,1,1,2\nb,5,5,9,2").unwrap().size, 2.0);
}

#[test]
fn bad_tables() {
    for (table, words) in [
        ("id,x,y\na,1,1", "no column named z"),
        ("id,x,y,z\na,1,1,\nb,1,1,1", "row 2, column \"z\": is empty"),
        ("id,x,y,z\na,1,1,1\nc,1,1,1", "row 3, id: the instance has no body named \"c\""),
        ("id,x,y,z\na,1,5,1,1\nb,1,1,1", "row 2 has 5 cells"),
        ("id,x,x,y,z\na,1,1,1,1", "mean the same"),
        ("id,x (m),y (mm),z\na,1,1,1", "positions in m and in mm"),
        ("id,x,y,z,container_height\na,1,1,1,8\nb,1,1,1,9", "9 differs from the rows above"),
    ] {
        assert_says(read(table).expect_err(table), words);
    }
}

#[test]
fn ids_that_a_spreadsheet_took_for_numbers_still_match() {
    let instance = load("id;radius\n007;1\n1.10;1\n2E3;1\n08;1\n8;1").instance;
    let read = |table: &str| parse_placement(table.as_bytes(), Path::new("places.csv"), &instance);
    let placement = read("id;x;y;z\n8;5;0;0\n08;4;0;0\n2,00E+03;3;0;0\n1,1;2;0;0\n7;1;0;0");
    let xs: Vec<f64> = placement.unwrap().positions.iter().map(|at| at[0]).collect();
    assert_eq!(xs, [1.0, 2.0, 3.0, 4.0, 5.0]);
    assert_says(read("id;x;y;z\n8;5;0;0\n8;4;0;0").unwrap_err(), "\"8\" is placed twice");
}
