//! Distributions of sizes, as instruments and laboratories save them.

use crate::assert_says;
use crate::other_books::ods;
use phipack_formats::{Amount, Distribution, ReadError, SieveChoices, parse_distribution};
use std::path::Path;

fn read(file: impl AsRef<[u8]>) -> Result<Distribution, ReadError> {
    parse_distribution(file.as_ref(), Path::new("sizes"), &SieveChoices::default())
}

/// Checks the deciles of a table, and returns its notes.
#[track_caller]
fn assert_curve(file: impl AsRef<[u8]>, expected: &str) -> String {
    let text = String::from_utf8_lossy(file.as_ref()).into_owned();
    let sizes = read(file).unwrap_or_else(|error| panic!("{error}\n{text}"));
    let rows = sizes.powder(Some(Amount::Count(1)), None, None).unwrap().rows;
    let (_, asked) = rows.iter().find(|(name, _)| *name == "asked").unwrap();
    assert_eq!(asked.replace(" for d10, d50 and d90", ""), expected, "{text}");
    sizes.notes.join("\n")
}

/// Between 10, 20, 40, 80 and 160 µm are 10%, 40%, 40% and 10% of the mass.
const CURVE: &str = "20, 40, 80 µm by mass";

#[test]
fn a_size_may_be_either_edge_of_its_class() {
    for table in [
        "Lower size (µm),Volume %\n10,10\n20,40\n40,40\n80,10\n160,",
        "Size (µm),% Volume In\n10,10\n20,40\n40,40\n80,10\n160,0",
        "Upper diameter (µm),Volume %\n160,10\n80,40\n40,40\n20,10\n10,0",
        "Size (µm),Volume %\n1,0\n2,0\n5,0\n10,10\n20,40\n40,40\n80,10\n160,",
        "Size (µm),Volume %\n1,\n2,0\n5,0\n10,0\n20,10\n40,40\n80,40\n160,10",
        "Diameter (Lower) µm,Diameter (Center) µm,Vol %\n10,14,10\n20,28,40\n40,57,40\n80,113,10",
    ] {
        assert_curve(table, CURVE);
    }
    let notes = assert_curve("From (µm),Mass %\n10,10\n20,40\n40,40\n80,10", CURVE);
    assert_says(notes, "taken to end at 160");
    let notes = assert_curve("Size (µm),Mass %\n10,20\n20,60\n40,20", "10, 20, 40 µm by mass");
    assert_says(notes, "not as edges of classes");
}

#[test]
fn the_edges_may_have_a_column_each() {
    for table in [
        "From (µm),To (µm),Mass %\n10,20,10\n20,40,40\n40,80,40\n80,160,10",
        "Bin start (µm),Bin end (µm),Vol %\n10,20,10\n20,40,40\n40,80,40\n80,160,10\n160,,",
        "Max size (µm),Min size (µm),Mass %\n160,80,10\n80,40,40\n40,20,40\n20,,10",
        "Size class [µm],,p3 [%]\n10,20,10\n20,40,40\n40,80,40\n80,160,10\n160,1000000,0",
        "Class size;[µm];q3 [%/µm];Q0 [%];Q3 [%]\n10;20;1;62;10\n20;40;2;94;50\n40;80;1;99;90\n80;160;0,1;100;100",
        "Size (µm),,Weight\nfrom,to,%\n10,20,10\n20,40,40\n40,80,40\n80,160,10",
    ] {
        assert_curve(table, CURVE);
    }
}

#[test]
fn a_running_sum_has_many_names() {
    let (finer, coarser) = ([0, 10, 50, 90, 100], [100, 90, 50, 10, 0]);
    let names = [
        (finer, "% Volume Under|UnderSize(%)|%Pass|Q3 / %|Q₃ [%]|Cum. < Volume|Volume (%)"),
        (coarser, "% Volume Over|Oversize (%)|1-Q3 [%]|Cum. > Volume|Cumulative mass %"),
    ];
    for (sums, names) in names {
        let rows = [10, 20, 40, 80, 160].into_iter().zip(sums);
        let rows: String = rows.map(|(size, sum)| format!("\n{size},{sum}")).collect();
        for name in names.split('|') {
            assert_curve(format!("x / µm,{name}{rows}"), CURVE);
        }
    }
    assert_curve("Sieb (µm),Siebdurchgang\n160,100\n80,90\n40,50\n20,10\nBoden,-", CURVE);
    assert_curve("x (µm),Q3\n10,0\n20,10\n40,50\n80,90\n160,100.001", CURVE);
}

#[test]
fn the_header_may_take_several_rows_among_other_lines() {
    for header in [
        "Size distribution:\tVolume\n\nChannel Diameter (Lower)\tDiff.\num\tVolume\n\t%",
        "Lower diameter\tlot 3\nµm\tVolume %",
    ] {
        let rows = "10\t10\n20\t40\n40\t40\n80\t10\n160\n\nD50\t40\nMeasured in water";
        assert_says(assert_curve(format!("{header}\n{rows}"), CURVE), "D50 | 40");
    }
    let table = "Distribution base,Number\nSize (µm),Undersize\n10,0\n20,10\n40,50\n80,90\n160,100";
    assert_curve(table, "20, 40, 80 µm by number");
}

#[test]
fn the_sizes_may_run_across() {
    for table in [
        "Size (µm),10,20,40,80,160\nPassing (%),0,10,50,90,100",
        "Sieve,160 µm,80 µm,40 µm,20 µm,Pan\nTare (g),9,9,8,8,7\nGross (g),9,14,28,28,12",
        "Size (µm),10-20,20-40,40-80,80-160,Total\nMass %,10,40,40,10,100",
        "Sample,Volume mean,Result Between Sizes (um),,,,,,,\n,,1,2,5,10,20,40,80,160\nA,47,,0,0,0,10,40,40,10",
        "Sample,Result Below Sizes (um),,,,,,,\n,1,2,5,10,20,40,80,160\nA,0,0,0,0,10,50,90,100",
    ] {
        assert_curve(table, CURVE);
    }
}

#[test]
fn the_empty_sieves_are_taken_off() {
    for header in [
        "Sieve weight in g,Sieve and sample (g)",
        "Tare,Gross",
        "Dish (g),Mass of dish and soil (g)",
        "Empty sieve (g),Mass (g)",
        "Siebgewicht (g),Sieb + Rückstand (g)",
    ] {
        let rows = "160,400,400\n80,390.1,395.1\n40,380,400\n20,370,390\nPan (< 20),300,305";
        assert_says(assert_curve(format!("Sieve (µm),{header}\n{rows}"), CURVE), "less column");
    }
}

#[test]
fn the_plainest_column_gives_the_shares() {
    assert_curve("Sieve (µm),Retained (g)\n160,0 g\n80,5 g\n40,20 g\n20,20 g\n10,5 g", CURVE);
    assert_curve("Size (µm),Q0,Q3\n10,0,0\n20,62,10\n40,94,50\n80,99,90\n160,100,100", CURVE);
    assert_curve("Diameter,Weight each (g),Count\n1,4,80\n2,32,20", "1, 1, 2 by number");
}

#[test]
fn a_cell_may_name_the_sieve_above_and_the_one_below() {
    for rows in [
        "+160,0\n-160+80,10\n-80+40,40\n-40+20,40\n-20,10",
        "+80 -160,10\n−80/+40,40\n-0.04 mm + 20 µm,40\n<20,10",
        "No. 90 (160 µm),0\n80 µm (No. 190),10\n40,40\n20,40\nReceiver,10",
    ] {
        assert_curve(format!("Fraction (µm),%\n{rows}"), CURVE);
    }
    let cell = |text: &str| match text.parse::<f64>() {
        Ok(value) => format!(r#"<table-cell office:value-type="float" office:value="{value}"/>"#),
        Err(_) => format!("<table-cell><p>{text}</p></table-cell>"),
    };
    let rows = ["Size (µm),Mass %", "-160+80,10", "-80+40,40", "-40+20,40", "-20,10"].map(|row| {
        format!("<table-row>{}</table-row>", row.split(',').map(cell).collect::<String>())
    });
    assert_curve(ods(&format!("<table>{}</table>", rows.concat())), CURVE);
}

#[test]
fn what_would_take_a_guess_is_refused() {
    for (table, words) in [
        ("Sieve (mm),Sieve + soil (g)\n2,400\n1,420", "no column gives them empty"),
        ("Sieve (mm),Mass of sieve (g)\n2,400\n1,420", "gives the empty sieves"),
        ("Sieve (mm),Tare (g),Gross (g)\n2,400,400\n1,420,42", "row 3, column \"Gross (g)\""),
        ("Sieve (mm),Tare (g),Gross (kg)\n2,400,0.4\n1,420,0.5", "another unit"),
        ("Size (µm),q3 [%/µm]\n10,6\n20,4", "gives a density"),
        ("Size (µm),Intensity (%)\n10,60\n20,40", "neither mass nor number"),
        ("Size,Mass %\n-100+200,60\n-200+325,40", "mesh numbers"),
        ("Lower size,Mass (g)\n1,5\n2,\n4,5\n8,", "row 3, column \"Mass (g)\": is empty"),
        ("Sieve (mm),Retained (g)\n2,0\n1,5\nRest,5", "row 4"),
        ("From,To,Mass %\n1,2,50\n2,1000000,50", "--largest"),
        ("Size (mm),1,2,4\nlot 1,0,50,100\nlot 2,0,40,100", "several samples, in rows 2 to 3"),
        ("Size (mm),1,2,4\nPassing %,0,half,100", "row 2, column \"2\""),
    ] {
        assert_says(read(table).expect_err(table), words);
    }
}
