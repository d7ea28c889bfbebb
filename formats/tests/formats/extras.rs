//! Columns of masses, loads, groups, values and fixed places.

use crate::{assert_notes, assert_says, over, parse};
use phipack_common::{ObjectSpec, Stands};
use phipack_formats::{Loaded, Overrides, instance_json};

fn container() -> Overrides {
    Overrides { freight: Some("20ft".parse().unwrap()), ..Overrides::default() }
}

/// Four drums and six pails, with these further headings and cells.
fn table([headings, drum, pail]: [&str; 3]) -> String {
    format!(
        "Name;Diameter (mm);Height (mm);Qty;{headings}\ndrum;585;880;4;{drum}\npail;300;370;6;{pail}\n"
    )
}

#[track_caller]
fn read(cells: [&str; 3], overrides: &Overrides) -> Loaded {
    parse(table(cells), overrides).unwrap_or_else(|error| panic!("{cells:?}: {error}"))
}

#[track_caller]
fn each<T>(cells: [&str; 3], overrides: &Overrides, of: impl Fn(&ObjectSpec) -> T) -> Vec<T> {
    read(cells, overrides).instance.spec().objects.iter().map(of).collect()
}

#[track_caller]
fn assert_refused(cells: [&str; 3], overrides: &Overrides, words: &str) {
    assert_says(parse(table(cells), overrides).map(|loaded| loaded.overview).unwrap_err(), words);
}

#[test]
fn the_mass_of_one_body_is_found_however_it_is_given() {
    for cells in [
        ["mass", "210", "22,5"],
        ["Weight (kg)", "210", "22,5"],
        ["kg/drum", "210", "22,5"],
        ["Stückgewicht", "210 kg", "22500 g"],
        ["Poids unitaire (kg)", "210", "22,5"],
        ["Peso total (kg)", "840", "135"],
        ["Gesamtgewicht kg;Einzelgewicht kg", "840;210", "135;22,5"],
        ["Net weight (kg);Tare;Gross weight (kg)", "190;20;210", "21;1,5;22,5"],
        ["Poids net unitaire (kg);Tare (kg)", "190;20", "21;1,5"],
        ["Unit weight;Weight unit", "210;kg", "22500;g"],
        ["Weight (kg);Weight (lb)", "210;463", "22,5;50"],
    ] {
        assert_eq!(each(cells, &container(), |row| row.mass), [210.0, 22.5], "{cells:?}");
    }
}

#[test]
fn the_payload_is_converted_to_the_unit_of_the_table() {
    let loaded = read(["Mass (t);Max load (kg)", "0,21;600", "0,02;70"], &container());
    let spec = loaded.instance.spec();
    assert_eq!(
        (spec.mass_unit.as_deref(), spec.max_mass, spec.objects[0].max_load),
        (Some("t"), Some(28.2), Some(0.6))
    );
    assert_notes(&read(["mass", "210", "22"], &container()), "taken to be in kg");
    assert_notes(&read(["mass", "210", ""], &container()), "blank mass was taken as 0: \"3\"");
    assert_notes(&read(["Price", "210", "22"], &container()), "no object has a mass");
}

#[test]
fn a_doubtful_mass_is_refused_only_where_it_counts() {
    for (cells, words) in [
        (["Net weight (kg)", "190", "21"], "--column \"mass=Net weight (kg)\""),
        (["Weight (kg)", "840", "135"], "--column \"total_mass=Weight (kg)\""),
        (
            ["Weight each (t)", "210", "22"],
            "row 2, column \"Weight each (t)\": makes the body denser",
        ),
        (["Weight (tons)", "0,2", "0,02"], "not a known unit of mass"),
        (
            ["Weight (kg)", "200-220", "22"],
            "row 2, column \"Weight (kg)\": \"200-220\" is not a number",
        ),
        (["Weight (kg)", "-5", "22"], "is not 0 or more"),
    ] {
        assert_refused(cells, &container(), words);
        assert_eq!(
            each(cells, &over("9000x8000"), |row| (row.count, row.mass)),
            [(4, 0.0), (6, 0.0)],
            "{cells:?}"
        );
    }
    let chosen =
        Overrides { columns: vec!["total_mass=Weight (kg)".parse().unwrap()], ..container() };
    assert_eq!(each(["Weight (kg)", "840", "135"], &chosen, |row| row.mass), [210.0, 22.5]);
}

#[test]
fn what_a_body_may_carry_is_a_load_or_a_yes_and_a_no() {
    for (cells, expected) in [
        (["max_load", "600", ""], [Some(600.0), None]),
        (["Max. stacking weight (kg)", "600", "0"], [Some(600.0), Some(0.0)]),
        (["Max. load on lid / kg", "600", "no stacking"], [Some(600.0), Some(0.0)]),
        (["Traglast", "600", "70"], [Some(600.0), Some(70.0)]),
        (["Stackable (Y/N)", "Y", "N"], [None, Some(0.0)]),
        (["Stapelbar", "ja", "nein"], [None, Some(0.0)]),
        (["nicht stapelbar", "", "x"], [None, Some(0.0)]),
        (["Non stackable", "no", "yes"], [None, Some(0.0)]),
        (["Remarks", "stackable", "Do not stack!"], [None, Some(0.0)]),
        (["Gerbable;Charge max", "oui;600", "non;70"], [Some(600.0), Some(0.0)]),
    ] {
        assert_eq!(each(cells, &container(), |row| row.max_load), expected, "{cells:?}");
    }
    assert_refused(["Stackable", "yes", "2 high"], &container(), "\"2 high\" is not yes or no");
    assert_refused(["Stackable", "x", ""], &container(), "row 3");
    assert_refused(["Max stack", "2", "5"], &container(), "could be the max_load");
}

#[test]
fn a_flag_keeps_groups_apart_whatever_their_case() {
    let apart =
        |flag: &str| Overrides { group_distances: vec![flag.parse().unwrap()], ..over("9x8m") };
    let loaded =
        read(["Hazard group", "Flammable", "oxidiser "], &apart("flammable,oxidiser=300cm"));
    assert_eq!(loaded.instance.object_distance(0, 1), 3.0);
    assert_refused(
        ["Group", "flammable", "acid"],
        &apart("flammable,oxidiser=3"),
        "names \"oxidiser\"",
    );
    assert_refused(
        ["Group", "flammable", "toxic / flammable"],
        &apart("flammable,drum=3"),
        "is not one group",
    );
}

#[test]
fn values_and_standing_are_read_and_sums_of_money_are_not() {
    assert_eq!(each(["Value", "5", "2,5"], &container(), |row| row.value), [Some(5.0), Some(2.5)]);
    assert_eq!(
        each(["Unit value (€)", "5", "€ 2"], &container(), |row| row.value),
        [Some(5.0), Some(2.0)]
    );
    for heading in ["Value (EUR)", "Total value", "Priority"] {
        assert_eq!(each([heading, "5", "2"], &container(), |row| row.value), [None, None]);
    }
    assert_eq!(
        each(["Stands", "on the floor", ""], &container(), |row| row.stands),
        [Some(Stands::Floor), None]
    );
    assert_refused(["Stands", "shelf", ""], &container(), "is not floor, stacked or anywhere");
}

#[test]
fn a_row_with_a_place_is_fixed_there() {
    let at = |headings: &str, cells: &str| {
        let text = format!(
            "tag,diameter (mm),height (mm),qty,{headings}\nold,2000,3000,1,{cells}\nnew,1000,1000,max,,,\n"
        );
        parse(text, &over("9x8x5m")).map(|loaded| loaded.instance.spec().objects.clone())
    };
    for (headings, cells, z) in [
        ("x (m),y (m),z (m)", "2,3,", 1.5),
        ("X,Y,Z", "2000,3000,1600", 1.6),
        ("x (m),y (m),Elevation (m)", "2,3,0.5", 2.0),
    ] {
        let objects = at(headings, cells).unwrap();
        assert_eq!(
            (objects[0].at, objects[1].at, objects[1].is_filler),
            (Some([2.0, 3.0, z]), None, true)
        );
    }
    assert_says(at("x (m),y (m),z (m)", "2,3,0").unwrap_err(), "at least 1.5");
    assert_eq!(each(["x;y;z", "1;2;3", "4;5;6"], &container(), |row| row.at), [None, None]);
}

#[test]
fn the_instance_file_keeps_every_field() {
    let overrides = Overrides { group_distances: vec!["a,b=5".parse().unwrap()], ..container() };
    let loaded = read(
        ["mass (lb);max_load;stands;group;value", "210;600;floor;a;3", "22;70;;b;1"],
        &overrides,
    );
    let again = parse(instance_json(&loaded.instance), &Overrides::default()).unwrap();
    assert_eq!(again.instance.spec(), loaded.instance.spec());
    assert_says(
        loaded.overview.join("\n"),
        "10 bodies from 2 rows, with lengths in mm, weighing 972 lb",
    );
}
