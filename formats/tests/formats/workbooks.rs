//! What only a workbook can hold: sheets, formulas, dates and merged cells.

use crate::xlsx::{begin, finish, sheet, workbook};
use crate::{PARTS, assert_notes, assert_refused, assert_says, load, objects, over, parse, radii};
use phipack_formats::Overrides;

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
        assert_eq!(radii(&load(book("ordered"))), [1.0]);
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
