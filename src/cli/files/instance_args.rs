//! The argument and flags that name an instance, for every command that takes one.

use super::note;
use crate::cli::Failure;
use phipack_common::{Goal, Instance, Periodic, Stands};
use phipack_formats::{
    Balance, CodePage, ColumnChoice, ContainerCount, DecimalMark, DistanceShare, FloorChoices,
    FloorUnit, Freight, GroupDistance, LayerChoice, Length, Mass, Opening, Outline, Overrides,
    Shipping, read_floor, read_instance,
};
use std::io::Write;
use std::path::{Path, PathBuf};

const HEADING: &str = "Container, tables and distances";

#[derive(clap::Args, Clone, Debug)]
pub struct InstanceArgs {
    /// The instance as JSON, or a table of objects as CSV, TSV, xlsx, xls or ods
    #[arg(value_name = "INSTANCE", value_hint = clap::ValueHint::FilePath)]
    instance: PathBuf,
    /// The container's base: 12x8, a box 12x8x3, circle:R, sphere:R, corners such as "0,0 12,0 9,8", or hexagon:R
    ///
    /// R is the radius, or the distance from the centre to a corner. Like hexagon are triangle,
    /// square, pentagon, heptagon, octagon, nonagon, decagon, dodecagon and polygon:SIDES:R. With a
    /// unit, as in 12x8m, the table's lengths are converted to it. A table needs this flag, --floor or
    /// --container. With JSON it replaces the file's base, as the next flags replace other fields.
    #[arg(long, value_name = "BASE", allow_hyphen_values = true, help_heading = HEADING)]
    base: Option<Outline>,
    /// A DXF drawing with the floor's outline, its obstacles and its plinths, in place of --base
    ///
    /// They are closed polylines or circles on the layers FLOOR (or else WALLS), OBSTACLES and
    /// PLINTHS. An entity's elevation and thickness give its bottom and its top, and the floor's
    /// thickness gives the ceiling.
    #[arg(long, value_name = "FILE.dxf", value_hint = clap::ValueHint::FilePath)]
    #[arg(conflicts_with_all = ["base", "container"], help_heading = HEADING)]
    floor: Option<PathBuf>,
    /// Another layer for the floor, the obstacles or the plinths, as in obstacles=A-COLS
    ///
    /// Give the flag once for each layer.
    #[arg(long = "layer", value_name = "ROLE=NAME", requires = "floor", help_heading = HEADING)]
    #[arg(conflicts_with_all = ["base", "container"])]
    layers: Vec<LayerChoice>,
    /// The unit of the drawing, such as mm [default: the one that it names]
    #[arg(long, value_name = "UNIT", requires = "floor", help_heading = HEADING)]
    #[arg(conflicts_with_all = ["base", "container"])]
    floor_unit: Option<FloorUnit>,
    /// The height of each plinth that is drawn without a thickness
    #[arg(long, value_name = "LENGTH", requires = "floor", allow_negative_numbers = true)]
    #[arg(conflicts_with_all = ["base", "container"], help_heading = HEADING)]
    plinth_height: Option<Length>,
    /// A shipping container to load: 20ft, 40ft, 40ft-hc or trailer
    ///
    /// It sets the inside sizes and the door in mm, the payload in kg, --stands stacked, --balance 5%
    /// and --heavy-below yes. The door is at the greatest x. Each other flag replaces what it sets.
    #[arg(long, value_name = "KIND", conflicts_with = "base", help_heading = HEADING)]
    container: Option<Freight>,
    /// How many such containers there are, or any; all bodies then go into the fewest
    #[arg(long, value_name = "N", allow_negative_numbers = true, help_heading = HEADING)]
    containers: Option<ContainerCount>,
    /// How far the centre of mass may be off the middle of the floor, as in 5%, or none
    #[arg(long, value_name = "SHARE", allow_hyphen_values = true, help_heading = HEADING)]
    balance: Option<Balance>,
    /// The width and the height of the door, as in 2340x2280mm, or none
    #[arg(long, value_name = "WxH", allow_hyphen_values = true, help_heading = HEADING)]
    door: Option<Opening>,
    /// Whether a body may rest on a lighter one only if that has a max_load: yes or no
    #[arg(long, value_name = "YES|NO", value_parser = clap::builder::BoolishValueParser::new())]
    #[arg(hide_possible_values = true, help_heading = HEADING)]
    heavy_below: Option<bool>,
    /// What holds the bodies up, unless an object says so itself [default: anywhere]
    #[arg(long, value_name = "WHERE", help_heading = HEADING)]
    stands: Option<Standing>,
    /// The most that all bodies may weigh, as in 24t
    #[arg(long, value_name = "MASS", allow_negative_numbers = true, help_heading = HEADING)]
    max_mass: Option<Mass>,
    /// The height of the ceiling; the container is then filled, unless --minimise names a size
    #[arg(long, value_name = "LENGTH", allow_negative_numbers = true, help_heading = HEADING)]
    height: Option<Length>,
    /// The axes along which a box repeats, in place of having faces
    #[arg(long, value_name = "AXES", help_heading = HEADING)]
    periodic: Option<Axes>,
    /// The size to make as small as possible [default: the height, if none is given]
    #[arg(long, alias = "minimize", value_name = "SIZE", help_heading = HEADING)]
    minimise: Option<Minimise>,
    /// The least distance between any two bodies
    #[arg(long, value_name = "LENGTH", allow_negative_numbers = true, help_heading = HEADING)]
    min_distance: Option<Length>,
    /// The share of the sum of their diameters that two bodies keep, as in 1/6, but at least --min-distance
    #[arg(long, value_name = "SHARE", allow_hyphen_values = true, help_heading = HEADING)]
    distance_share: Option<DistanceShare>,
    /// The least distance between a body and a side, the floor or the ceiling
    #[arg(long, value_name = "LENGTH", allow_negative_numbers = true, help_heading = HEADING)]
    wall_distance: Option<Length>,
    /// The least distance between two groups or objects, as in flammable,oxidiser=3m
    ///
    /// With a share, as in flammable,oxidiser=3m,share=1/6, they keep that share of the sum of their
    /// diameters where it is more. Give the flag once for each pair.
    #[arg(long = "group-distance", value_name = "A,B=LENGTH", help_heading = HEADING)]
    group_distances: Vec<GroupDistance>,
    /// What a column holds, as in count=Anzahl, or Price=ignore to leave it out
    ///
    /// The fields are id, shape, radius, diameter, length, width, height, size, cap_top, cap_bottom, caps,
    /// legs, count, clearance, face_distances, unit, orientation, turns, mass, total_mass, tare,
    /// max_load, stackable, max_tiers, stop, stands, group, value, x, y, z and elevation. A column is
    /// named by its heading, or by its number, as in count=#5. Give the flag once for each column.
    #[arg(long = "column", value_name = "FIELD=HEADING", help_heading = HEADING)]
    columns: Vec<ColumnChoice>,
    /// The sheet that holds the objects, where a workbook has several tables
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    sheet: Option<String>,
    /// The code page of a file that is not Unicode, such as windows-1251 [default: guessed]
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    encoding: Option<CodePage>,
    /// The table's decimal mark, where 1,250 could mean two things [default: detected]
    #[arg(long, value_name = "MARK", help_heading = HEADING)]
    decimal_mark: Option<Mark>,
}

#[derive(clap::ValueEnum, Clone, Copy, Debug)]
pub(super) enum Mark {
    Point,
    Comma,
}

impl From<Mark> for DecimalMark {
    fn from(mark: Mark) -> Self {
        match mark {
            Mark::Point => Self::Point,
            Mark::Comma => Self::Comma,
        }
    }
}

#[derive(clap::ValueEnum, Clone, Copy, Debug)]
pub(super) enum Axes {
    /// It keeps its floor and its ceiling
    Xy,
    /// It has no faces at all
    Xyz,
}

impl From<Axes> for Periodic {
    fn from(axes: Axes) -> Self {
        match axes {
            Axes::Xy => Self::Xy,
            Axes::Xyz => Self::Xyz,
        }
    }
}

#[derive(clap::ValueEnum, Clone, Copy, Debug)]
enum Standing {
    /// Nothing need hold them
    Anywhere,
    /// The floor
    Floor,
    /// The floor, or the flat tops of other bodies
    Stacked,
}

#[derive(clap::ValueEnum, Clone, Copy, Debug)]
enum Minimise {
    /// The ceiling, whatever height is given
    Height,
    /// The length: the corners at the greatest x move along x
    Length,
    /// The base, scaled about the origin
    Base,
    /// The base and the height, scaled together
    Size,
}

impl InstanceArgs {
    pub fn path(&self) -> &Path {
        &self.instance
    }

    /// Reads the instance, and says on standard error how the file was understood.
    pub fn load(&self) -> Result<Instance, Failure> {
        self.load_for(None)
    }

    /// The same for the run in a folder, which keeps what an earlier release made of the same flags.
    pub fn load_for(&self, folder: Option<&Path>) -> Result<Instance, Failure> {
        let stored = || {
            let stored = read_instance(&folder?.join("instance.json"), &Overrides::default());
            stored.ok().map(|stored| stored.instance)
        };
        let was_run_with =
            |polygon: &Outline| stored().is_some_and(|it| it.spec().base == polygon.corners());
        let former = self.base.as_ref().and_then(Outline::former_polygon).filter(was_run_with);
        if former.is_some() {
            note(
                "this run began with a polygon in place of the circle, and keeps it; a new --out gets the true circle",
            );
        }
        let choices = FloorChoices {
            layers: self.layers.clone(),
            unit: self.floor_unit,
            plinth_height: self.plinth_height,
        };
        let overrides = Overrides {
            base: former.or_else(|| self.base.clone()),
            floor: self.floor.as_deref().map(|path| read_floor(path, &choices)).transpose()?,
            freight: self.container,
            stands: self.stands.map(|stands| match stands {
                Standing::Anywhere => Stands::Anywhere,
                Standing::Floor => Stands::Floor,
                Standing::Stacked => Stands::Stacked,
            }),
            max_mass: self.max_mass,
            shipping: Shipping {
                balance: self.balance,
                door: self.door,
                heavy_below: self.heavy_below,
                containers: self.containers,
            },
            group_distances: self.group_distances.clone(),
            height: self.height,
            periodic: self.periodic.map(Into::into),
            goal: self.minimise.map(|size| match size {
                Minimise::Height => Goal::Height,
                Minimise::Length => Goal::Length,
                Minimise::Base => Goal::Base,
                Minimise::Size => Goal::Size,
            }),
            min_distance: self.min_distance,
            distance_share: self.distance_share,
            wall_distance: self.wall_distance,
            columns: self.columns.clone(),
            sheet: self.sheet.clone(),
            encoding: self.encoding,
            decimal_mark: self.decimal_mark.map(Into::into),
        };
        let loaded = read_instance(self.path(), &overrides)?;
        loaded.notes.iter().for_each(|text| note(text));
        if !loaded.overview.is_empty() {
            let lines: String = loaded.overview.iter().map(|line| format!("  {line}\n")).collect();
            note("the table was read as");
            let _ = std::io::stderr().write_all(lines.as_bytes());
        }
        let (spec, is_table) = (loaded.instance.spec(), !loaded.overview.is_empty());
        let has_rules = self.container.is_some()
            || spec.objects.iter().any(|row| row.stop.or(row.max_tiers).is_some());
        match has_rules.then(stored).flatten() {
            Some(stored) if overrides.formerly_gave(stored.spec(), spec, is_table) => {
                note(
                    "this run began without the rules of shipping, and keeps its own payload and rules; \
                     a new --out gets today's",
                );
                Ok(stored)
            }
            _ => Ok(loaded.instance),
        }
    }
}
