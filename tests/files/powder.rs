//! `phipack powder`.

use crate::support::Sandbox;

const PASSING: &str = "Sieve size (mm),Passing (%)\n8,100\n4,70\n2,20\n1,0\n";

/// The diameter of each grain of the instance that a command makes.
#[track_caller]
fn grains(table: &str, flags: &str) -> Vec<f64> {
    let sandbox = Sandbox::new();
    sandbox.write("sizes.csv", table);
    sandbox.run(&format!("powder {flags} --to bed.json")).exits(0);
    let instance = sandbox.json("bed.json");
    let copies = |row: &serde_json::Value| {
        vec![2.0 * row["radius"].as_f64().unwrap(); row["count"].as_u64().unwrap_or(1) as usize]
    };
    instance["objects"].as_array().unwrap().iter().flat_map(copies).collect()
}

/// The share of the number, or with a power of 3 of the mass, that is no larger than a size.
fn passing(grains: &[f64], size: f64, power: f64) -> f64 {
    let sum = |limit: f64| {
        grains
            .iter()
            .filter(|&&size| size <= limit)
            .map(|&size| (0..power as u32).fold(1.0, |product, _| product * size))
            .sum::<f64>()
    };
    sum(size) / sum(f64::INFINITY)
}

#[test]
fn every_way_to_write_one_sieve_curve_gives_its_grains() {
    for table in [
        PASSING,
        "Fraction [mm],Mass % [-]\n1 - 2,20\n2 - 4,50\n4 - 8,30\nTotal,100\n",
        "Siebweite (mm);Rückstand (g)\n8;0\n4;75,0\n2;125,0\n1;50,0\nBoden;0\n",
        "Sand, lot 7\nSieve\tCumulative retained\n8 mm\t0\n4 mm\t0.3\n2 mm\t0.8\n1000 µm\t1\n",
        "Size (mm),Volume fraction\n< 2,0.2\n2–4,0.5\n4 to 8,0.3\n",
        "Size (mm),Cumulative % retained\n4-8,30\n2-4,80\n1-2,100\n",
        "Size (mm),Passing %\n< 2,20\n< 4,70\n< 8,100\n",
        "Sieve (mm),Accumulated retained (g)\n8,0\n4,15\n2,40\nPan,50\n",
        "Siebweite (mm);Rückstandssumme\n8;0\n4;30\n2;80\n1;100\n",
        "Sieve No.,Opening (mm),Retained (g)\n2.5,8,0\n5,4,15\n10,2,25\nPan,-,10\n",
        "Sieve (mm),Tare (g),Retained (g)\n8,410,0\n4,400,15\n2,390,25\n1,380,10\n",
        "Sieve (mm),Retained (g),Remark\n8,0,\n4,15,two runs in total\n2,25,\n1,10,\n,50,Total\n",
        "Size (mm),Mass %\n8,0\n4,30\n2,50\nPan,20\n",
    ] {
        let grains = grains(table, "sizes.csv --count 5000");
        assert!(grains.len() == 5000 && grains[0] >= 1.0 && grains[4999] <= 8.0, "{table}");
        for (size, share) in [(2.0, 0.2), (4.0, 0.7)] {
            assert!((passing(&grains, size, 3.0) - share).abs() < 0.01, "{table}");
        }
    }
}

#[test]
fn classes_and_lists_keep_their_diameters() {
    assert_eq!(
        grains("Diameter,Mass fraction (%)\n1,50\n2,50\n", "sizes.csv --count 9"),
        [&[1.0; 8][..], &[2.0]].concat()
    );
    assert_eq!(
        grains("Diameter,Number %\n1,50\n2,50\n", "sizes.csv --count 4"),
        [1.0, 1.0, 2.0, 2.0]
    );
    for list in [
        "0.3\n0.1\n\n0.25\n",
        "0.3\r0.1\r0.25\r",
        "0,3\n0,1\n0,25\n",
        "radius (mm)\n0.15\n0.05\n0.125\n",
    ] {
        assert_eq!(grains(list, "sizes.csv"), [0.1, 0.25, 0.3], "{list}");
    }
}

#[test]
fn a_running_sum_over_ranges_keeps_their_ends() {
    let grains = grains("Size (mm),Passing %\n1.5-2,50\n4-5,100\n", "sizes.csv --count 500");
    assert!(grains.iter().all(|grain| (1.5..=2.0).contains(grain) || (4.0..=5.0).contains(grain)));
}

#[test]
fn the_basis_that_is_asked_for_chooses_the_column() {
    let table = "Diameter,Volume %,Number %\n1,11,50\n2,89,50\n";
    assert_eq!(grains(table, "sizes.csv --count 4 --by number"), [1.0, 1.0, 2.0, 2.0]);
}

#[test]
fn a_reading_that_may_be_wrong_is_noted() {
    let sandbox = Sandbox::new();
    for (table, words) in [
        ("20,9\n37,13\n", "two columns need headings"),
        ("US sieve,Retained (g)\n10,5\n40,20\n200,0\n", "not mesh numbers"),
    ] {
        sandbox.write("sizes.csv", table);
        sandbox.run("powder sizes.csv --count 10 --to bed.json").exits(0).says(words);
    }
}

#[test]
fn deciles_and_a_log_normal_are_met() {
    let by_mass = grains("", "--d10 15um --d50 30um --d90 0.045mm --count 20000");
    for (size, share) in [(15.0, 0.1), (30.0, 0.5), (45.0, 0.9)] {
        assert!((passing(&by_mass, size, 3.0) - share).abs() < 0.01, "{size}");
    }
    let by_number = grains("", "--d50 1 --sigma 0.3 --by number --count 1000");
    assert!((passing(&by_number, 1.3499, 0.0) - 0.8413).abs() < 0.005);
}

#[test]
fn a_density_decides_the_count_and_the_instance_is_solved() {
    let solid: f64 = grains(PASSING, "sizes.csv --base 5x5x4cm --density 0.5")
        .iter()
        .map(|grain| grain * grain * grain)
        .sum();
    assert!((solid * std::f64::consts::FRAC_PI_6 / 100_000.0 - 0.5).abs() < 0.005);
    let sandbox = Sandbox::new();
    let text =
        sandbox.run("powder --d50 30um --sigma 0.3 --count 500 --to bed.json").exits(0).stdout;
    assert!(text.contains("difference   at most"), "{text}");
    let texture = &sandbox.run("solve bed.json --evaluations 3 --json").exits(0).json()["texture"];
    let figure = |name: &str| texture[name].as_f64().unwrap();
    assert!(figure("inner_porosity") < figure("porosity") && figure("crystal") < 0.02, "{texture}");
    assert!((5.0..7.5).contains(&figure("coordination")) && figure("rattlers") < 0.3, "{texture}");
}

#[test]
fn a_curve_that_leaves_a_doubt_is_refused() {
    let sandbox = Sandbox::new();
    for (table, words) in [
        ("Sieve (mm),Passing %\n2,20\n4,70\n", "--largest"),
        ("Sieve (mm),Passing %\n2,80\n4,70\n8,100\n", "must rise"),
        ("Size (mm),Share (%)\n1-2,40\n2-4,60\n", "give --by"),
        ("Size (mm),Mass %\n1-2,40\n2-4,40\n", "adds up to 80"),
        ("Size (mm),Mass %\n1-3,40\n2-4,60\n", "two ranges"),
        ("Size (mm),Mass %\n1-2,40\n2-4,much\n", "row 3, column \"Mass %\""),
        ("1\n2\nthree\n", "row 3"),
        ("1\n0\n", "above zero"),
        ("1\n-2\n", "above zero"),
        ("Sieve (mm),Passing %\n", "no rows"),
        ("Sieve (mm)\n1\n2\n", "share, passing or retained"),
        ("Size (mm)\n1-2\n2-4\n", "share, passing or retained"),
        ("Mesh,Retained (g)\n10,5\n40,20\n200,0\n", "mesh numbers"),
        ("Sieve No.,Retained (g)\n10,5\n40,20\n200,0\n", "mesh numbers"),
        ("Size (phi),Mass %\n1,40\n2,60\n", "phi"),
        ("Sieve,Retained (g)\n2,0\n1,5\n500 µm,5\n", "row 2, column \"Sieve\": has no unit"),
        ("Sieve (mm/µm),Retained (g)\n2,0\n1,5\n500,0\n", "has no unit"),
        ("Sieve (mm),Cumulative retained (g)\n4,0\n2,15\n1,40\n", "whole is not known"),
        ("Sieve (mm),Retained (g)\n4,0\n2,15\n2,40\n", "two rows for the size 2"),
        ("Sieve (mm),Passing %\n4,100\n2,50\n-,0\n", "row 4"),
        ("Particle number,Diameter\n1,0.5\n2,0.7\n3,0.6\n", "only to number the rows"),
    ] {
        sandbox.write("sizes.csv", table);
        sandbox.run("powder sizes.csv --count 10 --to bed.json").exits(2).says(words);
    }
    sandbox.write("sizes.csv", "Size (mm),Mass %\n> 1e-9,100\n");
    sandbox.run("powder sizes.csv --count 9 --largest 1e308 --to bed.json").exits(2).says("usual");
    sandbox
        .run("powder --d50 1 --sigma 0.3 --count 1000001 --to bed.json")
        .exits(2)
        .says("1000000");
    sandbox
        .run("powder --d10 2 --d50 1 --d90 3 --count 9 --to bed.json")
        .exits(2)
        .says("must rise");
}

#[test]
fn solve_points_a_table_of_fractions_to_the_command() {
    let sandbox = Sandbox::new();
    for table in [
        PASSING,
        "Fraction [mm],Mass % [-]\n1 - 2,40\n2 - 4,60\n",
        "Diameter,Mass fraction (%)\n1,50\n2,50\n",
    ] {
        sandbox.write("sizes.csv", table);
        sandbox.run("solve sizes.csv --base 9x9").exits(2).says("phipack powder");
    }
}
