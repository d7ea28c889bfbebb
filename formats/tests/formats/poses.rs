//! Vessels that lie, and bodies on legs.

use crate::{assert_notes, assert_refused_in_mm, in_mm};
use phipack_common::ObjectSpec;

#[track_caller]
fn first(table: &str, columns: &[&str]) -> ObjectSpec {
    let loaded = in_mm(table, columns).unwrap_or_else(|error| panic!("{error}\n{table}"));
    loaded.instance.spec().objects[0].clone()
}

#[test]
fn the_length_of_a_lying_vessel_is_along_its_axis() {
    for table in [
        "Tag,Type,Diameter,Length\na,Horizontal tank,800,5000",
        "Tag,Orientation,Diameter,Overall length\na,H,800,5000",
        "Tag,Orientation,Diameter,Height\na,on its side,800,5000",
        "Tag,Orientation,Diameter,Length or height\na,Horizontal,800,5000",
        "Tag,Einbaulage,D,L,H\na,liegend,800,5000,800",
        "Tag,Orientation,Diameter,Overall length,Overall height\na,lying,800,5000,800",
        "Tag,lying,Diameter,Length\na,yes,800,5000",
        "Name,Diameter,Length\nair receiver 500 l horizontal,800,5000",
        "Tag,Orientation,Dimensions\na,horizontal,Ø800 x 5000",
        "Tag,Shape,Orientation,L,W,H\na,cylinder,horizontal,5000,800,800",
    ] {
        let row = first(table, &[]);
        assert_eq!((row.lying, row.radius, row.length), (true, 400.0, 5000.0), "{table}");
    }
    let capped = "Tag,Shape,Orientation,Diameter,Overall length,Height\na,capsule,H,800,5000,800";
    assert_eq!(first(capped, &[]).length, 4200.0);
    assert!(first("Tag,Orientation,Diameter,Height\na,eye horizontal,1400,900", &[]).lying);
}

#[test]
fn a_body_stands_unless_its_row_says_that_it_lies() {
    for table in [
        "Tag,Orientation,Diameter,Height\na,V,800,5000",
        "Tag,Remark,Diameter,Height\na,nicht liegend,800,5000",
        "Name,Orientation,Diameter,Height\nhorizontal filter,vertical,800,5000",
        "Tag,Horizontal,Diameter,Height\na,no,800,5000\nb,yes,800,5000",
        "Tag,Orientation,Diameter\na,horizontal,800",
        "Name,L,W,H\nhorizontal pump,900,400,500",
    ] {
        assert!(!first(table, &[]).lying, "{table}");
    }
}

#[test]
fn a_pose_that_is_not_sure_is_refused() {
    for (table, words) in [
        ("Tag,Agitator,Diameter,Height\na,horizontal,8,50", "row 2, column \"Agitator\""),
        ("Tag,Diameter,Height\nHorizontal tanks\na,8,50", "may hold for the rows below"),
        ("Tag,Type,Orientation,Diameter,Height\na,vertical,H,8,50", "disagrees with column"),
        ("Tag,Orientation,Diameter,Height\na,lying,1400,900", "on its face or on its rim"),
        ("Tag,Orientation,Diameter,Length,Height\na,H,8,50,11", "\"Height\": is neither"),
        ("Tag,Orientation,Diameter,T/T length,Height\na,H,8,50,11", "needs a length"),
    ] {
        assert_refused_in_mm(table, words);
    }
    let remark = "Tag,Remark,Diameter,Height\na,lying,8,50";
    assert!(first(remark, &["orientation=Remark"]).lying);
    assert!(!first(remark, &["Remark=ignore"]).lying);
}

#[test]
fn legs_stand_under_the_body() {
    let none: &[&str] = &[];
    for (table, columns) in [
        ("Diameter,Shell height,Leg height\n800,2000,600", none),
        ("Diameter (mm),Length (mm),Legs (cm)\n800,2000,60", none),
        ("Diameter,Height,Legs\n800,2000,600", &["legs=Legs"]),
        ("Diameter,Overall height,Skirt\n800,2600,600", &["legs=Skirt"]),
        ("Orientation,Diameter,Length,Height,Saddle height\nH,800,2000,1400,600", none),
    ] {
        let row = first(table, columns);
        assert_eq!((row.length, row.legs), (2000.0, Some(600.0)), "{table}");
    }
    let skid = first("L,W,Total height,Leg height\n900,800,2600,600", &[]);
    assert_eq!((skid.size, skid.legs), (Some([900.0, 800.0, 2000.0]), Some(600.0)));
    let fixed = "Orientation,Diameter,Length,Leg height,X,Y\nH,800,2000,600,3000,900\nV,8,9,0,,";
    assert_eq!(first(fixed, &[]).at, Some([3000.0, 900.0, 1000.0]));
}

#[test]
fn legs_that_a_height_may_include_are_not_added_unasked() {
    let loaded = in_mm("Diameter,Height,Leg height\n800,2600,600", &[]).unwrap();
    let row = &loaded.instance.spec().objects[0];
    assert_eq!((row.length, row.legs), (2600.0, None));
    assert_notes(&loaded, "--column \"legs=Leg height\"");
    assert_refused_in_mm("L,W,H,Leg height\n900,800,2600,600", "row 2, column \"Leg height\"");
    assert_refused_in_mm("Diameter,Length,Qty,Legs\n800,2000,1,4", "--column \"legs=Legs\"");
}
