//! The flags for distances that are shares of two diameters.

use super::{assert_says, over, parse};
use phipack_formats::{DistanceShare, GroupDistance, Overrides};

const TANKS: &str =
    "Name,Diameter (m),Height (m),Group\nbig,8,3,fuel\nmid,4,3,share\nlittle,1,3,\ntiny,0.5,3,";

/// The distances of big from mid, and of little from tiny.
fn distances(share: &str, groups: &[&str]) -> [f64; 2] {
    let overrides = Overrides {
        min_distance: "900mm".parse().ok(),
        distance_share: Some(share.parse().unwrap()),
        group_distances: groups.iter().map(|flag| flag.parse().unwrap()).collect(),
        ..over("40x40m")
    };
    let instance = parse(TANKS, &overrides).unwrap().instance;
    [0, 2].map(|body| instance.distance_between(instance.body(body), instance.body(body + 1)))
}

#[test]
fn a_share_holds_where_it_is_more_than_the_minimum() {
    assert_eq!(distances("1/6", &[]), [2.0, 0.9]);
    assert_eq!(distances("0.25", &[]), [3.0, 0.9]);
    assert_eq!(distances("25%", &[]), [3.0, 0.9]);
}

#[test]
fn two_groups_may_have_a_share() {
    assert_eq!(distances("0", &["fuel,share=3m,share=1/2"]), [6.0, 0.9]);
    assert_eq!(distances("0", &["fuel,share=7,5m, share = 1/2"]), [7.5, 0.9]);
    assert_eq!(distances("0", &["fuel,share=3m"]), [3.0, 0.9]);
}

#[test]
fn other_texts_are_no_shares() {
    for text in ["", "1/0", "0/0", "-1/6", "-1/-6", "nan", "1/inf", "101", "3m", "1/2/3"] {
        assert_says(text.parse::<DistanceShare>().unwrap_err(), "as in 1/6");
    }
    assert_says("a,b=3m,share=x".parse::<GroupDistance>().unwrap_err(), "expected a share");
    assert_says("a,b,share=1/6".parse::<GroupDistance>().unwrap_err(), "two names and a length");
}
