//! Carries drafts between an instance and its trials.

use super::{Draft, Placement, Pose, without_clashes};
use crate::problem::{Goal, Instance, Periodic, Trial, Yard};

impl Trial {
    /// A draft of its [source](Trial::source), for this trial.
    pub fn inward(&self, draft: &Draft) -> Draft {
        let container = self.instance.container();
        let slots: Vec<Option<Pose>> = draft.poses().collect();
        let level = |Pose { at: [x, y, z], turned }| Pose {
            at: [x, y, if container.is_flat() { 0.0 } else { z }],
            turned,
        };
        let poses = self.bodies.iter().map(|&body| slots[body as usize].map(level));
        Draft::posed(container.enough().unwrap_or(draft.size), poses)
    }

    /// The same as a placement, if it is feasible in this trial.
    pub fn inward_placement(&self, draft: &Draft) -> Option<Placement> {
        Placement::checked(&self.instance, self.inward(draft)).ok()
    }

    /// A draft of this trial, for its source. It leaves out the bodies of other trials,
    /// and in a fill those that stand above the ceiling. It is feasible if the draft was, and a flat
    /// one was no larger than enough.
    pub fn outward(&self, original: &Instance, draft: &Draft) -> Draft {
        let (container, is_fill) = (self.instance.container(), original.goal() == Goal::Fill);
        let ceiling = original.container().ceiling(draft.size);
        let mut slots = fixed_poses(original);
        // A period that is too short is stretched. One that is too long is cut, below the images of
        // the bodies at the bottom.
        let wraps = is_fill && container.periodic() == Some(Periodic::Xyz);
        let bottoms = draft.placed().map(|(body, at)| at[2] - self.instance.body(body).footroom());
        let limit = match wraps {
            false => ceiling + 0.75 * original.tolerance(),
            true if draft.size <= ceiling => f64::INFINITY,
            true => ceiling + bottoms.fold(0.0, f64::min),
        };
        for (body, mut at) in draft.placed() {
            let (turned, body) = (draft.is_turned(body), self.bodies[body] as usize);
            let object = original.body(body);
            if container.is_flat() {
                let [x, y, _] =
                    container.stretched(at, draft.size, container.enough().unwrap_or(draft.size));
                at = [x, y, object.footroom()];
            }
            if wraps && draft.size < ceiling {
                at = container.stretched(at, draft.size, ceiling);
            }
            let is_over = is_fill && at[2] + object.headroom() > limit;
            slots[body] = (!is_over).then_some(Pose { at, turned });
        }
        if !is_fill {
            return Draft::posed(draft.size, slots);
        }
        // The copies that are in get the first numbers.
        original
            .objects()
            .iter()
            .for_each(|object| slots[object.bodies.clone()].sort_by_key(Option::is_none));
        Draft::posed(ceiling, slots).wrapped(original)
    }

    /// The same for a layer or a spherical vessel that may be too large for its fill. It is then not shrunk, but cut to size.
    pub fn cut_out(&self, original: &Instance, draft: &Draft) -> Draft {
        let container = self.instance.container();
        let Some(enough) = container
            .enough()
            .filter(|&size| (container.is_flat() || container.is_ball()) && draft.size > size)
        else {
            return self.outward(original, draft);
        };
        let [low, high] = container.bounds(enough);
        let is_inside =
            |Pose { at, .. }: &Pose| (0..2).all(|axis| (low[axis]..high[axis]).contains(&at[axis]));
        let sunk = (container.ceiling(draft.size) - container.ceiling(enough)) / 2.0;
        let centred = |Pose { at: [x, y, z], turned }| Pose { at: [x, y, z - sunk], turned };
        let inside =
            Draft::posed(enough, draft.poses().map(|pose| pose.filter(is_inside).map(centred)));
        self.outward(original, &without_clashes(&self.instance, &inside))
    }

    /// A draft of this trial for its [whole](Trial::whole), with each stack taken apart. A layer that is
    /// too large is `cut` to size, or else shrunk.
    pub fn unfolded(&self, draft: &Draft, cut: bool) -> Draft {
        let outward =
            if cut || self.instance.container().is_ball() { Self::cut_out } else { Self::outward };
        let draft = outward(self, self.source(), draft);
        match &self.yard {
            Some(yard) => yard.unstacked(&self.whole, &draft),
            None => draft,
        }
    }
}

impl Yard {
    /// A draft of the stacks as one of the original instance's bodies. It is feasible if that was,
    /// except that only a fill may leave bodies out.
    pub fn unstacked(&self, original: &Instance, draft: &Draft) -> Draft {
        let mut slots = fixed_poses(original);
        let mut next: Vec<usize> =
            original.objects().iter().map(|object| object.bodies.start).collect();
        for (stack, [x, y, _]) in draft.placed() {
            for member in &self.stacks[self.instance.object_index(stack)].members {
                let (at, turned) = member.in_stack(original, [x, y], draft.is_turned(stack));
                slots[next[member.object]] = Some(Pose { at, turned });
                next[member.object] += 1;
            }
        }
        let mut whole = Draft::posed(draft.size, slots);
        let tops = whole.placed().map(|(body, at)| at[2] + original.body(body).headroom());
        let top = tops.fold(0.0, f64::max);
        match original.goal() {
            Goal::Height if whole.left_out.is_empty() => whole.size = whole.least_height(original),
            Goal::Size => whole.size = draft.size.max(top / original.container().ceiling(1.0)),
            _ => {}
        }
        whole
    }
}

/// A slot for each body, in which only the fixed ones have a pose.
pub fn fixed_poses(instance: &Instance) -> Vec<Option<Pose>> {
    instance.bodies().map(|object| object.at.map(Pose::from)).collect()
}
