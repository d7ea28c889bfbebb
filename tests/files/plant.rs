//! Boxes, lying bodies, legs, plinths and links, in `check`, the exports and the library.

use crate::support::Sandbox;

const LINK_LENGTH: f64 = 2.0 * 4.0 + 6.519202405202649 + 5.0;

fn with_plant() -> Sandbox {
    let sandbox = Sandbox::new();
    for name in ["instance.json", "solution.json"] {
        sandbox.copy(&format!("tests/files/plant/{name}"), &format!("run/{name}"));
    }
    sandbox
}

#[test]
fn check_gives_the_link_length_and_names_a_plinth() {
    let (sandbox, check) = (with_plant(), "check run/instance.json run/solution.json");
    assert!(sandbox.run(check).exits(0).stdout.contains("link length 19.519202 m"));
    let found = sandbox.run(&format!("{check} --json")).exits(0).json()["link_length"].as_f64();
    assert!((found.unwrap() - LINK_LENGTH).abs() < 1e-12);
    sandbox.edit("run/solution.json", |solution| solution["placements"][5]["z"] = 1.25.into());
    assert!(sandbox.run(check).exits(1).stdout.contains("\"tank\" and plinth <pad>: short by"));
}

#[test]
fn the_csv_has_true_sizes_and_turns_and_passes_check() {
    let (sandbox, check) = (with_plant(), "check run/instance.json a.csv");
    sandbox.run("export run --to a.csv").exits(0);
    let text = sandbox.text("a.csv");
    let rows: Vec<&str> = text.lines().collect();
    assert!(rows[0].ends_with(",unit,load_order,tier,width,height,lying,legs,turned"));
    assert_eq!(rows[2], "2,skid#2,1.1,4.5,0.75,box,,3,,,0,6,m,1,1,1.2,1.5,false,,true");
    assert_eq!(
        rows[3],
        "3,exchanger,4,6,1.1,spherocylinder,0.6,3,0.6,0.2,0,6,m,3,1,,,true,0.5,true"
    );
    assert_eq!(rows[6], "6,tank,13.5,2.5,1.55,cylinder,1,2.5,0,0,0,6,m,7,1,,,false,,false");
    sandbox.run(check).exits(0);
    let with = |from: &str, to: &str| {
        sandbox.write("a.csv", text.replace(from, to));
        sandbox.run(check)
    };
    with("true\n", "WAHR\n").exits(0);
    with("true\n", "\n").exits(1);
    with("true\n", "90\n").exits(2).says("\"90\" is not true or false");
    with("false\n", "true\n").exits(2).says("cabinet");
}

#[test]
fn particles_are_the_true_bodies_or_are_refused() {
    let sandbox = with_plant();
    sandbox.run("export run --to a.data").exits(2).says("\"skid\" is not one");
    sandbox.run("export run --to a.xyz").exits(0).says("Box").says("legs are left out");
    let text = sandbox.text("a.xyz");
    let numbers = |line: &str| line.split(' ').map(|it| it.parse().unwrap()).collect::<Vec<f64>>();
    let half = 0.5f64.sqrt();
    let wanted = [
        [2.0, 1.0, 1.1, 4.5, 0.75, 0.6, 0.6, 1.5, 0.75, 0.0, 0.0, 0.0, 1.0],
        [3.0, 2.0, 4.0, 5.8, 1.1, 0.6, 0.6, 0.6, 3.0, -half, 0.0, 0.0, half],
        [4.0, 3.0, 7.8, 1.0, 0.5, 0.5, 0.5, 0.5, 2.0, 0.0, half, 0.0, half],
        [5.0, 4.0, 8.0, 6.0, 3.2, 1.5, 1.5, 1.5, 2.0, 0.0, 0.0, 0.0, 1.0],
    ];
    for (line, wanted) in text.lines().skip(3).zip(wanted) {
        assert!(numbers(line).iter().zip(wanted).all(|(a, b)| (a - b).abs() < 1e-12), "{line}");
    }
}

#[test]
fn only_a_room_has_a_layout() {
    let sandbox = with_plant();
    let report = || {
        sandbox.run("export run --to a.html").exits(0);
        sandbox.text("a.html")
    };
    assert!(report().contains("<h2>Layout</h2>"));
    sandbox.edit("run/instance.json", |instance| {
        instance["container"]["door"] = serde_json::json!({"width": 4, "height": 6});
    });
    let plan = report();
    assert!(plan.contains("<h2>Loading plan</h2>") && plan.contains("3 × 1.2 × 1.5"));
    assert!(plan.contains("<bdi>skid#2</bdi></td><td>floor</td><td>yes, L along y</td>"));
    assert!(plan.contains("<bdi>tank</bdi></td><td>plinth &lt;pad&gt;</td>"));
}

#[test]
fn the_library_gives_what_the_file_does() {
    let sandbox = with_plant();
    let instance = phipack::Instance::read(sandbox.path("run/instance.json")).unwrap();
    let solution = phipack::Solution::read(sandbox.path("run/solution.json"), &instance).unwrap();
    let heights = solution.positions().map(|(_, at)| at[2]);
    assert!(
        heights.zip([0.75, 0.75, 1.1, 0.5, 3.2, 1.55, 1.0]).all(|(a, b)| (a - b).abs() < 1e-12)
    );
    assert_eq!(solution.turned(), [false, true, true, false, false, false, false]);
    assert_eq!(solution.radii(), [0.6, 0.6, 0.6, 0.5, 1.5, 1.0, 0.3]);
    assert!((solution.link_length().unwrap() - LINK_LENGTH).abs() < 1e-12);
}

#[test]
fn the_target_of_a_room_with_links_is_their_length() {
    let sandbox = with_plant();
    let solve = |flags: &str| {
        sandbox.run(&format!(
            "solve run/instance.json --start run/solution.json --evaluations 1 {flags}"
        ))
    };
    let met = solve("--target 20 --out met --json").json();
    assert_eq!((&met["stop_reason"], &met["target_reached"]), (&"target".into(), &true.into()));
    assert_eq!(met["link_length"], sandbox.json("met/solution.json")["link_length"]);
    assert!(solve("--target 1 --out missed").stdout.contains("not reached: the link length is"));
}
