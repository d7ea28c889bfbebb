//! Boxes in a parts list, alone and among round bodies.

use crate::{assert_notes, assert_refused_in_mm, assert_says, assert_sizes, in_mm};
use phipack_common::ShapeName;
use phipack_formats::Loaded;

const IBC: [f64; 3] = [1200.0, 1000.0, 1160.0];

#[track_caller]
fn read(table: &str, columns: &[&str]) -> Loaded {
    in_mm(table, columns).unwrap_or_else(|error| panic!("{error}\n{table}"))
}

/// The sides of each box, or the diameter, a zero and the length of each round body.
fn sides(loaded: &Loaded) -> Vec<[f64; 3]> {
    let rows = loaded.instance.spec().objects.iter();
    rows.map(|row| row.size.unwrap_or([2.0 * row.radius, 0.0, row.length])).collect()
}

#[test]
fn three_columns_of_sides_give_a_box() {
    for table in [
        "Name,Qty,Length,Width,Height\na,8,1200,1000,1160",
        "Name,Qty,H,W,L\na,8,1160,1000,1200",
        "id,qty,L_cm,W_cm,H_cm\na,8,120,100,116",
        "Name;Anzahl;Länge (m);Breite (m);Höhe (m)\na;8;1,2;1;1,16",
        "Name;Anzahl;L;B;H\na;8;1200;1000;1160",
        "Name;Anzahl;B;H;T\na;8;1200;1160;1000",
        "Nom;Qté;L;l;H\na;8;1200;1000;1160",
        "Nom;Qté;Largeur;Profondeur;Hauteur\na;8;1200;1000;1160",
        "Nombre;Cantidad;Largo;Ancho;Alto\na;8;1200;1000;1160",
        "Name,Qty,W,D,H\na,8,1200,1000,1160",
        "Name,Qty,Length,Width,Depth\na,8,1200,1000,1160",
        "Name,Qty,Overall length,Overall width,Overall height\na,8,1200,1000,1160",
        "Name,Qty,Pallet length,Pallet width,Pallet height\na,8,1200,1000,1160",
        "Name,Qty,Dimensions (cm),,\n,,L,W,H\na,8,120,100,116",
        "Name,Shape,Qty,Length,Width,Height\na,skid,8,1200,1000,1160\nTotal,,8,,,",
        "Name,Qty,Diameter,Length,Width,Height\na,8,0,1200,1000,1160",
    ] {
        let loaded = read(table, &[]);
        let row = &loaded.instance.spec().objects[0];
        assert_eq!(
            (sides(&loaded), row.shape, row.count),
            (vec![IBC], ShapeName::Box, 8),
            "{table}"
        );
    }
    let dutch = "Naam,Lengte,Breedte,Hoogte\na,1200,1000,1160";
    assert_eq!(sides(&read(dutch, &["length=Lengte", "width=Breedte", "height=Hoogte"])), [IBC]);
}

#[test]
fn one_cell_gives_the_sides_in_the_order_of_its_heading() {
    for (heading, cell) in [
        ("Dimensions (L×W×H)", "1200 x 1000 x 1160 mm"),
        ("Dimensions (LxWxH) cm", "120×100×116"),
        ("lxwxh_m", "1,2*1*1,16"),
        ("Size (LWH)", "1200X1000X1160"),
        ("Size (H x W x D)", "1160 x 1200 x 1000"),
        ("Maße (BxHxT)", "1200 x 1160 x 1000"),
        ("Höhe x Länge x Breite", "1160 x 1200 x 1000"),
        ("Dimensions (L x l x H)", "1200 x 1000 x 1160"),
        ("Largo x Ancho x Alto", "120 cm x 100 cm x 116 cm"),
        ("Dimensions", "H1160 x W1200 x D1000"),
        ("Dimensions", "1160H x 1200L x 1000W"),
    ] {
        let loaded = read(&format!("Name;Qty;{heading}\na;8;{cell}"), &[]);
        assert_eq!(sides(&loaded), [IBC], "{heading}");
        assert!(!loaded.notes.concat().contains("any other order"), "{heading}");
    }
    let bare = read("Name,Qty,Dimensions\na,8,1200x1000x1160", &[]);
    assert_eq!(sides(&bare), [IBC]);
    assert_notes(&bare, "\"Dimensions\" was taken as length x width x height");
    let dutch = "Name,Qty,Afmetingen\na,8,1200x1000x1160";
    assert_refused_in_mm(dutch, "--column \"size=Afmetingen\"");
    assert_eq!(sides(&read(dutch, &["size=Afmetingen"])), [IBC]);
}

#[test]
fn drums_and_boxes_share_a_list() {
    for table in [
        "Name,Diameter,Length,Width,Height\na,585,,,880\nb,,1200,1000,1160",
        "Name,Type,D,L,W,H\na,drum,585,-,-,880\nb,IBC,-,1200,1000,1160",
        "Name,Diameter,Length,Width,Height\na,585,585,585,880\nb,,1200,1000,1160",
        "Name,Diameter,Length,Width,Height\nreel,585,,880,\nb,,1200,1000,1160",
        "Name,Length,Width,Height\noil drum 216 l,585,585,880\nIBC,1200,1000,1160",
        "Name,Type,Length,Width,Height\na,drum,585,585,880\nb,tank,1200,1000,1160",
        "id,desc,L,W,H\nK1,wire coil,585,585,880\nK2,spares,1200,1000,1160",
        "Name,Dimensions (L×W×H)\na,Ø585 x 880\nb,1200 x 1000 x 1160",
        "Name,Size (LxWxH or DxH)\na,585 x 880\nb,1200 x 1000 x 1160",
        "Name,Diameter,Height,Dimensions\na,585,880,\nb,,,1200 x 1000 x 1160",
    ] {
        assert_eq!(sides(&read(table, &[])), [[585.0, 0.0, 880.0], IBC], "{table}");
    }
}

#[test]
fn a_name_makes_three_sides_round_only_if_it_leaves_no_doubt() {
    for name in ["drum pump", "water tank", "pallet of drums", "4 drums"] {
        let loaded = read(&format!("Name,L,W,H\n{name},600,600,900"), &[]);
        assert_eq!(sides(&loaded), [[600.0, 600.0, 900.0]], "{name}");
    }
    assert_eq!(sides(&read("Name,W,D,H\nMCC,600,600,900", &[])), [[600.0, 600.0, 900.0]]);
    assert_notes(&read("Name,L,W,H\ndrums,1200,800,900", &[]), "read as boxes, though");
    assert_notes(&read("Name,L,W,H\ndrums,600,600,900", &[]), "read as round");
}

#[test]
fn sides_beside_a_diameter_in_every_row_give_no_box() {
    for table in [
        "Name,Diameter,Height,Carton size (LxWxH)\na,585,880,600x600x900",
        "Name,D,W,H\nreel,585,400,880",
        "Name,Diameter,Height,Width,Turns\na,585,880,585,1",
    ] {
        assert_sizes(table, &[[585.0, 880.0, 1.0, 0.0]]);
    }
}

#[test]
fn a_box_that_is_not_sure_is_refused_by_its_row_and_column() {
    let header = "Name,Type,Diameter,Length,Width,Height\na,box,,12,10,11";
    for (row, words) in [
        ("b,crate,,12,,11", "row 3, column \"Width\": is empty"),
        ("b,crate,,12,10,", "row 3, column \"Height\": is empty"),
        ("b,drum,,,,11", "row 3, column \"Diameter\": is empty"),
        ("b,drum,,12,10,11", "row 3, column \"Type\": names a round body"),
        ("b,drum,6,12,10,11", "row 3, column \"Width\": differs from the diameter"),
        ("b,pallet,6,,,11", "a box has three sides and no diameter"),
        ("b,crate,,-12,10,11", "row 3 (\"b\"), Length: "),
        ("Name,Type,Diameter,Height,Width,Length", "row 3 begins a second table"),
    ] {
        assert_refused_in_mm(format!("{header}\n{row}"), words);
    }
    for cell in ["1200 x 800", "1 x 2 x 3 x 4", "H9 x 8 x 7", "tbc"] {
        let table = format!("Name,Qty,Size (LxWxH)\na,1,3x2x1\nb,2,{cell}");
        assert_refused_in_mm(table, "row 3, column \"Size (LxWxH)\"");
    }
    assert_refused_in_mm("Name,Qty,Inner size (LxWxH)\na,1,3x2x1", "could be the size");
    assert_refused_in_mm("Name,Length,Height\na,3,2", "no row with a length, a width and a height");
}

#[test]
fn a_column_says_whether_a_box_may_be_turned() {
    for (heading, [yes, no]) in [
        ("May be turned", ["yes", "no"]),
        ("turns", ["1", "0"]),
        ("Drehbar", ["ja", "nein"]),
        ("Do not rotate", ["", "x"]),
    ] {
        let table = format!("Name,Dia,L,W,H,{heading}\na,,3,2,1,{yes}\nb,,3,2,1,{no}\nc,2,,,3,");
        let loaded = read(&table, &[]);
        let turns: Vec<bool> = loaded.instance.spec().objects.iter().map(|row| row.turns).collect();
        assert_eq!(turns, [true, false, true], "{heading}");
    }
    let placed = read("id,x,y,z,length,width,height,turned\na,5,5,1,3,2,2,false", &[]);
    assert!(placed.instance.spec().objects[0].turns);
    assert_refused_in_mm("Name,L,W,H,Turn by hand\na,3,2,1,no", "could be the turns");
    assert_refused_in_mm("Name,L,W,H,Turns\na,3,2,1,x\nb,3,2,1,", "row 3, column \"Turns\"");
}

#[test]
fn a_box_has_a_mass_and_may_be_fixed() {
    let table =
        "Name,L (mm),W (mm),H (mm),Weight (kg),X,Y\na,1200,1000,1160,1050,900,800\nb,9,9,9,0,,";
    let loaded = read(table, &[]);
    let row = &loaded.instance.spec().objects[0];
    assert_eq!((row.mass, row.at), (1050.0, Some([900.0, 800.0, 580.0])));
}

#[test]
fn the_overview_shows_boxes_lying_bodies_and_legs() {
    let table = "Name,Orientation,Diameter,Length,Width,Height,Leg height,Turns\n\
        drum,,585,,,880,,\nIBC,,,1200,1000,1160,,no\ncooler,horizontal,600,3800,,,250,yes";
    assert_says(
        read(table, &[]).overview.join("\n"),
        "count  shape           diameter  length  width  height  legs  turns  clearance  name\n    \
        1  cylinder             585       -      -     880     -      -          0  drum\n    \
        1  box                    -    1200   1000    1160     -     no          0  IBC\n    \
        1  lying cylinder       600    3800      -       -   250      -          0  cooler",
    );
}
