//! Checks the links, and finds their bodies.

use super::fields::{at_top, non_negative};
use crate::problem::limits::{MAX_ID_BYTES, MAX_LINKS};
use crate::problem::{Fault, Instance, InstanceError, Link, LinkSpec, Object};
use std::collections::HashMap;

/// No sum of lengths overflows with weights that are at most this.
const MAX_WEIGHT: f64 = 1e100;

pub(super) fn links(instance: &Instance) -> Result<Vec<Link>, InstanceError> {
    let (given, refuse) = (&instance.spec.links, |fault| Err(at_top(("links", fault))));
    if given.is_empty() {
        return Ok(Vec::new());
    } else if given.len() > MAX_LINKS {
        return refuse(Fault::TooManyEntries(MAX_LINKS));
    } else if instance.is_order() {
        return refuse(Fault::Contradicts("cannot be used with the container's count"));
    } else if instance.container.periodic().is_some() {
        return refuse(Fault::Contradicts("have no meaning in a periodic box"));
    }
    let objects: HashMap<&str, &Object> =
        instance.objects.iter().map(|it| (&it.id[..], it)).collect();
    let link = |(link, row): (&LinkSpec, usize)| {
        let error = |field, fault| InstanceError::Link { row, field, fault };
        let end = |field, id: &str| match objects.get(id) {
            None => {
                Err(error(field, Fault::UnknownObject(id.chars().take(MAX_ID_BYTES).collect())))
            }
            Some(object) if object.is_filler || object.bodies.len() > 1 => {
                Err(error(field, Fault::LinkedCopies(id.to_owned())))
            }
            Some(object) => Ok(object.bodies.start),
        };
        let bodies = [end("a", &link.a)?, end("b", &link.b)?];
        match non_negative(link.weight).map_err(|fault| error("weight", fault))? {
            _ if bodies[0] == bodies[1] => {
                Err(error("b", Fault::Contradicts("is the same object as \"a\"")))
            }
            value @ MAX_WEIGHT.. => {
                Err(error("weight", Fault::OutOfRange { value, least: 0.0, most: MAX_WEIGHT }))
            }
            weight => Ok(Link { bodies, weight }),
        }
    };
    given.iter().zip(1..).map(link).collect()
}
