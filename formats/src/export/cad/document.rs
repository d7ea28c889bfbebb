//! All that a DXF needs around its entities. CAD programs discard a drawing that lacks any of it.

use super::entities::LAYERS;
use super::tags::{Handle, MODEL_SPACE, NOBODY, PAPER_SPACE, PLOT_STYLE, Tags};
use crate::floor::units;
use crate::length::Unit;
use phipack_common::Point;
use std::io::{self, Write};

/// AutoCAD 2007, from which on text is in UTF-8.
const VERSION: &str = "AC1021";

const A4_METRES: [f64; 2] = [0.297, 0.21];

const SPACES: [(&str, Handle); 2] = [("*Model_Space", MODEL_SPACE), ("*Paper_Space", PAPER_SPACE)];

pub(super) fn write(
    mut tags: Tags,
    unit: Option<&Unit>,
    bounds: [Point; 2],
    out: &mut impl Write,
) -> io::Result<()> {
    let entities = std::mem::take(&mut tags.text);
    tags.section("CLASSES", |_| {});
    tags.section("TABLES", |tags| tables(tags, bounds));
    tags.section("BLOCKS", blocks);
    tags.section("ENTITIES", |tags| tags.text += &entities);
    tags.section("OBJECTS", dictionaries);
    tags.tag(0, "EOF");
    // The header is made last, since it names a handle above all others.
    let rest = std::mem::take(&mut tags.text);
    tags.section("HEADER", |tags| header(tags, unit, bounds));
    out.write_all(tags.text.as_bytes())?;
    out.write_all(rest.as_bytes())
}

fn header(tags: &mut Tags, unit: Option<&Unit>, [low, high]: [Point; 2]) {
    let is_imperial = unit.is_some_and(|unit| ["in", "ft", "yd"].contains(&unit.symbol()));
    let seed = tags.handle();
    tags.tag(9, "$ACADVER").tag(1, VERSION);
    tags.tag(9, "$DWGCODEPAGE").tag(3, "ANSI_1252");
    tags.tag(9, "$EXTMIN").point(10, &low);
    tags.tag(9, "$EXTMAX").point(10, &high);
    // LibreCAD takes the sheet to be in the drawing's unit, and would else print on one of 210 metres.
    let sheet = A4_METRES.map(|side| side / unit.map_or(1e-3, Unit::metres));
    tags.tag(9, "$PLIMMIN").point(10, &[0.0; 2]);
    tags.tag(9, "$PLIMMAX").point(10, &sheet);
    tags.tag(9, "$HANDSEED").tag(5, seed);
    tags.tag(9, "$MEASUREMENT").tag(70, u8::from(!is_imperial));
    tags.tag(9, "$INSUNITS").tag(70, units::code_of(unit));
}

fn tables(tags: &mut Tags, [low, high]: [Point; 2]) {
    table(tags, "VPORT", "Viewport", &["*Active"], |tags, _| {
        tags.point(10, &[0.0, 0.0]).point(11, &[1.0, 1.0]);
        tags.point(12, &[0, 1].map(|axis| (low[axis] + high[axis]) / 2.0));
        tags.point(16, &[0.0, 0.0, 1.0]).point(17, &[0.0; 3]);
        tags.number(40, 1.1 * (high[0] - low[0]).max(high[1] - low[1])).number(41, 1.0);
    });
    table(tags, "LTYPE", "Linetype", &["ByBlock", "ByLayer", "Continuous"], |tags, _| {
        tags.tag(3, "").tag(72, 65).tag(73, 0).number(40, 0.0);
    });
    let (names, colours): (Vec<_>, Vec<_>) = [("0", 7)].into_iter().chain(LAYERS).unzip();
    table(tags, "LAYER", "Layer", &names, |tags, index| {
        tags.tag(62, colours[index]).tag(6, "Continuous").tag(370, -3).tag(390, PLOT_STYLE);
    });
    table(tags, "STYLE", "TextStyle", &["Standard"], |tags, _| {
        tags.number(40, 0.0).number(41, 1.0).number(50, 0.0).tag(71, 0).number(42, 2.5);
        tags.tag(3, "arial.ttf").tag(4, "");
    });
    table(tags, "VIEW", "View", &[], |_, _| {});
    table(tags, "UCS", "UCS", &[], |_, _| {});
    table(tags, "APPID", "RegApp", &["ACAD"], |_, _| {});
    table(tags, "DIMSTYLE", "DimStyle", &["Standard"], |_, _| {});
    table(tags, "BLOCK_RECORD", "Block", &SPACES.map(|(name, _)| name), |_, _| {});
}

/// A table with an entry for each name. `fill` adds the rest of an entry, given its index.
fn table(
    tags: &mut Tags,
    kind: &str,
    class: &str,
    names: &[&str],
    fill: impl Fn(&mut Tags, usize),
) {
    let table = tags.handle();
    tags.tag(0, "TABLE").tag(2, kind).tag(5, table).tag(330, NOBODY);
    tags.tag(100, "AcDbSymbolTable").tag(70, names.len());
    if kind == "DIMSTYLE" {
        tags.tag(100, "AcDbDimStyleTable");
    }
    for (index, name) in names.iter().enumerate() {
        let handle = if kind == "BLOCK_RECORD" { SPACES[index].1 } else { tags.handle() };
        tags.record(kind, handle, table).tag(100, "AcDbSymbolTableRecord");
        tags.tag(100, format_args!("AcDb{class}TableRecord")).tag(2, name).tag(70, 0);
        fill(tags, index);
    }
    tags.tag(0, "ENDTAB");
}

fn blocks(tags: &mut Tags) {
    for (name, space) in SPACES {
        tags.entity("BLOCK", space, "0").tag(100, "AcDbBlockBegin");
        tags.tag(2, name).tag(70, 0).point(10, &[0.0; 3]).tag(3, name).tag(1, "");
        tags.entity("ENDBLK", space, "0").tag(100, "AcDbBlockEnd");
    }
}

/// The root, an empty list of groups, and the style of plotting that each layer must name.
fn dictionaries(tags: &mut Tags) {
    let [root, groups, styles] = [(); 3].map(|()| tags.handle());
    tags.record("DICTIONARY", root, NOBODY).tag(100, "AcDbDictionary").tag(281, 1);
    tags.tag(3, "ACAD_GROUP").tag(350, groups).tag(3, "ACAD_PLOTSTYLENAME").tag(350, styles);
    tags.record("DICTIONARY", groups, root).tag(100, "AcDbDictionary").tag(281, 1);
    tags.record("ACDBDICTIONARYWDFLT", styles, root).tag(100, "AcDbDictionary").tag(281, 1);
    tags.tag(3, "Normal").tag(350, PLOT_STYLE);
    tags.tag(100, "AcDbDictionaryWithDefault").tag(340, PLOT_STYLE);
    tags.record("ACDBPLACEHOLDER", PLOT_STYLE, styles);
}
