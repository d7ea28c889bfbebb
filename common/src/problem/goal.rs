//! What an instance asks for.

use serde::{Deserialize, Serialize};

/// What an instance asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Goal {
    /// The lowest ceiling.
    Height,
    /// Every body in a given container, or else the most value.
    Fill,
    /// The shortest container: its corners at the greatest x move along x.
    Length,
    /// The smallest base, scaled about the origin.
    Base,
    /// The same, with the height scaled too.
    Size,
}

impl Goal {
    /// The word for it in files and flags.
    pub fn word(self) -> &'static str {
        match self {
            Self::Height => "height",
            Self::Fill => "fill",
            Self::Length => "length",
            Self::Base => "base",
            Self::Size => "size",
        }
    }

    /// The name of the figure that tells how well it is met.
    pub fn measure(self) -> &'static str {
        match self {
            Self::Height => "height",
            Self::Fill => "value",
            Self::Length => "length",
            Self::Base | Self::Size => "scale",
        }
    }
}
