//! The library's figures of a bed.

/// What a bed of spheres is like inside, as the summary and the report give it. Shares are from 0 to 1.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Texture {
    /// The share that is void away from the walls, if there are any and the bed is wide enough.
    pub inner_porosity: Option<f64>,
    /// The mean number of contacts of the spheres that are no rattlers, those with walls included.
    pub coordination: f64,
    /// The share of the spheres that their contacts cannot hold in place.
    pub rattlers: f64,
    /// The share of the spheres that are in a crystal.
    pub crystal: f64,
    /// The mean diameter in each fifth of the height, from the floor up. An empty fifth has none.
    pub diameters: [Option<f64>; 5],
    /// `jammed`, `resting` for a bed that is at rest under its weight, or else `loose`.
    pub hold: &'static str,
}

impl Texture {
    pub(super) fn new(texture: phipack_common::Texture) -> Self {
        let phipack_common::Texture {
            inner_porosity,
            coordination,
            rattlers,
            crystal,
            diameters,
            hold,
            ..
        } = texture;
        let hold = phipack_formats::hold_word(hold);
        Self { inner_porosity, coordination, rattlers, crystal, diameters, hold }
    }
}
