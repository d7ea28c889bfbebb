//! What only a workbook can hold: sheets, formulas, dates and merged cells.

use crate::xlsx::{begin, finish, sheet, workbook};
use crate::{
    PARTS, assert_notes, assert_refused, assert_refused_in_mm, assert_says, assert_sizes, load,
    objects, over, parse, radii,
};
use phipack_formats::{Amount, Overrides, ReadError, SieveChoices, read_distribution};

const SAMPLE: &[u8] = include_bytes!("../samples/parts.xlsx");

#[test]
fn a_workbook_is_read_like_its_csv() {
    assert_eq!(objects(SAMPLE), objects(PARTS));
    assert_eq!(objects(workbook(&sheet(&format!("Parts\n\n{PARTS}")))), objects(PARTS));
}

#[test]
fn the_one_visible_sheet_with_a_table_is_read() {
    let [cover, old, parts] = ["Pump room", "radius\n1", "radius\n2"].map(sheet);
    let loaded = load(finish(begin(&[("Cover", &cover), ("Hidden", &old), ("List", &parts)], "")));
    assert_eq!(radii(&loaded), [2.0]);
    assert_notes(&loaded, "of 3 sheets, \"List\" was read");
}

#[test]
fn one_of_several_tables_must_be_chosen() {
    let book = finish(begin(&[("A", &sheet("radius\n1")), ("B", &sheet("radius\n2"))], ""));
    assert_refused(&book, "\"A\", \"B\"; choose one with --sheet");
    let chosen = |name: &str| parse(&book, &Overrides { sheet: Some(name.into()), ..over("9x9") });
    assert_eq!(radii(&chosen("b").unwrap()), [2.0]);
    assert_says(chosen("C").unwrap_err(), "no sheet named \"C\"");
}

#[test]
fn a_formula_gives_its_stored_value() {
    assert_eq!(radii(&load(workbook(&sheet("radius\n<c><f>1+2</f><v>3</v></c>")))), [3.0]);
}

#[test]
fn cells_without_a_number_matter_only_in_a_column_that_is_read() {
    for (cell, words) in [
        ("<c><f>1+2</f></c>", "a formula that has not been worked out"),
        (r#"<c s="1"><v>45413</v></c>"#, "a date"),
        (r#"<c t="e"><v>#DIV/0!</v></c>"#, "an error"),
        (r#"<c t="b"><v>1</v></c>"#, "TRUE or FALSE"),
    ] {
        let book = |column: &str| workbook(&sheet(&format!("radius,{column}\n1,{cell}")));
        assert_refused(book("clearance"), &format!("row 2, column \"clearance\": holds {words}"));
        assert_eq!(radii(&load(book("remarks"))), [1.0]);
    }
}

#[test]
fn a_merged_cell_holds_for_each_of_its_rows() {
    let merged = r#"</sheetData><mergeCells><mergeCell ref="B2:B3"/></mergeCells>"#;
    let xml = sheet("radius,clearance\n1,0.5\n2\n3").replace("</sheetData>", merged);
    let clearances: Vec<f64> = objects(workbook(&xml)).iter().map(|row| row.clearance).collect();
    assert_eq!(clearances, [0.5, 0.5, 0.0]);
}

#[test]
fn a_damaged_workbook_is_refused() {
    assert_refused(&SAMPLE[..SAMPLE.len() / 2], "cannot be read as a workbook");
    for cell in [r#"<c t="s"><v>7</v></c>"#, r#"<c r="ZZZZZZZZZZ99999999999"><v>1</v></c>"#] {
        assert_refused(
            workbook(&sheet(&format!("radius\n{cell}"))),
            "cannot be read as a workbook",
        );
    }
    let whole = sheet("radius\n1\n2\n3");
    assert_refused(
        workbook(&whole[..whole.rfind("<row>").unwrap()]),
        "cannot be read as a workbook",
    );
}

fn with_merged(table: &str, ranges: &[&str]) -> Vec<u8> {
    let each: String = ranges.iter().map(|range| format!("<mergeCell ref=\"{range}\"/>")).collect();
    let end = format!("</sheetData><mergeCells>{each}</mergeCells>");
    workbook(&sheet(table).replace("</sheetData>", &end))
}

#[test]
fn a_cell_merged_across_holds_for_each_column() {
    let table = "shape,diameter,length,cap top,cap bottom\nVessels\ncapsule,2,3,0.4";
    assert_sizes(with_merged(table, &["A2:E2", "D3:E3"]), &[[2.0, 3.8, 1.0, 0.0]]);
    assert_sizes(with_merged("radius,,qty\n5,,3", &["A1:B1", "A2:B2"]), &[[10.0, 10.0, 3.0, 0.0]]);
}

#[test]
fn a_merged_heading_gives_its_unit_to_the_columns_below() {
    let table = "Name,Dimensions (cm),,Qty\n,Diameter,Height\ndrum,58.5,88,4";
    let book = with_merged(table, &["A1:A2", "B1:C1", "D1:D2"]);
    assert_sizes(book, &[[585.0, 880.0, 4.0, 0.0]]);
}

#[test]
fn merged_counts_and_hidden_rows_are_named() {
    let loaded = load(with_merged("id,radius,qty\na,1,4\nb,2\nc,3,1", &["C2:C3"]));
    assert_notes(&loaded, r#"a merged count, and each got the whole of it: "2: a", "3: b""#);
    assert_eq!(loaded.instance.body_count(), 9);
    let xml = sheet("id,radius\na,1\n<c t=\"str\"><v>b</v></c>,2");
    let loaded =
        load(workbook(&xml.replace("<row><c t=\"str\"", "<row hidden=\"1\"><c t=\"str\"")));
    assert_notes(&loaded, "hidden rows, which were read like the others: \"3: b\"");
}

#[test]
fn a_formula_that_gives_0_is_refused_or_named() {
    let xml = |value: &str| sheet(&format!("radius,clearance\n1,<c><f>A2/4</f><v>{value}</v></c>"));
    let stale = |value| finish(begin(&[("Stale", &xml(value))], ""));
    assert_refused(
        stale("0"),
        "column \"clearance\": holds a formula that has not been worked out",
    );
    assert_eq!(objects(stale("0.25"))[0].clearance, 0.25);
    assert_notes(&load(workbook(&xml("0"))), "a formula in column \"clearance\" gives 0");
    for header in ["radius,height", "height,diameter", "radius,qty"] {
        let xml = sheet(&format!("{header}\n1,<c><f>A2</f><v>0</v></c>"));
        assert_refused(workbook(&xml), "formula that");
    }
}

#[test]
fn a_sieve_table_is_read_by_its_sheet_its_formats_and_its_merged_cells() {
    let grains = |book: Vec<u8>, sheet: Option<&str>| {
        let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("sieves.xlsx");
        std::fs::write(&path, book).unwrap();
        let choices = SieveChoices { sheet: sheet.map(Into::into), ..SieveChoices::default() };
        let powder = read_distribution(&path, &choices)?.powder(Some(Amount::Count(2)), None, None);
        let objects = powder.unwrap().instance.spec().objects.clone();
        Ok::<Vec<f64>, ReadError>(objects.iter().map(|object| 2.0 * object.radius).collect())
    };
    let in_cm = sheet("Diameter (mm),Count\n3,5\n<c s=\"2\"><v>2</v></c>,5");
    let both = || finish(begin(&[("A", &sheet("Diameter,Count\n1,5")), ("B", &in_cm)], ""));
    assert_says(grains(both(), None).unwrap_err(), "--sheet");
    assert_eq!(grains(both(), Some("B")).unwrap(), [3.0, 20.0]);
    let merged = with_merged("Diameter,Count\n1,5\n2\n3,5", &["B2:B3"]);
    assert_says(grains(merged, None).unwrap_err(), "merged");
}

#[test]
fn a_number_format_gives_its_unit() {
    let book = |heading: &str| workbook(&sheet(&format!("{heading}\n<c s=\"2\"><v>58.5</v></c>")));
    assert_sizes(book("diameter"), &[[585.0, 585.0, 1.0, 0.0]]);
    assert_refused_in_mm(book("diameter (mm)"), "shown in cm by its number format");
}

#[test]
fn the_sheet_with_parts_is_chosen_over_other_tables() {
    let [container, form, parts] =
        ["Type,Length,Width,Height\n20 ft,5898,2352,2393", "name,radius", "radius\n2"].map(sheet);
    let book = finish(begin(&[("Container", &container), ("Form", &form), ("Load", &parts)], ""));
    assert_eq!(radii(&load(book)), [2.0]);
}
