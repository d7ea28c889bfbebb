//! What the columns of a parts list are taken for.

use crate::{PARTS, assert_notes, assert_refused, load, objects, over, parse, radii};

#[test]
fn the_sample_is_its_json_twin() {
    assert_eq!(objects(PARTS), objects(include_str!("../samples/parts.json")));
    assert!(load(PARTS).notes.is_empty());
}

#[test]
fn other_names_mean_the_same() {
    let expected = objects("id,shape,radius,length,cap_top,count\na,spherocylinder,1,3,0.5,4");
    for table in [
        "Name,Type,Diameter,Length,Top cap,Quantity\na,capsule,2,3,0.5,4",
        "PART, SHAPE ,Ø,L,capTop,Qty.\na,Sphero-cylinder,2,3,0.5,4",
        "qty,cap top [mm],length_mm,radius in mm,shape,id\n4,0.5,3,1,spherocylinder,a",
        "id,shape,radius,diameter,height,cap_top,count\na,spherocylinder,1,2,4.5,0.5,4",
    ] {
        assert_eq!(objects(table), expected, "{table}");
    }
}

#[test]
fn height_includes_the_caps_and_says_so() {
    let loaded = load("shape,radius,height,caps\ncapsule,1,3.3,0.4\ncapsule,1,5,\ncylinder,1,2,");
    let lengths: Vec<f64> = loaded.instance.spec().objects.iter().map(|row| row.length).collect();
    assert_eq!(lengths, [2.5, 3.0, 2.0]);
    assert_notes(&loaded, "\"height\" was taken as the whole height, caps included");
    assert_refused("shape,radius,height\ncapsule,1,1.5", "less than the two caps");
    assert_refused("shape,radius,length,height\ncapsule,1,2,2", "make it 4");
}

#[test]
fn length_leaves_the_caps_out_and_says_so() {
    let loaded = load("shape,radius,Length\ncapsule,1,5");
    assert_eq!(loaded.instance.spec().objects[0].length, 5.0);
    assert_notes(&loaded, "\"Length\" was taken as the straight part alone");
    assert!(load("shape,radius,length\ncylinder,1,5").notes.is_empty());
}

#[test]
fn ignored_and_doubtful_columns_are_named() {
    let loaded = load("tag,d,weight,supplier,_clearence,\nP1,2,80,Acme,1,spare");
    assert_notes(&loaded, r#"ignored columns: "supplier", "_clearence", "(column 6, unnamed)""#);
    assert_notes(&loaded, "column \"d\" was taken as the diameter");
    assert_notes(&loaded, "every object is a sphere");
    assert_eq!(radii(&loaded), [1.0]);
    assert_notes(&load("radius,Qty (spares)\n1,2"), "\"Qty (spares)\" was taken as the count");
}

#[test]
fn misspelt_columns_are_refused() {
    for (column, known) in [
        ("clearence", "clearance"),
        ("Clearnace (mm)", "clearance"),
        ("service clearence", "clearance"),
        ("lenght", "length"),
        ("quantiy", "quantity"),
        ("qyt", "qty"),
        ("cuont", "count"),
        ("cap_botom", "cap_bottom"),
    ] {
        let words = format!("{column:?} is not known, but looks like {known:?}");
        assert_refused(format!("shape,radius,{column}\nsphere,1,2"), &words);
    }
    assert_refused("id,shape,raduis\na,sphere,1", "looks like \"radius\"");
}

#[test]
fn a_heading_near_a_known_one_does_no_harm_over_text() {
    for heading in ["Namn", "Nome", "nmae"] {
        let read = objects(format!("{heading},radius\nkula,1"));
        assert_eq!(read[0].id.as_deref(), Some("kula"), "{heading}");
    }
    for heading in ["Court", "Shave", "Eight"] {
        assert_eq!(objects(format!("{heading},radius\nnorth,1")), objects("radius\n1"));
    }
    assert_refused("shpae,radius\ncone,1", "looks like \"shape\"");
}

#[test]
fn columns_that_cannot_be_honoured_are_refused() {
    assert_refused("radius,min distance\n1,2", "--min-distance");
    assert_refused("radius,wall distance\n1,2", "--wall-distance");
    assert_refused("radius,qty,count\n1,2,3", "the counts in \"qty\" and \"count\" differ");
    assert_refused("radius,qty,radius,qty\n1,2,1,2", "\"radius\" and \"radius\" mean the same");
    assert_refused("radius,diameter\n1,3", "is 3, but the other cells of the row make it 2");
    assert_refused("radius,length,caps\n1,2,1", "needs a column named shape");
    assert_refused("id,shape\na,sphere", "no column named radius or diameter");
    assert_refused("a,sphere,1\nb,sphere,2", "found no header");
    assert_eq!(radii(&load("radius,qty,unit\n1,2,pcs")), [1.0]);
}

#[test]
fn units_are_converted_to_that_of_the_base() {
    for table in [
        "shape,diameter (mm),length (in)\ncylinder,600,10",
        "shape,diameter,length\n,[mm],[in]\ncylinder,600,10",
        "shape,diameter,length (cm)\ncylinder,600 mm,25.4",
    ] {
        let loaded = parse(table, &over("12x8m")).unwrap();
        let object = &loaded.instance.spec().objects[0];
        assert_eq!([object.radius, object.length], [0.3, 0.254], "{table}");
        assert_notes(&loaded, "converted to m");
    }
}

#[test]
fn units_that_cannot_be_converted_are_refused() {
    assert_refused("shape,radius (mm),length (m)\ncylinder,1,1", "lengths in mm and in m");
    assert_refused("radius (kg)\n1", "\"kg\" is not a known unit");
    let bare = parse("shape,radius (mm),length (m),clearance\ncylinder,1,1,5", &over("12x8m"));
    crate::assert_says(bare.unwrap_err(), "column \"clearance\": has no unit");
    assert_notes(&load("radius (mm),clearance\n1,5"), "taken to be in mm");
}

#[test]
fn face_distances_are_a_list_in_one_cell() {
    for cell in ["0 0 0.8 0 0.2 0", "\"0,0,0.8,0,0.2,0\"", "\"[0, 0, 0.8, 0, 0.2, 0]\""] {
        let read = objects(format!("radius,face_distances\n1,{cell}"));
        assert_eq!(read[0].face_distances, Some(vec![0.0, 0.0, 0.8, 0.0, 0.2, 0.0]), "{cell}");
    }
    assert_refused("radius,face_distances\n1,0 0 1", "has 3 numbers but needs 6");
}
