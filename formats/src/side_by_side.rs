//! Sets the containers of an order side by side along y, for the formats that have only one space.

use crate::prism::Prism;
use phipack_common::{Draft, Instance, Point};

/// Each container is this many of its widths further than the one before.
const PITCH: f64 = 1.25;

/// A placement as it is drawn. With one container, nothing moves.
#[derive(Clone, Copy)]
pub(crate) struct SideBySide<'a> {
    pub instance: &'a Instance,
    pub draft: &'a Draft,
    pitch: f64,
}

impl<'a> SideBySide<'a> {
    pub fn new(instance: &'a Instance, draft: &'a Draft) -> Self {
        let [low, high] = instance.container().bounds(draft.size);
        Self { instance, draft, pitch: PITCH * (high[1] - low[1]) }
    }

    /// What an export says of that.
    pub fn remark(self) -> Option<String> {
        let pitch = crate::number::brief(self.pitch);
        (!self.draft.homes.is_empty())
            .then(|| format!("the containers stand side by side, each {pitch} further along y than the one before"))
    }

    pub fn position(self, body: usize) -> Point {
        let [x, y, z] = self.draft.positions[body];
        match self.draft.home(body) {
            0 => [x, y, z],
            home => [x, y + self.pitch * f64::from(home), z],
        }
    }

    pub fn placed(self) -> impl Iterator<Item = (usize, Point)> + 'a {
        self.draft.placed().map(move |(body, _)| (body, self.position(body)))
    }

    /// The box around all containers.
    pub fn bounds(self) -> [Point; 2] {
        let [low, mut high] = self.instance.container().bounds(self.draft.size);
        high[1] += self.pitch * f64::from(self.homes().last().copied().unwrap_or(0));
        [low, high]
    }

    pub fn containers(self) -> Vec<Prism> {
        let container = Prism::container(self.instance, self.draft.size);
        let each = |home: u32| {
            let name = if self.instance.is_order() {
                format!("container {}", home + 1)
            } else {
                container.name.clone()
            };
            Prism { name, ..container.moved_across(self.pitch * f64::from(home)) }
        };
        self.homes().into_iter().map(each).collect()
    }

    pub fn obstacles(self) -> Vec<Prism> {
        let obstacles = Prism::obstacles(self.instance, self.draft.size);
        let of_home = |home: u32| {
            obstacles.iter().map(move |it| it.moved_across(self.pitch * f64::from(home)))
        };
        self.homes().into_iter().flat_map(of_home).collect()
    }

    fn homes(self) -> Vec<u32> {
        if self.draft.homes.is_empty() { vec![0] } else { self.draft.homes_in_use() }
    }
}
