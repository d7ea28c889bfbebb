//! The files of phipack: instances, solutions, tables, exports and the report.
//!
//! This crate is internal to `phipack`, whose library front is the supported interface.

mod body;
mod curves;
mod decode;
mod distance_flags;
mod drawing;
mod ensemble;
mod error;
mod escape;
mod export;
mod field;
mod floor;
mod former;
mod freight;
mod gaps;
mod json;
mod length;
pub mod limits;
mod loaded;
mod loading;
mod mass;
mod number;
mod numeral;
mod outline;
mod overrides;
mod palette;
mod powder;
mod prism;
mod read;
mod report;
mod roster;
mod shipping;
mod side_by_side;
mod summary;
mod table;
mod texture;
mod verdict;
mod words;

pub use curves::{curves_csv, named_curves};
pub use decode::{CodePage, UnknownEncoding};
pub use distance_flags::{BadDistanceShare, BadGroupDistance, DistanceShare, GroupDistance};
pub use ensemble::{Ensemble, Estimate};
pub use error::{CellFault, EntityFault, FloorProblem, Problem, ReadError, TableProblem};
pub use escape::{printable, printable_json};
pub use export::{Export, ExportError, Resolution, Voxels, placements_csv};
pub use field::{BadColumnChoice, ColumnChoice};
pub use floor::{BadLayerChoice, Floor, FloorChoices, FloorUnit, LayerChoice};
pub use freight::{Freight, UnknownFreight};
pub use gaps::{Tightest, other_name};
pub use json::{instance_json, instance_schema, solution_json};
pub use length::{Length, LengthError};
pub use loaded::Loaded;
pub use mass::{Mass, NotAMass};
pub use numeral::DecimalMark;
pub use outline::{Outline, OutlineError};
pub use overrides::Overrides;
pub use powder::{Amount, Basis, Distribution, Powder, SieveChoices};
pub use read::{
    parse_distribution, parse_floor, parse_instance, parse_placement, read_distribution,
    read_floor, read_instance, read_placement, read_start, read_summary,
};
pub use report::{
    Fleet, live_page, live_scene_json, live_status_json, report_html, report_with_texture,
};
pub use roster::{Reading, carry_over};
pub use shipping::{BadShipping, Balance, ContainerCount, Opening, Shipping};
pub use summary::Summary;
pub use texture::{hold_word, texture_rows};
pub use verdict::{
    balance_words, centre_words, container_words, containers_words, fit_words, left_out_names,
    left_out_words, load_words, mass_text, mass_words, misfit_reason, unit_suffix,
};
