//! A solution. Its arrays cross as the bytes of their numbers, of which Python makes numpy arrays.

use crate::calling::call;
use crate::instance::Instance;
use pyo3::prelude::*;
use std::path::PathBuf;

#[pyclass(frozen, module = "phipack._native")]
pub struct Solution(pub phipack::Solution);

/// The fields of the Python classes of the same names, in their order.
type Texture = (Option<f64>, f64, f64, f64, [Option<f64>; 5], &'static str);
type Estimate = (f64, Option<f64>);
type Violation = (String, String, f64, f64);

fn bytes(numbers: impl IntoIterator<Item = f64>) -> Vec<u8> {
    numbers.into_iter().flat_map(f64::to_ne_bytes).collect()
}

#[pymethods]
impl Solution {
    #[staticmethod]
    fn from_json(py: Python<'_>, json: &str, instance: &Instance) -> PyResult<Self> {
        call(py, || phipack::Solution::from_json(json, &instance.0)).map(Self)
    }

    #[staticmethod]
    fn read(py: Python<'_>, path: PathBuf, instance: &Instance) -> PyResult<Self> {
        call(py, || phipack::Solution::read(path, &instance.0)).map(Self)
    }

    fn ids(&self) -> Vec<String> {
        self.0.positions().map(|(name, _)| name).collect()
    }

    fn positions(&self) -> Vec<u8> {
        bytes(self.0.positions().flat_map(|(_, at)| at))
    }

    fn radii(&self) -> Vec<u8> {
        bytes(self.0.radii())
    }

    fn turned(&self) -> Vec<bool> {
        self.0.turned()
    }

    fn link_length(&self) -> Option<f64> {
        self.0.link_length()
    }

    fn containers(&self) -> Vec<u32> {
        self.0.containers()
    }

    fn container_count(&self) -> Option<usize> {
        self.0.container_count()
    }

    fn bounds(&self) -> Vec<u8> {
        bytes(self.0.bounds().concat())
    }

    fn height(&self) -> f64 {
        self.0.height()
    }

    fn length(&self) -> Option<f64> {
        self.0.length()
    }

    fn scale(&self) -> Option<f64> {
        self.0.scale()
    }

    fn value(&self) -> Option<f64> {
        self.0.value()
    }

    fn density(&self) -> f64 {
        self.0.density()
    }

    fn left_out(&self) -> Vec<String> {
        self.0.left_out()
    }

    fn stopped(&self) -> Option<&str> {
        self.0.stopped()
    }

    fn texture(&self, py: Python<'_>) -> Option<Texture> {
        let texture = py.detach(|| self.0.texture())?;
        Some((
            texture.inner_porosity,
            texture.coordination,
            texture.rattlers,
            texture.crystal,
            texture.diameters,
            texture.hold,
        ))
    }

    fn beds(&self) -> Vec<Self> {
        self.0.beds().iter().cloned().map(Self).collect()
    }

    fn ensemble(&self) -> Vec<(&'static str, Estimate)> {
        self.0.ensemble().iter().map(|it| (it.name, (it.mean, it.standard_error))).collect()
    }

    fn curves(&self, py: Python<'_>) -> Vec<(&'static str, Vec<u8>)> {
        let curves = py.detach(|| self.0.curves()).into_iter();
        curves.map(|(name, points)| (name, bytes(points.concat()))).collect()
    }

    fn voxels(&self, py: Python<'_>, resolution: f64) -> PyResult<([usize; 3], Vec<u8>)> {
        call(py, || self.0.voxels(resolution))
    }

    fn check(&self, py: Python<'_>) -> Vec<Violation> {
        let violations = py.detach(|| phipack::check(&self.0)).into_iter();
        violations
            .map(|violation| {
                (violation.body, violation.other, violation.distance, violation.required)
            })
            .collect()
    }

    fn export(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        call(py, || self.0.export(path))
    }

    fn to_json(&self, py: Python<'_>) -> PyResult<String> {
        call(py, || self.0.to_json())
    }

    fn to_html(&self, py: Python<'_>) -> PyResult<String> {
        call(py, || self.0.to_html())
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }
}
