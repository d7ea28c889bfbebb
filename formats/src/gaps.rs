//! The distances of a placement that people ask about: the tightest, by name.

use phipack_common::{Breach, Face, Gap, Instance, Obstacle, Other};

/// Its id after the word for what it is.
pub(crate) fn obstacle_name(obstacle: &Obstacle) -> String {
    format!("{} {}", if obstacle.is_plinth { "plinth" } else { "obstacle" }, obstacle.name)
}

/// The name of what a body keeps its distance from.
pub fn other_name(instance: &Instance, other: Other) -> String {
    match other {
        Other::Body(body) => instance.body_name(body),
        Other::Face(Face::Obstacle(index, _)) => {
            obstacle_name(&instance.container().obstacles()[index])
        }
        Other::Face(face) => instance.container().face_name(face),
        Other::Place => "its fixed place".to_owned(),
        Other::Support => "its support".to_owned(),
        Other::Load => "its max_load".to_owned(),
        Other::Mass => "the container's max_mass".to_owned(),
        Other::Door => "the container's door".to_owned(),
        Other::Balance(axis) => format!("the container's balance in {}", ["x", "y"][axis]),
        Other::Containers => "the container's count".to_owned(),
        Other::Breach(Breach::Tiers(_)) => "its max_tiers".to_owned(),
        Other::Breach(Breach::OnLighter(body)) => {
            format!("heavy_below, on {}", instance.body_name(body))
        }
        Other::Breach(Breach::OnSooner(body) | Breach::InTheWay(body)) => {
            format!("the stop of {}", instance.body_name(body))
        }
    }
}

/// Keeps the few gaps with the least slack, out of any number.
pub struct Tightest {
    gaps: Vec<Gap>,
    most: usize,
}

impl Tightest {
    /// Will keep `most` gaps.
    pub fn new(most: usize) -> Self {
        Self { gaps: Vec::new(), most }
    }

    /// Keeps the gap if it is among the tightest so far.
    pub fn offer(&mut self, gap: Gap) {
        self.gaps.push(gap);
        if self.gaps.len() >= self.most.saturating_mul(2).max(1024) {
            self.prune();
        }
    }

    /// The gaps that were kept, tightest first.
    pub fn finish(mut self) -> Vec<Gap> {
        self.prune();
        self.gaps
    }

    fn prune(&mut self) {
        self.gaps.sort_by(|a, b| a.slack().total_cmp(&b.slack()));
        self.gaps.truncate(self.most);
    }
}
