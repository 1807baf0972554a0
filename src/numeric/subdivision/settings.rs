//! The solver's settings, and the five classical strategies among them.

use zeroset_traits::{Error, Result};

use crate::data::region::Region;

/// How a box is narrowed before it is split.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reduction {
    /// Not at all.
    None,
    /// To where the convex hulls of the projected control points meet zero.
    ConvexHull,
    /// To between the first and the last root of the projected bounds.
    #[default]
    Roots,
}

/// Which combinations of the equations are tested besides the equations themselves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Preconditioner {
    /// None.
    None,
    /// Those whose control coefficients are orthogonal.
    Global,
    /// Those by the inverse Jacobian matrix inside the box, which make reduction converge quadratically.
    #[default]
    Jacobian,
}

/// Which side of a box is halved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Direction {
    /// The widest, measured against the same side of the first box.
    #[default]
    Widest,
    /// That along which the projected bounds of the equations vary most.
    Variation,
}

/// Finds the real solutions in a box. What it discards holds no solution, each of
/// [`Solutions::real`](crate::Solutions::real) holds exactly one and lies in the closed box, and the rest is
/// [`undecided`](crate::Solutions::undecided).
///
/// ```
/// use zeroset::{Context, Region, Solver, SubdivisionSolver, System};
///
/// let system: System = "x^2 + y^2 = 1; y = x^3".parse()?;
/// let solutions = SubdivisionSolver::default().with_box(Region::cube(0, 1, 2)?).solve(&system, &Context::default())?;
/// assert_eq!((solutions.real.len(), solutions.undecided.len()), (1, 0));
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct SubdivisionSolver {
    pub(super) region: Option<Region>,
    pub(super) reduction: Reduction,
    pub(super) preconditioner: Preconditioner,
    pub(super) direction: Direction,
    /// Off in a search that only excludes.
    pub(super) proofs: bool,
    pub(super) precision: u32,
    pub(super) max_precision: u32,
    pub(super) max_boxes: u64,
    pub(super) tolerance: f64,
}

impl Default for SubdivisionSolver {
    fn default() -> Self {
        Self {
            region: None,
            reduction: Reduction::default(),
            preconditioner: Preconditioner::default(),
            direction: Direction::default(),
            proofs: true,
            precision: 64,
            max_precision: 256,
            max_boxes: 1_000_000,
            tolerance: 0.0,
        }
    }
}

impl SubdivisionSolver {
    /// The names that [`with_strategy`](Self::with_strategy) takes.
    pub const STRATEGIES: [&str; 5] = ["sbd", "rd", "sbds", "rds", "rdl"];

    /// The box to search, one side for each variable. Without one, the solver proves a bound on all real solutions,
    /// which fails if the system has real solutions at infinity.
    pub fn with_box(self, region: Region) -> Self {
        Self { region: Some(region), ..self }
    }

    /// The reduction and preconditioner of a strategy: `sbd` only splits and `rd` reduces; `sbds` and `rds` add the
    /// global preconditioner; `rdl`, the default, reduces with the Jacobian one.
    pub fn with_strategy(self, name: &str) -> Result<Self> {
        let (reduction, preconditioner) = match name {
            "sbd" => (Reduction::None, Preconditioner::None),
            "rd" => (Reduction::Roots, Preconditioner::None),
            "sbds" => (Reduction::None, Preconditioner::Global),
            "rds" => (Reduction::Roots, Preconditioner::Global),
            "rdl" => (Reduction::Roots, Preconditioner::Jacobian),
            _ => return Err(Error::invalid(format!("{name:?} is no strategy; write {}", Self::STRATEGIES.join(", ")))),
        };
        Ok(Self { reduction, preconditioner, ..self })
    }

    /// How boxes are narrowed.
    pub fn with_reduction(self, reduction: Reduction) -> Self {
        Self { reduction, ..self }
    }

    /// Which combinations of the equations are tested.
    pub fn with_preconditioner(self, preconditioner: Preconditioner) -> Self {
        Self { preconditioner, ..self }
    }

    /// Which side is halved.
    pub fn with_direction(self, direction: Direction) -> Self {
        Self { direction, ..self }
    }

    /// No side of a proved box exceeds `2^-bits · |x|`, if the coefficients are exact. The default is 64.
    pub fn with_precision(self, bits: u32) -> Self {
        Self { precision: bits, ..self }
    }

    /// The most bits with which undecided boxes are searched again. The default is 256; 53 keeps to doubles.
    pub fn with_max_precision(self, bits: u32) -> Self {
        Self { max_precision: bits, ..self }
    }

    /// The most boxes to examine, of which one in 64 may stay undecided. The default is a million.
    pub fn with_max_boxes(self, max_boxes: u64) -> Self {
        Self { max_boxes, ..self }
    }

    /// Solves the whole family in which each coefficient may be off by the fraction `relative` of itself.
    pub fn with_tolerance(self, relative: f64) -> Self {
        Self { tolerance: relative, ..self }
    }
}
