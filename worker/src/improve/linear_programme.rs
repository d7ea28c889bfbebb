//! A sparse linear programme, solved by Clarabel's interior-point method.

use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultSettings, DefaultSolver, IPSolver, NonnegativeConeT, SolverStatus};

/// Minimise one variable, subject to rows of the form `constant + Σ coefficient·variable ≥ 0`.
pub(crate) struct LinearProgramme {
    variables: usize,
    rows: Vec<usize>,
    columns: Vec<usize>,
    coefficients: Vec<f64>,
    constants: Vec<f64>,
}

impl LinearProgramme {
    pub(crate) fn new(variables: usize) -> Self {
        Self { variables, rows: vec![], columns: vec![], coefficients: vec![], constants: vec![] }
    }

    /// Requires `constant + Σ coefficient·variable ≥ 0`.
    pub(crate) fn require(&mut self, constant: f64, terms: impl IntoIterator<Item = (usize, f64)>) {
        for (variable, coefficient) in terms.into_iter().filter(|term| term.1 != 0.0) {
            self.rows.push(self.constants.len());
            self.columns.push(variable);
            self.coefficients.push(-coefficient);
        }
        self.constants.push(constant);
    }

    /// The variables at which `sign × variable` is least, unless the solver fails.
    pub(crate) fn minimise(self, variable: usize, sign: f64) -> Option<Vec<f64>> {
        let (count, variables) = (self.constants.len(), self.variables);
        let matrix = CscMatrix::new_from_triplets(
            count,
            variables,
            self.rows,
            self.columns,
            self.coefficients,
        );
        let mut objective = vec![0.0; variables];
        objective[variable] = sign;
        // The rows are unit normals already, and every step is checked, so neither scaling nor
        // refinement is worth its time.
        let settings = DefaultSettings {
            verbose: false,
            max_iter: 60,
            equilibrate_enable: false,
            presolve_enable: false,
            iterative_refinement_enable: false,
            ..DefaultSettings::default()
        };
        let (quadratic, cones) =
            (CscMatrix::zeros((variables, variables)), [NonnegativeConeT(count)]);
        let mut solver =
            DefaultSolver::new(&quadratic, &objective, &matrix, &self.constants, &cones, settings)
                .ok()?;
        solver.solve();
        let solved =
            matches!(solver.solution.status, SolverStatus::Solved | SolverStatus::AlmostSolved);
        solved.then_some(solver.solution.x)
    }
}
