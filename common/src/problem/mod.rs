//! What is to be packed, and into what: objects, the container, and the instance that joins them.

mod container;
mod error;
mod instance;
pub mod limits;
mod object;
mod scales;
mod spec;
mod validation;

pub use container::{Base, Container, Face, Room, Side, Wall};
pub use error::{BaseFault, Fault, InstanceError};
pub use instance::Instance;
pub use object::Object;
pub use scales::Scales;
pub use spec::{InstanceSpec, ObjectSpec, PairSpec, ShapeName};
