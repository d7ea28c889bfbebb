//! Headings are read by their words, in four languages and over several rows.

use crate::{DRUM_AND_PAIL, assert_notes, assert_refused_in_mm, assert_sizes, objects};
use phipack_common::ShapeName;

fn under(header: &str) -> String {
    format!("{header}\ndrum,585,880,4\npail,300,370,6")
}

#[test]
fn a_heading_is_read_by_its_words() {
    for header in [
        "Description,External diameter,Overall height,Order Qty",
        "Item,O.D. (mm),Ht. (mm),No. of drums",
        "SKU,Drum dia,Height incl. lid,# of Pkgs",
        "sample_id,diameterMm,h_mm,n_items",
        "Tag No.,Max. Ø,Total length,No. off",
        "Bezeichnung,Außendurchmesser,Gesamthöhe,Stückzahl",
        "Artikel,Außen-Ø [mm],Hoehe in mm,Anzahl Fässer",
        "Désignation,Diamètre ext.,Hauteur totale,Nombre d'unités",
        "Nom,Diam.,Hauteur hors tout,Qté",
        "Nombre,Diámetro exterior,Altura,Nº de bultos",
        "Name,Durchmesser / Diameter,Höhe / Height,Menge / Qty",
    ] {
        assert_sizes(under(header), &DRUM_AND_PAIL);
    }
}

#[test]
fn other_numbers_are_not_taken_for_a_count_or_a_size() {
    let others = [
        "Price",
        "Volume (L)",
        "Litres",
        "Weight (kg)",
        "Mass",
        "Max load",
        "Stackable",
        "Group",
        "Value",
        "Stands",
        "x",
        "y (mm)",
        "z",
        "Batch",
        "Art.-Nr.",
        "Wall thickness (mm)",
    ];
    for other in others {
        let table = format!("Name,Diameter (mm),{other}\na,585,210\nb,300,25");
        let loaded = assert_sizes(table, &[[585.0, 585.0, 1.0, 0.0], [300.0, 300.0, 1.0, 0.0]]);
        if !["Weight (kg)", "Mass", "Max load", "Group"].contains(&other) {
            assert_notes(&loaded, &format!("ignored columns: {other:?}"));
        }
    }
    for other in ["Amount", "L", "Total", "Inner diameter", "Fill height", "Qty per pallet", "Foo"]
    {
        let table = format!("Diameter,Height,Units,{other}\n585,880,4,210\n300,370,6,25");
        assert_sizes(table, &DRUM_AND_PAIL);
    }
}

#[test]
fn a_header_may_take_several_rows() {
    for table in [
        ",Dimensions (cm),,\nName,Diameter,Height,Qty\ndrum,58.5,88,4\npail,30,37,6",
        "Name,Size (cm),,Qty\n,Dia,H,\ndrum,58.5,88,4\npail,30,37,6",
        "Diameter,,Height,Qty\nin,mm,cm,pcs\n23,585,88,4\n11.8,300,37,6",
        ",Inside,,Outside,,\nName,Ø,Height,Ø,Height,Qty\na,571,850,585,880,4\nb,290,360,300,370,6",
    ] {
        assert_sizes(table, &DRUM_AND_PAIL);
    }
}

#[test]
fn one_cell_may_hold_both_sizes() {
    assert_sizes("Size,Qty\nØ58.5 x 88 cm,4\nØ300×370 mm,6", &DRUM_AND_PAIL);
    assert_sizes("H x D (mm),Qty\n880x585,4\n370 x 300,6", &DRUM_AND_PAIL);
    assert_refused_in_mm("Name,Size,Qty\na,585 x 880,4", "\"Size\" could be the diameter");
}

#[test]
fn drums_and_whatever_has_a_height_are_cylinders() {
    for word in
        ["Steel drum", "pails", "can", "Reel", "Tank", "Vertical", "Fass", "fût", "Softener"]
    {
        let read = objects(format!("type,diameter,height\n{word},5,8"));
        assert_eq!(read[0].shape, ShapeName::Cylinder, "{word}");
    }
    assert_eq!(objects("type,diameter\nKugeltank,5")[0].shape, ShapeName::Sphere);
    let mixed = [[5.0, 5.0, 1.0, 0.0], [5.0, 8.0, 1.0, 0.0]];
    assert_sizes("name,diameter,height\nball,5,\nb,5,8", &mixed);
    assert_sizes("Vorm,diameter,length\nsphere,5,\ncapsule,5,3", &mixed);
}

#[test]
fn a_shape_that_is_not_sure_or_not_packed_is_refused() {
    for (table, words) in [
        ("name,diameter,height\na,5,\nb,5,8", "row 2, column \"height\": is empty"),
        ("type,diameter\nFilter,5", "\"Filter\" is not sphere"),
        ("type,diameter\ndrum,5", "has no height"),
        ("type,diameter,height\nwooden crate,5,8", "\"wooden crate\" is not sphere"),
    ] {
        assert_refused_in_mm(table, words);
    }
    let drums = assert_sizes("name,diameter\ndrum,5", &[[5.0, 5.0, 1.0, 0.0]]);
    assert_notes(&drums, "though their names suggest cylinders: \"2: drum\"");
}
