//! Brings a load's centre of mass toward the middle of its container. That centre is linear in the positions,
//! so it is mended after the packing, by the moves that disturb the load least.

use super::feasibility::is_feasible_but_for;
use super::{Draft, Other, Placement};
use crate::problem::{Goal, Instance, LEAST_CONTACT, Object, Supports, last_that_holds};
use std::collections::BTreeMap;

/// Stacks are pushed about one by one only in a load of at most so many bodies, and so often.
const MOST_PUSHED: usize = 48;
const PUSHES: usize = 3;
const HALVINGS: usize = 12;
/// A container that may grow first does so by this share, and then by this factor more, so many times.
const FIRST_GROWTH: f64 = 0.002;
const MORE_GROWTH: f64 = 1.4;
const GROWTHS: usize = 24;
/// Of so many bodies, one is taken out before the rest are tried again.
const BODIES_PER_REMOVAL: usize = 100;

/// Bodies that rest on each other, and so move as one.
struct Stack {
    /// The lowest is first.
    bodies: Vec<usize>,
    mass: f64,
}

impl Draft {
    /// The load of one container as a placement, if it keeps every rule but the balance. One that is off
    /// balance slides toward the middle. If the instance has a `balance`, stacks then trade places or are
    /// pushed, and at last a fill loses bodies and any other container grows.
    pub fn stowed(self, instance: &Instance) -> Option<Placement> {
        let has_rule = instance.spec().balance.is_some();
        let is_cargo = |object: &Object| object.may_be_stacked() || object.mass > 0.0;
        let is_load = instance.is_standing()
            && instance.goal() == Goal::Fill
            && instance.objects().iter().any(is_cargo);
        if !has_rule && !is_load {
            return Placement::checked(instance, self).ok();
        }
        let mut load = Some(self).filter(|draft| is_sound_load(instance, draft))?.slid(instance);
        for mend in [Self::traded, Self::pushed, Self::lightened, Self::grown] {
            if has_rule && load.is_off_balance(instance) {
                load = mend(load, instance);
            }
        }
        Placement::checked(instance, load).ok()
    }

    /// It stays against the far wall if its balance allows, and else goes as near the middle as the walls do.
    fn slid(self, instance: &Instance) -> Self {
        let Some(centre) = self.centre_of_mass(instance) else { return self };
        let middle = instance.container().base(self.size).middle();
        let [along, across] = [0, 1].map(|axis| middle[axis] - centre[axis]);
        let along = if along.abs() <= self.leeway(instance)[0] { 0.0 } else { along };
        self.shifted(instance, 0, along).shifted(instance, 1, across)
    }

    fn shifted(self, instance: &Instance, axis: usize, most: f64) -> Self {
        if most.abs() <= instance.tolerance() {
            return self;
        }
        let is_loose = |&body: &usize| instance.body(body).at.is_none();
        let loose: Vec<usize> = self.placed().map(|(body, _)| body).filter(is_loose).collect();
        let is_inside = |share: f64| {
            loose.iter().all(|&body| {
                let mut at = self.positions[body];
                at[axis] += share * most;
                instance.container().slack(self.object(instance, body), at, self.size, 0.0)
                    >= -0.75 * instance.tolerance()
            })
        };
        let share = match () {
            () if is_inside(1.0) => 1.0,
            () if !is_inside(1e-3) => return self,
            // It stops a hair short, so that it uses none of the tolerance.
            () => {
                (last_that_holds(1e-3, 1.0, is_inside) - instance.tolerance() / most.abs()).max(0.0)
            }
        };
        let moved = self.moved(&loose, axis, share * most);
        if is_sound_load(instance, &moved) { moved } else { self }
    }

    fn moved(&self, bodies: &[usize], axis: usize, by: f64) -> Self {
        let mut moved = self.clone();
        bodies.iter().for_each(|&body| moved.positions[body][axis] += by);
        moved
    }

    /// Those that have no fixed body.
    fn stacks(&self, instance: &Instance) -> Vec<Stack> {
        let numbers: Vec<usize> = self.placed().map(|(body, _)| body).collect();
        let supports = Supports::new(&self.bodies(instance), instance.tolerance());
        let mut links: Vec<usize> = (0..numbers.len()).collect();
        let root = |links: &[usize], mut index: usize| {
            while links[index] != index {
                index = links[index];
            }
            index
        };
        for &upper in &supports.rising {
            for &(lower, _) in supports.under[upper].iter().filter(|it| it.1 > LEAST_CONTACT) {
                let (ours, theirs) = (root(&links, upper), root(&links, lower));
                links[ours] = theirs;
            }
        }
        let mut stacks: BTreeMap<usize, Stack> = BTreeMap::new();
        for &index in &supports.rising {
            let stack = stacks
                .entry(root(&links, index))
                .or_insert(Stack { bodies: Vec::new(), mass: 0.0 });
            stack.bodies.push(numbers[index]);
            stack.mass += instance.body(numbers[index]).mass;
        }
        let is_loose =
            |stack: &Stack| stack.bodies.iter().all(|&it| instance.body(it).at.is_none());
        stacks.into_values().filter(is_loose).collect()
    }

    /// Stacks of one footprint trade places, the pair that helps most first.
    fn traded(mut self, instance: &Instance) -> Self {
        let mut groups: BTreeMap<_, Vec<Stack>> = BTreeMap::new();
        for stack in self.stacks(instance) {
            let (base, at) =
                (self.object(instance, stack.bodies[0]), self.positions[stack.bodies[0]]);
            let reach = |&body: &usize| {
                let there = self.positions[body];
                libm::hypot(there[0] - at[0], there[1] - at[1]) + instance.body(body).shape.girth()
            };
            let radius = stack.bodies.iter().map(reach).fold(0.0, f64::max) as f32;
            let sizes = [base.shape.half_width(0), base.shape.half_width(1), base.clearance];
            let footprint = (radius.to_bits(), sizes.map(f64::to_bits));
            groups.entry((footprint, base.names, base.stop)).or_default().push(stack);
        }
        let (mass, leeway) = (self.mass(instance), self.leeway(instance));
        let mut refused: Vec<[usize; 2]> = Vec::new();
        for _ in 0..groups.values().map(Vec::len).sum() {
            let Some(offsets) = self.offsets(instance).filter(|_| self.is_off_balance(instance))
            else {
                break;
            };
            let way = |a: &Stack, b: &Stack| {
                [0, 1].map(|axis| {
                    self.positions[b.bodies[0]][axis] - self.positions[a.bodies[0]][axis]
                })
            };
            let cost = |shift: [f64; 2]| {
                let share = |axis: usize| (offsets[axis] + shift[axis]) / leeway[axis];
                (0..2).map(|axis| crate::power(share(axis), 4)).sum::<f64>()
            };
            let after = |&(a, b): &(&Stack, &Stack)| {
                cost(way(a, b).map(|by| by * (a.mass - b.mass) / mass))
            };
            let pairs = groups.values().flat_map(|group| {
                // In a large group, some of the partners are choice enough.
                let partners = group.iter().step_by(group.len() / MOST_PUSHED + 1);
                partners.flat_map(move |a| group.iter().map(move |b| (a, b)))
            });
            let allowed = pairs.filter(|(a, b)| {
                a.mass != b.mass && !refused.contains(&[a.bodies[0], b.bodies[0]])
            });
            let best = allowed.min_by(|a, b| after(a).total_cmp(&after(b)));
            let Some((a, b)) = best.filter(|best| after(best) < cost([0.0; 2])) else { break };
            let by = way(a, b);
            let traded = (0..2).fold(self.clone(), |draft, axis| {
                draft.moved(&a.bodies, axis, by[axis]).moved(&b.bodies, axis, -by[axis])
            });
            if is_sound_load(instance, &traded) {
                self = traded;
            } else if refused.len() < MOST_PUSHED {
                refused.extend([[a.bodies[0], b.bodies[0]], [b.bodies[0], a.bodies[0]]]);
            } else {
                break;
            }
        }
        self.slid(instance)
    }

    /// Each stack of a small load goes as far as is free toward the light side, the nearest to that first.
    fn pushed(mut self, instance: &Instance) -> Self {
        if self.placed_count() > MOST_PUSHED {
            return self;
        }
        let mut stacks = self.stacks(instance);
        stacks.retain(|stack| stack.mass > 0.0);
        for axis in (0..2 * PUSHES).map(|turn| turn % 2) {
            let offset = |draft: &Self| draft.offsets(instance).unwrap_or_default()[axis];
            let depth = |stack: &Stack| offset(&self) * self.positions[stack.bodies[0]][axis];
            stacks.sort_by(|a, b| depth(a).total_cmp(&depth(b)));
            for stack in &stacks {
                if offset(&self).abs() <= self.leeway(instance)[axis] {
                    break;
                }
                let whole = -offset(&self) * self.mass(instance) / stack.mass;
                for by in std::iter::successors(Some(whole), |by| Some(by / 2.0)).take(HALVINGS) {
                    let moved = self.moved(&stack.bodies, axis, by);
                    if offset(&moved).abs() < offset(&self).abs() && is_sound_load(instance, &moved)
                    {
                        self = moved;
                    }
                }
            }
        }
        self
    }

    /// A fill loses the bodies that carry nothing at its heavy end.
    fn lightened(mut self, instance: &Instance) -> Self {
        while instance.goal() == Goal::Fill
            && let Some(gap) = { self.imbalances(instance, instance.tolerance()).next() }
            && let (Other::Balance(axis), Some(offsets)) = (gap.other, self.offsets(instance))
        {
            let supports = Supports::new(&self.bodies(instance), instance.tolerance());
            let mut is_free = vec![true; self.placed_count()];
            supports.under.iter().flatten().for_each(|&(lower, _)| is_free[lower] = false);
            let placed = self.placed().zip(is_free).filter(|(_, is_free)| *is_free);
            let mut free: Vec<_> = placed
                .map(|(site, _)| site)
                .filter(|&(body, _)| instance.body(body).at.is_none())
                .collect();
            if free.is_empty() {
                break;
            }
            free.sort_by(|a, b| {
                (offsets[axis] * b.1[axis]).total_cmp(&(offsets[axis] * a.1[axis]))
            });
            let mut slots: Vec<_> = self.poses().collect();
            let count = self.placed_count().div_ceil(BODIES_PER_REMOVAL);
            free.iter().take(count).for_each(|&(body, _)| slots[body] = None);
            for object in instance.objects() {
                slots[object.bodies.clone()].sort_by_key(Option::is_none);
            }
            self = Self::posed(self.size, slots).slid(instance);
        }
        self
    }

    /// A base that is being minimised grows, until the load has room to slide.
    fn grown(self, instance: &Instance) -> Self {
        let growths =
            std::iter::successors(Some(FIRST_GROWTH), |growth| Some(growth * MORE_GROWTH));
        let count = if instance.container().grows_in_plan() { GROWTHS } else { 0 };
        let grown =
            |growth: f64| Self { size: self.size * (1.0 + growth), ..self.clone() }.slid(instance);
        growths.take(count).map(grown).find(|draft| !draft.is_off_balance(instance)).unwrap_or(self)
    }
}

fn is_sound_load(instance: &Instance, draft: &Draft) -> bool {
    is_feasible_but_for(instance, draft, |other| matches!(other, Other::Balance(_)))
}
