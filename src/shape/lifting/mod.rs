//! The exact method for any surface or space curve in a closed box: projection and lifting, with adjacencies.
//!
//! 1. A direction is chosen in which no line lies on the first equation, or is an asymptote (`direction`).
//! 2. Its outline, and where it meets the other equations and the faces of the box, give plane curves (`projection`).
//! 3. A vertical line stops wherever these curves change. That cuts the plane into points, arcs and regions (`plane`).
//! 4. Above each of them the surface consists of disjoint sections, which one point tells (`base`, `stack`).
//! 5. Each section extends continuously to the boundary of its cell. Where it ends there is found by counting, or at
//!    a point that is provably near enough (`adjacency`).
//! 6. The sections are sampled (`slice`, `doubles`) and joined into a simplicial complex (`complex`).
//!
//! Algebra only ever tells the degree of a GCD. Intervals of growing precision do the rest.
//!
//! References: Berberich, Kerber and Sagraloff, *An efficient algorithm for the stratification and triangulation of an
//! algebraic surface* (2010); McCallum, *On projection in CAD-based quantifier elimination with equational
//! constraint* (1999).

mod adjacency;
mod base;
mod complex;
mod direction;
mod doubles;
mod holes;
mod plane;
mod projection;
mod slice;
mod stack;

use zeroset_traits::{Context, Result};

use self::adjacency::Decomposition;
use self::complex::Complex;
pub(super) use self::holes::beyond_limits;
use self::projection::Projection;
pub(super) use self::slice::Fineness;
use self::slice::Sampler;
use super::space::locus::Equation;
use super::space::tree::Limits;
use crate::data::region::Region;

/// How much the exact method may cost.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effort {
    /// About as much as a subdivision, which it then spares.
    Modest,
    /// All that the limits allow, after a subdivision has failed.
    Full,
}

/// The work that each allowed cell of a subdivision buys. With the default limit, the projection may take a fraction
/// of a second at first, and some seconds as the last resort.
const WORK_PER_CELL: [u64; 2] = [1_000, 30_000];

impl Effort {
    /// The counted work that may be spent.
    pub fn work(self, limits: &Limits) -> u64 {
        limits.max_cells.saturating_mul(WORK_PER_CELL[self as usize])
    }
}

/// The common zeros of `equations` in `region`; `None` if that takes too much work, or the limits ask for a depth.
/// One equation must be square-free, and several must have no common factor. The vertices at which one of
/// `denominators` vanishes are marked.
pub(super) fn lift(
    [equations, denominators]: [&[Equation]; 2],
    region: &Region,
    fineness: Fineness,
    (limits, effort): (&Limits, Effort),
    context: &Context,
) -> Result<Option<Complex>> {
    if limits.depth < Limits::MAX_DEPTH || equations.iter().any(|f| f.main_variable().is_none()) {
        return Ok(None);
    }
    let (frame, equations) = direction::framed(equations, region);
    let project = |context: &Context| Projection::new([&equations, denominators], &frame, region, context);
    let Some(projection) = context.within(effort.work(limits), project)? else { return Ok(None) };
    // The projection has paid for all that follows.
    let projection = Projection { context: context.muted(), ..projection };
    let decomposition = Decomposition::new(&projection, context)?;
    Complex::new(&Sampler::new(&projection, &frame, region, fineness), &decomposition).map(Some)
}
