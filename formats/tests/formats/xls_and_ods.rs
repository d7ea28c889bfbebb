//! The two formats whose cells are read without calamine.

use crate::other_books::{ods, xls};
use crate::{DRUM_AND_PAIL, assert_notes, assert_refused, assert_sizes, in_mm, load, radii};

const RECORDS: &[u8] = include_bytes!("../samples/xls-records.bin");

fn table(name: &str, rows: &[&str]) -> String {
    let row = |cells: &&str| match cells.starts_with("<table:table-row") {
        true => (*cells).to_owned(),
        false => format!("<table:table-row>{cells}</table:table-row>"),
    };
    let rows: String = rows.iter().map(row).collect();
    format!(r#"<table:table table:name="{name}" table:style-name="{name}">{rows}</table:table>"#)
}

fn text(text: &str) -> String {
    format!("<table:table-cell><text:p>{text}</text:p></table:table-cell>")
}

fn number(value: f64, more: &str) -> String {
    format!(r#"<table:table-cell office:value-type="float" office:value="{value}" {more}/>"#)
}

#[test]
fn an_ods_cell_is_repeated_and_its_comment_is_left_out() {
    let name = "<table:table-cell><office:annotation><text:p>old</text:p></office:annotation>\
        <text:p>A<text:s/>&amp;<text:span> B</text:span></text:p></table:table-cell>";
    let sizes = number(5.0, r#"table:number-columns-repeated="2""#);
    let twice = format!(
        r#"<table:table-row table:number-rows-repeated="2">{name}{sizes}</table:table-row>"#
    );
    let header = ["id", "diameter", "height"].map(text).concat();
    let loaded = assert_sizes(ods(&table("A", &[&header, &twice])), &[[5.0, 5.0, 1.0, 0.0]; 2]);
    assert_eq!(loaded.instance.body_name(0), "A & B");
}

#[test]
fn the_unit_of_a_scaled_ods_number_is_not_taken() {
    let styles = r#"<number:number-style style:name="N1">
        <number:number number:display-factor="1000"/><number:text> m</number:text></number:number-style>
        <style:style style:name="scaled" style:data-style-name="N1"/>
        <style:style style:name="heir" style:parent-style-name="scaled"/>
        <style:style style:name="plain" style:parent-style-name="scaled" style:data-style-name="N2"/>"#;
    let column = r#"<table:table-column table:default-cell-style-name="scaled"/>"#;
    for (columns, style, value, shown) in [
        ("", r#"table:style-name="scaled""#, 1500, "1.5 m"),
        ("", r#"table:style-name="heir""#, 1500, "1.500 m"),
        (column, "", 1500, "1.5 m"),
        (column, r#"table:style-name="plain""#, 150, "150 cm"),
    ] {
        let cell = format!(
            r#"<table:table-cell {style} office:value-type="float" office:value="{value}">
            <text:p>{shown}</text:p></table:table-cell>"#
        );
        let sheet =
            table("A", &[&text("diameter"), &cell]).replacen('>', &format!(">{columns}"), 1);
        assert_sizes(ods(&format!("{styles}{sheet}")), &[[1500.0, 1500.0, 1.0, 0.0]]);
    }
}

#[test]
fn a_hidden_ods_sheet_is_passed_over() {
    let style = r#"<style:style style:name="Old"><style:table-properties table:display="false"/></style:style>"#;
    let sheet = |name, radius| table(name, &[&text("radius"), &number(radius, "")]);
    assert_eq!(radii(&load(ods(&[style, &sheet("Old", 1.0), &sheet("New", 2.0)].concat()))), [2.0]);
}

#[test]
fn an_ods_formula_without_a_result_is_refused() {
    let cell = r#"<table:table-cell table:formula="of:=1+1"/>"#;
    assert_refused(ods(&table("A", &[&text("radius"), cell])), "has not been worked out");
}

#[test]
fn ods_repeats_stop_at_the_limits() {
    let endless = r#"table:number-columns-repeated="4000000000""#;
    assert_refused(ods(&table("A", &[&text("radius"), &number(1.0, endless)])), "16384 columns");
    let rows = format!(
        r#"<table:table-row table:number-rows-repeated="4000000000">{}</table:table-row>"#,
        number(1.0, "")
    );
    assert_refused(ods(&table("A", &[&text("radius"), &rows])), "1001000 rows");
}

/// The records have a text that runs on in wide characters, a format in centimetres, every kind of
/// number, a formula, a hidden row and a merged count.
#[test]
fn each_kind_of_xls_record_is_read() {
    let loaded = assert_sizes(xls(RECORDS), &[[100.0, 90.0, 2.0, 0.0], [50.0, 70.0, 2.0, 0.0]]);
    assert_notes(&loaded, "hidden rows, which were read like the others: \"2\"");
    assert_notes(&loaded, "merged count");
}

#[test]
fn an_xls_stream_that_is_cut_short_is_refused() {
    for length in 0..RECORDS.len() {
        assert!(in_mm(xls(&RECORDS[..length]), &[]).is_err(), "{length}");
    }
}

#[test]
fn a_password_is_named() {
    assert_refused(xls(include_bytes!("../samples/xls-password.bin")), "has a password");
    assert_refused(xls(b"\x09\x08\0\0\x2f\0\x06\0\0\0abcd"), "or for a protection");
}

/// These streams are encrypted under Excel's published password, and msoffcrypto-tool opens them.
#[test]
fn an_xls_that_is_only_protected_against_changes_is_read() {
    for stream in [
        &include_bytes!("../samples/xls-protected-97.bin")[..],
        include_bytes!("../samples/xls-protected-40-bits.bin"),
        include_bytes!("../samples/xls-protected-128-bits.bin"),
    ] {
        assert_sizes(xls(stream), &DRUM_AND_PAIL);
        assert!((0..200).all(|length| in_mm(xls(&stream[..length]), &[]).is_err()));
    }
}
