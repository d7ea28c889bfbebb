//! Restates an instance whose bodies stand as one of stacks, which all stand on the floor.

use super::stacking::{Stack, Stacking};
use super::{Goal, Instance, Object, Obstacle, Stands};
use crate::geometry::Shape;
use std::collections::HashMap;
use std::sync::Arc;

/// The stacks of a [`Stacking`] as an instance of their own, in which each is one body. Where the
/// original has a ceiling to lower, this has the stacking's ceiling, and is to be filled.
#[derive(Debug)]
pub struct Yard {
    /// The instance of the stacks. Fixed bodies are obstacles in it.
    pub instance: Arc<Instance>,
    /// The stack of each of its objects.
    pub stacks: Vec<Stack>,
}

impl Yard {
    pub(super) fn new(original: &Instance, stacking: &Stacking) -> Self {
        let (mut stacks, mut counts, mut seen) = (Vec::new(), Vec::new(), HashMap::new());
        for stack in stacking.stacks(original) {
            let members =
                stack.members.iter().map(|member| (member.object, member.at.map(f64::to_bits)));
            let row = *seen.entry(members.collect::<Vec<_>>()).or_insert(stacks.len());
            if row == stacks.len() {
                stacks.push(stack);
                counts.push(0);
            }
            counts[row] += 1;
        }
        let fixed =
            original.objects.iter().filter_map(|object| Some(Obstacle::fixed(object, object.at?)));
        let container = original.container.for_yard(fixed.collect(), stacking.ceiling);
        let (mut objects, mut object_of_body, mut kinds) = (Vec::new(), Vec::new(), HashMap::new());
        let gap = original.rim_gap();
        for (stack, count) in stacks.iter().zip(counts) {
            let mut object = as_one_body(original, stack, gap);
            let anchor = match container.goal() {
                Goal::Fill => {
                    container.room(&object).any_point(object.anchor, original.tolerance() / 2.0)
                }
                _ => Some(object.anchor),
            };
            // Only an obstacle tells stacks of one width apart.
            let span = [object.floor_distance(), object.footroom() + object.shape.up()];
            let span = span.map(|z| if container.obstacles().is_empty() { 0 } else { z.to_bits() });
            let widest = stack.members.iter().map(|member| &original.objects[member.object]);
            let widest = widest
                .filter(|object| {
                    (object.shape.radius, object.shape.core)
                        == (stack.outline.radius, stack.outline.core)
                })
                .map(|object| object.kind)
                .min();
            object.kind = *kinds
                .entry((widest, span, gap > 0.0 && stack.members.len() > 1, object.can_turn))
                .or_insert(objects.len());
            object.bodies = object_of_body.len()..object_of_body.len() + count;
            object.most_copies = anchor.map_or(0, |_| count);
            (object.quota, object.anchor) = (object.most_copies, anchor.unwrap_or(object.anchor));
            object_of_body.resize(object.bodies.end, objects.len() as u32);
            object.renew_twin();
            objects.push(object);
        }
        let instance = Instance {
            has_only_spheres: objects.iter().all(|object| object.shape.is_sphere()),
            has_boxes: objects.iter().any(|object| object.shape.is_box()),
            links: Vec::new(),
            spec: Default::default(),
            container,
            objects,
            object_of_body,
            distances: original.distances.clone(),
            largest_radius: original.largest_radius,
            is_direct: false,
            is_standing: false,
            is_yard: true,
        };
        Self { instance: Arc::new(instance), stacks }
    }
}

/// The cylinder or the box around a stack, or the body itself if it is alone.
fn as_one_body(original: &Instance, stack: &Stack, gap: f64) -> Object {
    let base = &original.objects[stack.members[0].object];
    let value = stack.sum(original, |object| object.value);
    let alone =
        Object { id: String::new(), stands: Stands::Anywhere, value, stop: None, ..base.clone() };
    if stack.members.len() == 1 {
        return alone;
    }
    let tops = stack
        .members
        .iter()
        .map(|member| member.at[2] + original.objects[member.object].shape.up());
    let (bottom, top) = (base.floor_distance(), tops.fold(0.0, f64::max));
    let ([x, y], half) = (stack.outline.core, (top - bottom) / 2.0);
    let most = |of: fn(&Object) -> f64| {
        stack.members.iter().map(|member| of(&original.objects[member.object])).fold(0.0, f64::max)
    };
    Object {
        shape: match stack.outline.is_box() {
            true => Shape::cuboid([x, y, half]),
            false => Shape::new(stack.outline.radius + gap, half, 0.0, 0.0),
        },
        ends: [bottom, stack.height(original) - top],
        diameter: most(|object| object.diameter),
        reach: most(|object| object.reach),
        can_turn: stack.can_turn(original),
        form: None,
        ..alone
    }
}
