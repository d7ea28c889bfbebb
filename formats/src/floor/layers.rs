//! Which layers of a drawing hold the floor, the obstacles and the plinths.

use super::names::Names;
use super::records::Drawing;
use crate::error::FloorProblem;
use crate::escape::{excerpt, quoted_list};
use std::collections::{BTreeMap, BTreeSet};
use std::str::FromStr;
use thiserror::Error;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    Floor,
    Obstacle,
    Plinth,
}

/// A role for which no layer is named takes the first of its layers here that is in use.
const USUAL: [(Role, &str); 4] = [
    (Role::Floor, "FLOOR"),
    (Role::Floor, "WALLS"),
    (Role::Obstacle, "OBSTACLES"),
    (Role::Plinth, "PLINTHS"),
];

/// What a layer holds: `obstacles=A-COLS`.
#[derive(Clone, Debug)]
pub struct LayerChoice {
    role: Role,
    name: String,
}

/// A text that is no [`LayerChoice`].
#[derive(Debug, Error)]
#[error("expected floor=NAME, obstacles=NAME or plinths=NAME")]
pub struct BadLayerChoice;

impl FromStr for LayerChoice {
    type Err = BadLayerChoice;

    fn from_str(text: &str) -> Result<Self, BadLayerChoice> {
        let (role, name) = text.split_once('=').ok_or(BadLayerChoice)?;
        let role = match &role.trim().to_lowercase()[..] {
            "floor" => Role::Floor,
            "obstacles" | "obstacle" => Role::Obstacle,
            "plinths" | "plinth" => Role::Plinth,
            _ => return Err(BadLayerChoice),
        };
        Ok(Self { role, name: name.trim().to_owned() })
    }
}

/// Names are kept in capitals, since CAD programs ignore their case.
pub(super) struct Layers {
    roles: BTreeMap<String, Role>,
    /// Those that have an entity in the model space.
    used: BTreeSet<String>,
}

impl Layers {
    pub fn new(
        drawing: &Drawing,
        names: Names,
        choices: &[LayerChoice],
    ) -> Result<Self, FloorProblem> {
        let (mut used, mut in_blocks) = (BTreeSet::new(), BTreeSet::new());
        used.extend(drawing.entities().map(|entity| names.layer(entity).to_uppercase()));
        in_blocks.extend(drawing.blocks().map(|entity| names.layer(entity).to_uppercase()));
        let mut layers = Self { roles: BTreeMap::new(), used };
        for LayerChoice { role, name } in choices {
            let key = name.to_uppercase();
            if !layers.used.contains(&key) && !in_blocks.contains(&key) {
                return Err(FloorProblem::EmptyLayer { name: excerpt(name), used: layers.used() });
            } else if layers.roles.insert(key, *role).is_some_and(|other| other != *role) {
                return Err(FloorProblem::TwoRoles(excerpt(name)));
            }
        }
        for (role, name) in USUAL {
            let is_there = role != Role::Floor || layers.used.contains(name);
            if is_there && !layers.roles.values().any(|&taken| taken == role) {
                layers.roles.entry(name.to_owned()).or_insert(role);
            }
        }
        Ok(layers)
    }

    pub fn role(&self, layer: &str) -> Option<Role> {
        self.roles.get(&layer.to_uppercase()).copied()
    }

    /// The layers in use, for a message.
    pub fn used(&self) -> String {
        let used: Vec<String> = self.used.iter().cloned().collect();
        if used.is_empty() { "none".to_owned() } else { quoted_list(&used) }
    }

    /// Says which of those are not read, since an obstacle may be among them.
    pub fn note(&self) -> Option<String> {
        let unread: Vec<String> =
            self.used.iter().filter(|name| !self.roles.contains_key(*name)).cloned().collect();
        (!unread.is_empty()).then(|| format!("layers that were not read: {}", quoted_list(&unread)))
    }
}
