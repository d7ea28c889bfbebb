//! An instance, and the ways to make one.

use crate::calling::call;
use pyo3::prelude::*;
use std::ffi::OsString;
use std::path::PathBuf;

#[pyclass(frozen, module = "phipack._native")]
pub struct Instance(pub phipack::Instance);

/// A name and a text for each figure of a powder.
type Rows = Vec<(&'static str, String)>;

#[pymethods]
impl Instance {
    #[staticmethod]
    fn from_json(py: Python<'_>, json: &str) -> PyResult<Self> {
        call(py, || phipack::Instance::from_json(json)).map(Self)
    }

    #[staticmethod]
    fn read(py: Python<'_>, path: PathBuf) -> PyResult<Self> {
        call(py, || phipack::Instance::read(path)).map(Self)
    }

    /// The instance that `phipack powder` makes with these flags, and how near it is to its curve.
    #[staticmethod]
    fn powder(py: Python<'_>, flags: Vec<OsString>) -> PyResult<(Self, f64, Rows)> {
        call(py, || {
            let powder =
                phipack::make_powder(flags).map_err(|text| phipack::Error::Input(text.into()))?;
            let json = phipack_formats::instance_json(&powder.instance);
            Ok((Self(phipack::Instance::from_json(&json)?), powder.distance, powder.rows))
        })
    }

    fn to_json(&self, py: Python<'_>) -> String {
        py.detach(|| self.0.to_json())
    }

    fn unit(&self) -> Option<&str> {
        self.0.unit()
    }

    fn is_fill(&self) -> bool {
        self.0.is_fill()
    }

    fn body_count(&self) -> usize {
        self.0.body_count()
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }
}
