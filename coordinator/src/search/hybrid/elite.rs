//! The lowest placements of a search, one for each line of descent.

use phipack_common::Placement;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// How many are kept. More keep more kinds of layout alive, and give each less work.
const MEMBERS: usize = 12;
/// Heights within this share of each other are taken for one layout, worked out more or less finely.
pub(super) const SAME: f64 = 2e-4;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Member {
    placement: Arc<Placement>,
    /// How often it was reheated since it last gained.
    tries: u32,
}

/// Lowest first.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Elite {
    members: Vec<Member>,
}

impl Elite {
    /// The member to reheat next. Each gets tries in inverse proportion to its rank.
    pub(super) fn next_parent(&mut self) -> Option<Arc<Placement>> {
        let ranked = self.members.iter_mut().zip(1u64..);
        let (member, _) =
            ranked.min_by_key(|(member, rank)| rank * (u64::from(member.tries) + 1))?;
        member.tries = member.tries.saturating_add(1);
        Some(member.placement.clone())
    }

    /// Lets a placement in, in place of the one of height `parent` if it is lower than that.
    /// Returns how much that is worth, from 1 for a new lowest layout to 0 for nothing new.
    pub(super) fn offer(&mut self, placement: &Arc<Placement>, parent: Option<f64>) -> f64 {
        let height = placement.height;
        let is_same =
            |member: &&mut Member| (member.placement.height - height).abs() <= SAME * height;
        if let Some(twin) = self.members.iter_mut().find(is_same) {
            if height < twin.placement.height {
                twin.placement = placement.clone();
            }
            return 0.0;
        }
        if parent.is_some_and(|parent| parent < height) {
            return 0.0;
        }
        self.members.retain(|member| Some(member.placement.height) != parent);
        let rank = self.members.partition_point(|member| member.placement.height < height);
        self.members.insert(rank, Member { placement: placement.clone(), tries: 0 });
        self.members.truncate(MEMBERS);
        if rank < MEMBERS { 1.0 / (rank + 1) as f64 } else { 0.0 }
    }
}
