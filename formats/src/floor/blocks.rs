//! Finds the blocks that draw on a layer that is read. To pass over one would lose an obstacle.

use super::layers::Layers;
use super::names::Names;
use super::records::{Drawing, Record};
use crate::escape::excerpt;
use std::collections::HashMap;

/// Those blocks by their names in capitals, each with such a layer.
pub(super) struct Blocks(HashMap<Vec<u8>, String>);

impl Blocks {
    pub fn new(drawing: &Drawing, names: Names, layers: &Layers) -> Self {
        let (mut blocks, mut found) = (Vec::new(), Vec::new());
        let mut holders: HashMap<Vec<u8>, Vec<usize>> = HashMap::new();
        for record in drawing.blocks() {
            if record.kind == b"BLOCK" {
                blocks.push(Some(block_name(record)));
            } else if let Some(block) = blocks.len().checked_sub(1) {
                // What a block draws on layer 0 goes to the layer on which it is inserted.
                let layer = names.layer(record);
                if layer != "0" && layers.role(&layer).is_some() {
                    found.push((block, excerpt(&layer)));
                } else if record.kind == b"INSERT" {
                    holders.entry(block_name(record)).or_default().push(block);
                }
            }
        }
        let mut drawn = HashMap::new();
        while let Some((block, layer)) = found.pop() {
            let Some(name) = blocks[block].take() else { continue };
            let outer = holders.remove(&name).unwrap_or_default();
            found.extend(outer.into_iter().map(|holder| (holder, layer.clone())));
            drawn.insert(name, layer);
        }
        Self(drawn)
    }

    /// The layer, if an entity inserts one of them.
    pub fn layer_drawn_by(&self, entity: Record) -> Option<&String> {
        if entity.kind == b"INSERT" { self.0.get(&block_name(entity)) } else { None }
    }
}

fn block_name(record: Record) -> Vec<u8> {
    record.value(2).to_ascii_uppercase()
}
