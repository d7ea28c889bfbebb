//! Reels, rolls and coils, whose sizes have the names of their trades.

use crate::{assert_notes, assert_refused_in_mm, assert_sizes, in_mm, sizes_of};

const REELS: [[f64; 4]; 1] = [[1400.0, 980.0, 7.0, 0.0]];

#[test]
fn the_flange_is_the_diameter_and_the_barrel_is_not() {
    for table in [
        "Qty,Flange (mm),Barrel diameter (mm),Height (mm)\n7,1400,710,980",
        "Qty,Barrel (mm),Flange Ø (m),Traverse (mm),Overall width (mm)\n7,710,1.4,860,980",
        "Qty,Flange,Drum dia,Arbor hole,Width,Width over flanges\n7,1400,710,80,860,980",
        "Qty,Flange (mm),Drum dia (mm),Height (mm)\n7,1400,710,980",
        "Drums,Flange (mm),Width (mm)\n7,1400,980",
        "Name,Qty,Diameter,Flange,Height\nwooden reel,7,710,1400,980",
        "Reels,Reel diameter,Barrel diameter,Cable diameter,Width\n7,1400,710,32,980",
        "Cable,Qty,OD (mm),Length (m),Flange dia (mm),Width (mm)\nNYY,7,32,500,1400,980",
        "Reels,Overall diameter,Flange diameter,Barrel diameter,Height\n7,1400,1350,710,980",
        "Anzahl;Flansch-Ø (mm);Kerndurchmesser (mm);Gesamtbreite (mm)\n7;1400;710;980",
        "Touret;Qté;Diamètre joue;Diamètre fût;Largeur\nG;7;1400;710;980",
    ] {
        assert_sizes(table, &REELS);
    }
    let loaded = assert_sizes("Reels,Flange (mm),Height (mm)\n7,1400,980", &REELS);
    assert_notes(&loaded, "\"Flange (mm)\" was taken as the diameter");
}

#[test]
fn the_width_is_the_height_and_the_wound_length_is_no_size() {
    for table in [
        "Rolls,Diameter (mm),Width (mm),Length (m)\n7,1400,980,30",
        "Rolls,Diameter (mm),Height (mm),Total length (m)\n7,1400,980,3000",
        "Rolls,Diameter (mm),Width (mm),Length\n7,1400,980,300",
        "Name,Qty,Dia,W,Length\nfilm,7,1400 mm,980 mm,6000 ft",
        "Name,Qty,OD (mm),ID (mm),Width (mm),Thickness (mm)\nsteel coil,7,1400,508,980,2",
        "Qty,Roll diameter,Core diameter,Roll width\n7,1400,76,980",
        "Paper rolls\nQty,Diameter (mm),Width (cm)\n7,1400,98",
        "Stück;Rollendurchmesser (mm);Rollenbreite (mm);Hülse (mm);Länge (m)\n7;1400;980;76;900",
    ] {
        assert_sizes(table, &REELS);
    }
}

#[test]
fn other_goods_keep_the_plain_meaning_of_those_words() {
    for table in [
        "Name,Qty,Barrel diameter,Barrel height\nwine,7,1400,980",
        "Name,Qty,Core diameter,Core length\ngranite,7,1400,980",
        "Name,Qty,Diameter (mm),Height (mm),Flange (mm)\ntank,7,1400,980,80",
        "Name,Qty,Diameter,Width,Height\nreel,7,1400,1400,980",
        "Name,Qty,Diameter (mm),Length (mm)\nroll,7,1400,980",
    ] {
        assert_sizes(table, &REELS);
    }
    for pipe in ["Dia (mm),Length (m)\n100,6", "Dia (mm),Width (mm),Length (m)\n100,100,6"] {
        assert_sizes(pipe, &[[100.0, 6000.0, 1.0, 0.0]]);
    }
}

#[test]
fn a_size_that_two_columns_could_give_is_refused() {
    for (table, words) in [
        ("Reels,Barrel dia,Height\n7,710,980", "\"Barrel dia\" could be the diameter"),
        ("Diameter,Height,Flange dia\n7,9,14\n7,9,2", "\"Flange dia\" could be the diameter"),
        ("Drum dia,Height,Flange A (mm)\n7,9,14", "\"Flange A (mm)\" could be the diameter"),
        ("Rolls,Dia (m),Height (m),Length (m)\n7,0.4,0.4,4", "\"Length (m)\" could be the height"),
        ("ID (mm),Height,Flange (mm),Bore (mm)\n900,2000,80,50", "could be the diameter"),
        ("Reels,Flange (mm),Traverse (mm)\n7,1400,860", "\"Traverse (mm)\" could be the height"),
        ("Rolls,Diameter (mm),Length (m)\n7,400,25", "\"Length (m)\" could be the height"),
        ("Qty,Diameter,Width,Height\n7,1400,980,1400", "\"Width\" could be the height"),
        ("Rolls,Diameter,Width,Length\n7,1400,980,25", "\"Width\" could be the height"),
    ] {
        assert_refused_in_mm(table, words);
    }
}

#[test]
fn a_count_of_reels_that_cannot_be_read_is_no_name() {
    for count in ["#DIV/0!", "NaN", "about 7", "７"] {
        let table = format!("Grade,Reels,Diameter,Width\nkraft,{count},1400,980");
        assert_refused_in_mm(table, "row 2, column \"Reels\"");
    }
}

#[test]
fn the_total_of_one_row_is_no_second_roll() {
    assert_sizes("Roll,Qty,Diameter,Width\nfelt,7,1400,980\nTotal,7,1400,980", &REELS);
}

#[test]
fn the_flag_overrules_the_trade() {
    for (table, choice) in [
        ("Reels,Flange,Barrel dia,Height\n7,2000,1400,980", "diameter=Barrel dia"),
        ("Qty,Diameter,Width,Height\n7,1400,980,1400", "height=Width"),
        ("Rolls,Diameter (mm),Face (mm),Length (m)\n7,1400,980,900", "height=Face"),
    ] {
        assert_eq!(sizes_of(&in_mm(table, &[choice]).unwrap().instance), REELS, "{table}");
    }
}
