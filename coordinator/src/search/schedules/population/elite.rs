//! The lowest placements of a search, one for each lineage.

use phipack_common::{Instance, Placement, Score};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// How many are kept. More keep more kinds of layout alive, and give each less work.
const MEMBERS: usize = 12;
/// Heights within this share of each other are taken for one layout, worked out more or less finely.
pub(super) const SAME: f64 = 2e-4;
/// A gain of less than this share is rounding.
pub(super) const NOTICEABLE: f64 = 1e-6;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Member {
    placement: Arc<Placement>,
    score: Score,
    /// How often it was reheated since it last gained.
    tries: u32,
    /// How often it was polished since then.
    polishes: u32,
}

/// Lowest first.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Elite {
    members: Vec<Member>,
}

impl Elite {
    pub(super) fn placements(&self) -> impl Iterator<Item = &Arc<Placement>> {
        self.members.iter().map(|member| &member.placement)
    }

    /// The member to reheat next. Each gets tries in inverse proportion to its rank.
    pub(super) fn next_parent(&mut self) -> Option<Arc<Placement>> {
        let ranked = self.members.iter_mut().zip(1u64..);
        let (member, _) =
            ranked.min_by_key(|(member, rank)| rank * (u64::from(member.tries) + 1))?;
        member.tries = member.tries.saturating_add(1);
        Some(member.placement.clone())
    }

    /// The member to polish next. That gains little, so it goes to those nearest the lowest.
    pub(super) fn next_to_polish(&mut self) -> Option<Arc<Placement>> {
        let lowest = self.members.first()?.score.lead();
        let cost = |member: &Member| {
            (member.score.lead() / lowest - 1.0 + 5.0 * SAME) * (f64::from(member.polishes) + 1.0)
        };
        let member = self.members.iter_mut().min_by(|a, b| cost(a).total_cmp(&cost(b)))?;
        member.polishes = member.polishes.saturating_add(1);
        Some(member.placement.clone())
    }

    /// Lets a placement in, in place of its parent if it is better than that.
    /// Returns how much that is worth, from 1 for a new best layout to 0 for nothing new.
    pub(super) fn offer(
        &mut self,
        instance: &Instance,
        placement: &Arc<Placement>,
        parent: Option<Score>,
    ) -> f64 {
        let (score, placement) = (Score::of(instance, placement), placement.clone());
        let is_best = self.members.first().is_none_or(|first| score < first.score);
        let is_same = |member: &&mut Member| {
            (member.score.lead() - score.lead()).abs() <= SAME * score.lead()
        };
        if let Some(twin) = self.members.iter_mut().find(is_same) {
            let gained = score.lead() < twin.score.lead() * (1.0 - NOTICEABLE);
            if score < twin.score {
                (twin.placement, twin.score) = (placement, score);
            }
            return if gained && is_best { 0.3 } else { 0.0 };
        }
        if parent.is_some_and(|parent| parent < score) {
            return 0.0;
        }
        self.members.retain(|member| Some(member.score) != parent);
        let rank = self.members.partition_point(|member| member.score < score);
        self.members.insert(rank, Member { placement, score, tries: 0, polishes: 0 });
        self.members.truncate(MEMBERS);
        if rank < MEMBERS { 1.0 / (rank + 1) as f64 } else { 0.0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use phipack_common::samples::Samples;
    use phipack_common::{Draft, repair};

    fn offer(elite: &mut Elite, height: f64, parent: Option<f64>) -> f64 {
        let instance = Samples::new(1).instance(1);
        let positions = repair(&instance, Draft::whole(0.0, vec![[0.0; 3]])).into_draft().positions;
        let draft = Draft::whole(height, positions);
        let parent = parent.map(|size| Score::of(&instance, &Draft::whole(size, Vec::new())));
        elite.offer(&instance, &Arc::new(Placement::checked(&instance, draft).unwrap()), parent)
    }

    fn heights(elite: &Elite) -> Vec<f64> {
        elite.members.iter().map(|member| member.placement.size).collect()
    }

    #[test]
    fn a_lower_child_replaces_its_parent_and_twins_count_once() {
        let mut elite = Elite::default();
        let offers =
            [(90.0, None), (80.0, None), (85.0, Some(90.0)), (87.0, Some(85.0)), (84.999, None)];
        let gains = offers.map(|(height, parent)| offer(&mut elite, height, parent));
        assert_eq!((gains, heights(&elite)), ([1.0, 1.0, 0.5, 0.0, 0.0], vec![80.0, 84.999]));
    }

    #[test]
    fn it_stays_small_and_reheats_the_lowest_most() {
        let mut elite = Elite::default();
        (21..120).for_each(|height| _ = offer(&mut elite, f64::from(height), None));
        assert_eq!(heights(&elite).len(), MEMBERS);
        let parents: Vec<f64> = (0..5).map(|_| elite.next_parent().unwrap().size).collect();
        assert_eq!(parents, [21.0, 21.0, 22.0, 21.0, 23.0]);
    }
}
