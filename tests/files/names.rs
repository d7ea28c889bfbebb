//! Ids that look like markup, formulas or terminal commands stay text in every output.

use crate::support::{Finished, Sandbox};
use serde_json::{Value, json};

const NAMES: [&str; 6] = [
    "</script><b>",
    "=SUM(A1)",
    "бочка#1",
    "бочка#2",
    "say \"hi\",\nthen go",
    "\u{1b}[2J\u{202e}&amp;]]>",
];

#[track_caller]
fn assert_tame(finished: &Finished) {
    for text in [&finished.stdout, &finished.stderr] {
        assert!(!text.contains(['\u{1b}', '\u{202e}']) && !text.contains("\nthen go"), "{text:?}");
    }
}

fn solved() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.copy("tests/files/names.json", "names.json");
    assert_tame(&sandbox.run("solve names.json --evaluations 1 --out run").exits(0));
    sandbox
}

fn exported(sandbox: &Sandbox, name: &str) -> String {
    assert_tame(&sandbox.run(&format!("export run --to {name}")).exits(0));
    sandbox.text(name)
}

fn each<'a>(list: &'a Value, field: &str) -> Vec<&'a str> {
    list.as_array().unwrap().iter().map(|row| row[field].as_str().unwrap()).collect()
}

#[test]
fn json_and_glb_keep_them_exactly() {
    let sandbox = solved();
    assert_eq!(each(&sandbox.json("run/solution.json")["placements"], "id"), NAMES);
    exported(&sandbox, "a.glb");
    let glb = std::fs::read(sandbox.path("a.glb")).unwrap();
    let model: Value =
        serde_json::Deserializer::from_slice(&glb[20..]).into_iter().find_map(Result::ok).unwrap();
    assert_eq!(each(&model["nodes"], "name"), [&NAMES[..], &["container"]].concat());
}

#[test]
fn the_csv_marks_a_formula_and_is_read_back() {
    let sandbox = solved();
    let csv = exported(&sandbox, "a.csv");
    assert_eq!(csv, sandbox.text("run/placements.csv"));
    assert!(csv.starts_with('\u{feff}'));
    assert!(!csv.contains(['\u{1b}', '\u{202e}']) && csv.lines().count() == 1 + NAMES.len());
    for cell in [",'=SUM(A1),", ",бочка#2,", r#","say ""hi"",\nthen go","#] {
        assert!(csv.contains(cell), "{cell:?} is not in {csv:?}");
    }
    sandbox.run("check names.json a.csv").exits(0);
    sandbox.run("check a.csv run/solution.json --base 7x5").exits(0);
}

#[test]
fn the_svg_and_the_page_get_no_markup_from_them() {
    let sandbox = solved();
    let (svg, page) = (exported(&sandbox, "a.svg"), sandbox.text("run/report.html"));
    assert!(svg.contains("<title>&lt;/script&gt;&lt;b&gt;</title>"));
    assert!(svg.contains(r"<title>\u{1b}[2J\u{202e}&amp;amp;]]&gt;</title>"));
    assert!(page.contains(r#""\u003c/script>\u003cb>""#));
    for file in [svg, page] {
        assert!(!file.contains("<b>") && !file.contains("<!--") && !file.contains('\u{1b}'));
    }
}

#[test]
fn the_formats_that_number_their_bodies_do_not_depend_on_them() {
    let sandbox = solved();
    let files = || ["a.stl", "a.vtk", "a.xyz", "a.data"].map(|name| exported(&sandbox, name));
    let before = files();
    for name in ["run/instance.json", "run/solution.json"] {
        let plain = sandbox.text(name).replace(['\u{202e}', '='], "");
        let plain = plain.replace("бочка", "keg").replace("</", "").replace("\\n", "");
        sandbox.write(name, plain.replace("\\u001b", ""));
    }
    assert!(files() == before);
}

#[test]
fn the_terminal_gets_them_spelt_out() {
    let sandbox = solved();
    sandbox.edit("run/solution.json", |solution| solution["height"] = json!(0.1));
    let listed = sandbox.run("check names.json run/solution.json").exits(1);
    assert_tame(&listed);
    assert!(NAMES.iter().all(|name| listed.stdout.contains(&format!("{name:?} and ceiling"))));
    let as_json = sandbox.run("check names.json run/solution.json --json").exits(1);
    assert_tame(&as_json);
    let result = as_json.json();
    assert!(NAMES.iter().all(|name| each(&result["worst"], "body").contains(name)));

    for row in [3, 4] {
        sandbox.copy("tests/files/names.json", "bad.json");
        sandbox.edit("bad.json", |instance| instance["objects"][row]["radius"] = json!(-1));
        assert_tame(&sandbox.run("solve bad.json").exits(2).says(&format!("{:?}", NAMES[row + 1])));
    }
    sandbox.write("odd.csv", "radius,\u{1b}[2J\n1,2\n\u{1b}[2J,2");
    assert_tame(&sandbox.run("solve odd.csv --base 9x9").exits(2).says(r"\u{1b}[2J"));
}
