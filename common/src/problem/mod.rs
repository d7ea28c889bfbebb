//! What is to be packed, and into what: objects, the container, and the instance that joins them.

mod capacity;
mod consignment;
mod container;
mod distances;
mod error;
mod form;
mod goal;
mod instance;
mod kinship;
mod knapsack;
mod likeness;
pub mod limits;
mod mixture;
mod object;
mod quota;
mod scales;
mod selection;
mod separations;
mod spec;
mod stacking;
mod stowing;
mod support;
mod trial;
mod validation;
mod yard;

pub(crate) use capacity::{is_one_layer, pads};
pub use consignment::Consignment;
pub(crate) use container::last_that_holds;
pub use container::{Container, Face, Footprint, Obstacle, Polygon, Room, Side, Wall};
pub use error::{Fault, InstanceError, OutlineFault};
pub use form::Form;
pub use goal::Goal;
pub use instance::{Instance, Link};
pub use kinship::{Kin, Kinship};
pub use likeness::Build;
pub use mixture::{Spread, are_alike, can_be_graded, would_crystallise};
pub use object::Object;
pub use scales::Scales;
pub use selection::Selection;
pub use separations::Separations;
pub use spec::{
    Circle, Containers, Door, InstanceSpec, LinkSpec, ObjectSpec, ObstacleSpec, PairSpec, Periodic,
    ShapeName, SizeCurve, Stands,
};
pub use stacking::{Member, Stack, Stacking};
pub use stowing::{Breach, LEAST_CONTACT, breaches, is_in_the_way};
pub use support::{Supports, resting_share};
pub(crate) use trial::Halves;
pub use trial::Trial;
pub use yard::Yard;
