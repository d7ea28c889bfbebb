//! `phipack powder`: makes an instance of spheres from a distribution of their sizes.

use super::instance_args::{Axes, Mark};
use super::note;
use crate::cli::Failure;
use crate::cli::summary::{print, table};
use crate::replacing::replace;
use clap::Parser;
use phipack_formats::{
    Amount, Basis, CodePage, Distribution, Length, Outline, Problem, SieveChoices, instance_json,
    printable, read_distribution,
};
use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;

/// Grains that miss the curve by more than this share are too few to stand for it.
const NOTABLE_DISTANCE: f64 = 0.02;

#[derive(clap::Args)]
pub struct Powder {
    /// The instance to write, as JSON
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    to: PathBuf,
    #[command(flatten)]
    grains: Grains,
}

#[derive(clap::Parser)]
#[command(group(clap::ArgGroup::new("sizes").required(true).args(["table", "d50"])))]
#[command(group(clap::ArgGroup::new("spread").args(["d10", "sigma"]).conflicts_with("table")))]
struct Grains {
    /// A sieve table with shares or per cent passing, or a list of diameters
    #[arg(value_hint = clap::ValueHint::FilePath)]
    table: Option<PathBuf>,
    /// How many grains to make [default: those of a list]
    #[arg(long, value_name = "N")]
    count: Option<usize>,
    /// In place of a count, the share of a box that the grains are to fill, such as 0.55
    #[arg(long, value_name = "SHARE", conflicts_with = "count", requires = "base", value_parser = density)]
    density: Option<f64>,
    /// The container's base, or a box, as for solve [default: a square under a bed as high as wide]
    #[arg(long, value_name = "BASE")]
    base: Option<Outline>,
    /// The axes along which the box repeats; xyz without a base gives a cube that is to be as small as possible
    #[arg(long, value_name = "AXES")]
    periodic: Option<Axes>,
    /// The diameter that a tenth is finer than
    #[arg(long, value_name = "LENGTH", requires = "d90")]
    d10: Option<Length>,
    /// The median diameter, with --d10 and --d90 or with --sigma
    #[arg(long, value_name = "LENGTH", requires = "spread")]
    d50: Option<Length>,
    /// The diameter that nine tenths are finer than
    #[arg(long, value_name = "LENGTH", requires = "d10")]
    d90: Option<Length>,
    /// The standard deviation of the diameter's natural logarithm, such as 0.3
    #[arg(long)]
    sigma: Option<f64>,
    /// What the shares measure [default: what the table says, or mass]
    #[arg(long, value_name = "BASIS")]
    by: Option<By>,
    /// The least diameter of what passes the finest sieve [default: half of that sieve]
    #[arg(long, value_name = "LENGTH", conflicts_with = "d50")]
    smallest: Option<Length>,
    /// The greatest diameter of what stays on the coarsest sieve
    #[arg(long, value_name = "LENGTH", conflicts_with = "d50")]
    largest: Option<Length>,
    /// The table's decimal mark, where 1,250 could mean two things [default: detected]
    #[arg(long, value_name = "MARK")]
    decimal_mark: Option<Mark>,
    /// The sheet that holds the table, where a workbook has several
    #[arg(long, value_name = "NAME", conflicts_with = "d50")]
    sheet: Option<String>,
    /// The code page of a file that is not Unicode, such as windows-1251 [default: guessed]
    #[arg(long, value_name = "NAME", conflicts_with = "d50")]
    encoding: Option<CodePage>,
}

#[derive(clap::ValueEnum, Clone, Copy)]
enum By {
    /// The mass or the volume of the grains
    #[value(alias = "volume")]
    Mass,
    /// Their number
    Number,
}

fn density(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|share| 0.0 < *share && *share < 1.0)
        .ok_or("expected a share between 0 and 1, such as 0.55")
}

impl Powder {
    pub fn run(self) -> Result<(), Failure> {
        if !self.to.extension().is_some_and(|end| end.eq_ignore_ascii_case("json")) {
            return Err(Failure::Input("--to must end in .json, as it gets an instance".into()));
        }
        let (powder, notes) = self.grains.make()?;
        notes.iter().for_each(|text| note(text));
        let unwritten = |error| Failure::Run(format!("cannot write {:?}: {error}", self.to).into());
        replace(&self.to, |out| out.write_all(instance_json(&powder.instance).as_bytes()))
            .map_err(unwritten)?;
        let rows = powder.rows.into_iter().chain([("instance", self.to.display().to_string())]);
        print(&table(rows.map(|(name, words)| (name, Some(words)))))
    }
}

/// Makes the powder that the flags of the command describe, all but `--to`, and logs its notes.
pub fn make(flags: Vec<OsString>) -> Result<phipack_formats::Powder, String> {
    let grains = Grains::try_parse_from([OsString::new()].into_iter().chain(flags));
    let grains = grains.map_err(|error| {
        // Its usage and its tips speak of a shell.
        let text = error.to_string();
        let first = text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
        printable(&first.replace("\n  ", " "))
    })?;
    let (powder, notes) =
        grains.make().map_err(|(Failure::Input(error) | Failure::Run(error))| error.to_string())?;
    notes.iter().for_each(|text| tracing::warn!("{}", printable(text)));
    Ok(powder)
}

impl Grains {
    /// The powder, and what its user should know of it.
    fn make(&self) -> Result<(phipack_formats::Powder, Vec<String>), Failure> {
        let sizes = self.distribution()?;
        let amount = self.count.map(Amount::Count).or(self.density.map(Amount::Density));
        let powder = sizes
            .powder(amount, self.base.clone(), self.periodic.map(Into::into))
            .map_err(refused)?;
        let mut notes = sizes.notes;
        if powder.distance > NOTABLE_DISTANCE {
            notes.push(
                "there are too few coarse grains to follow the curve closely; more grains would come nearer".into(),
            );
        }
        Ok((powder, notes))
    }

    fn distribution(&self) -> Result<Distribution, Failure> {
        let basis =
            self.by.map(|by| if matches!(by, By::Mass) { Basis::Mass } else { Basis::Number });
        let (smallest, largest, decimal_mark) =
            (self.smallest, self.largest, self.decimal_mark.map(Into::into));
        let (sheet, encoding) = (self.sheet.clone(), self.encoding);
        let usual = basis.unwrap_or(Basis::Mass);
        match (&self.table, [self.d10, self.d50, self.d90], self.sigma) {
            (Some(path), ..) => Ok(read_distribution(
                path,
                &SieveChoices { basis, smallest, largest, decimal_mark, sheet, encoding },
            )?),
            (_, [Some(low), Some(median), Some(high)], _) => {
                Distribution::through([low, median, high], usual).map_err(refused)
            }
            (_, [_, Some(median), _], Some(sigma)) => {
                Distribution::log_normal(median, sigma, usual).map_err(refused)
            }
            _ => Err(Failure::Input(
                "give a table, or --d50 with --sigma or with --d10 and --d90".into(),
            )),
        }
    }
}

fn refused(problem: Problem) -> Failure {
    Failure::Input(problem.into())
}
