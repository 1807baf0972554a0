//! Solving by a hidden variable.

use rand::RngExt;
use zeroset_impls::{
    Complex, Complexes, Decompositions, DoubleIntervals, IntoRing, Matrix, Monomial, PrimeField, Rational, RealFloats,
    Sorting,
};
use zeroset_traits::{Context, Error, FloatEnvironment, FloatField, Inexact, Result, Ring, RingExt, Solver};

use super::krylov::{all_pairs, leading_pairs};
use super::matrices::Shape;
use super::pencil::Pencil;
use crate::algebra::solutions::Solutions;
use crate::data::random::generator;
use crate::numeric::eigenvalues::{Collector, EigenvalueSettings, primes_for};
use crate::numeric::equations::Equations;
use crate::numeric::newton::Guess;
use crate::numeric::precision::{Float, MAX_WORK, Precision, eigenvalue_work, precisions};
use crate::problem::system::System;

/// Which resultant matrix is tried first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Construction {
    /// Macaulay's, which for two equations is Sylvester's.
    #[default]
    Macaulay,
    /// The toric one, which is smaller for sparse equations. It needs as many equations as unknowns.
    Toric,
}

/// Finds all complex solutions as the eigenvalues and eigenvectors of a resultant matrix in one hidden variable.
///
/// Simple solutions are polished and proved, and multiple ones are approximated. Until they match a count modulo a
/// random prime, the solver goes on to other variables, to a random linear form, which separates solutions that share
/// coordinates, to larger matrices and to more bits, the cheapest first.
///
/// ```
/// use zeroset::{Context, ResultantSolver, Solver, System};
///
/// let tangent: System = "y = x^2; y = 2*x - 1".parse()?;
/// let solutions = ResultantSolver::default().solve(&tangent, &Context::default())?;
/// assert_eq!(solutions.approximate[0].multiplicity, 2);
/// assert!((solutions.approximate[0].coordinates[0].re - 1.0).abs() < 1e-12);
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ResultantSolver {
    construction: Construction,
    settings: EigenvalueSettings,
}

impl ResultantSolver {
    /// The matrix to try first.
    pub fn with_construction(self, construction: Construction) -> Self {
        Self { construction, ..self }
    }

    /// No side of a proved box exceeds `2^-bits · |x|`. The default is 64.
    pub fn with_precision(self, bits: u32) -> Self {
        Self { settings: EigenvalueSettings { precision: bits, ..self.settings }, ..self }
    }

    /// Whether to enclose all simple solutions in discs. Otherwise those that are not real come as approximations.
    pub fn with_complex(self, complex: bool) -> Self {
        Self { settings: EigenvalueSettings { complex, ..self.settings }, ..self }
    }

    /// The most bits to work with. The default is 2048; 53 keeps to doubles.
    pub fn with_max_precision(self, bits: u32) -> Self {
        Self { settings: EigenvalueSettings { max_precision: bits, ..self.settings }, ..self }
    }
}

impl Solver<System> for ResultantSolver {
    type Answer = Solutions;

    fn name(&self) -> &str {
        "resultant"
    }

    fn solve(&self, system: &System, context: &Context) -> Result<Solutions> {
        let _floats = FloatEnvironment::standard();
        let field = primes_for(system, context.seed()).next().expect("primes without end");
        self.settings.solve(system, context, &|equations, collector| self.search(equations, field, collector, context))
    }
}

impl ResultantSolver {
    /// Tries each plan at each precision, the cheapest first, until `collector` is complete or the budget is spent.
    fn search(
        &self,
        equations: &Equations,
        field: PrimeField,
        collector: &mut Collector<'_>,
        context: &Context,
    ) -> Result<()> {
        let system = equations.system();
        let mut attempts = Vec::new();
        for plan in Plan::all(equations, self.construction) {
            let bits = [f64::MANTISSA_DIGITS]
                .into_iter()
                .chain(precisions(self.settings.max_precision).map(|ring| ring.precision()));
            attempts.extend(bits.map(|bits| (eigenvalue_work(plan.estimate(equations), bits), plan, bits)));
        }
        attempts.order_by(|a, b| a.0.total_cmp(&b.0));
        let mut budget = MAX_WORK;
        for (number, (_, plan, bits)) in attempts.into_iter().enumerate() {
            if collector.is_complete() {
                break;
            }
            let form = plan.form(equations.variables.len(), context.seed(), number);
            let moved = with_form(&system, plan.hidden, &form)?;
            let pencil = match plan.pencil(&moved, &field, context) {
                Ok(pencil) if eigenvalue_work(pencil.size(), bits) <= budget => pencil,
                Ok(_) | Err(Error::Limit(_) | Error::Invalid(_)) => continue,
                Err(error) => return Err(error),
            };
            budget -= eigenvalue_work(pencil.size(), bits);
            let attempt = Attempt { pencil, moved, hidden: plan.hidden, form };
            match precisions(bits).last() {
                None => attempt.run(DoubleIntervals, collector, context)?,
                Some(ring) => attempt.run(ring, collector, context)?,
            }
        }
        Ok(())
    }
}

/// One choice of a resultant matrix.
#[derive(Clone, Copy, Debug)]
pub(super) struct Plan {
    hidden: usize,
    /// Whether a random linear form takes the place of the hidden variable.
    pub mixed: bool,
    construction: Construction,
    /// The degrees beyond Macaulay's, which move the solutions at infinity away from the low monomials.
    extra: u64,
}

impl Plan {
    pub fn all(equations: &Equations, first: Construction) -> Vec<Self> {
        let (unknowns, mut plans) = (equations.variables.len(), Vec::new());
        let plain = |hidden, construction, extra| Self { hidden, mixed: false, construction, extra };
        if first == Construction::Toric && equations.is_square() && unknowns > 1 {
            plans.extend((0..unknowns).map(|hidden| plain(hidden, first, 0)));
        }
        for extra in if unknowns == 1 { &[0][..] } else { &[0, 1, 2, 4] } {
            plans.extend((0..unknowns).take(8).map(|hidden| plain(hidden, Construction::Macaulay, *extra)));
            plans.extend((unknowns > 1).then_some(Self { mixed: true, ..plain(0, Construction::Macaulay, *extra) }));
        }
        plans
    }

    /// About the size of the pencil; a toric one counts as the smallest.
    pub fn estimate(&self, equations: &Equations) -> usize {
        let own = |m: &Monomial| u64::from(m.exponent(self.hidden));
        let degrees = |degree: &dyn Fn(&Monomial) -> u64| -> Vec<_> {
            equations.terms.iter().map(|terms| terms.iter().map(|(m, _)| degree(m)).max().unwrap_or(0)).collect()
        };
        let (others, hidden) = if self.mixed {
            (degrees(&Monomial::degree), degrees(&Monomial::degree))
        } else {
            (degrees(&|m| m.degree() - own(m)), degrees(&own))
        };
        let visible = equations.variables.len() - 1;
        let top = (Shape::macaulay_degree(&others, visible) + self.extra) as f64;
        let columns: f64 = (1..=visible).map(|k| (top + k as f64) / k as f64).product();
        let size = columns * hidden.into_iter().fold(1, u64::max) as f64;
        if self.construction == Construction::Toric { 1 } else { size as usize }
    }

    /// The `c` for which the hidden quantity is `x_hidden + Σ c[i] · x_i`.
    fn form(&self, unknowns: usize, seed: u64, stream: usize) -> Vec<Rational> {
        let mut random = generator(seed, stream as u64);
        let mut weight = || Rational::from((random.random_range(100..400) * if random.random() { 1 } else { -1 }, 512));
        (0..unknowns).map(|k| if self.mixed && k != self.hidden { weight() } else { Rational::new() }).collect()
    }

    pub fn pencil(&self, equations: &Equations, field: &PrimeField, context: &Context) -> Result<Pencil> {
        let others: Vec<_> = (0..equations.variables.len()).filter(|&k| k != self.hidden).collect();
        let supports = |name: &dyn Fn(usize) -> usize| -> Vec<Vec<_>> {
            equations
                .terms
                .iter()
                .map(|terms| terms.iter().map(|(m, _)| m.without(self.hidden).renumbered(name)).collect())
                .collect()
        };
        let shape = match self.construction {
            Construction::Macaulay => Shape::macaulay(&supports(&|v| v), &others, self.extra)?,
            Construction::Toric => {
                let Shape { rows, columns } =
                    Shape::toric(&supports(&|v| v - usize::from(v > self.hidden)), others.len(), context)?;
                let back = |m: &Monomial| m.renumbered(&|v| others[v]);
                Shape {
                    rows: rows.iter().map(|(m, k)| (back(m), *k)).collect(),
                    columns: columns.iter().map(back).collect(),
                }
            }
        };
        let sample = equations.over(*field, |side| field.rational(&side.lower).unwrap_or(0));
        Pencil::new(&sample, self.hidden, &shape, context)
    }
}

/// The equations in the coordinates in which variable `hidden` stands for `x_hidden + Σ form[i] · x_i`.
fn with_form(system: &System, hidden: usize, form: &[Rational]) -> Result<Equations> {
    let ring = system.ring();
    let old = form.iter().enumerate().fold(ring.variable(hidden), |old, (k, c)| old - ring.variable(k).scaled(c));
    let moved =
        system.equations().iter().map(|f| zeroset_traits::Poly::evaluate(&f.in_variable(hidden).to_dense(), &old));
    Equations::new(system.variables(), &moved.collect::<Vec<_>>())
}

struct Attempt {
    pencil: Pencil,
    moved: Equations,
    hidden: usize,
    form: Vec<Rational>,
}

impl Attempt {
    /// Offers `collector` what the pencil shows. An eigenproblem that fails only ends this attempt.
    fn run<P: Precision>(&self, ring: P, collector: &mut Collector<'_>, context: &Context) -> Result<()> {
        let (floats, c) = (ring.floats(), Complexes::new(ring.floats()));
        let [a, b] = self.pencil.matrices(&self.moved.rounded(floats));
        let weights: Vec<_> = self.form.iter().map(|weight| c.real(floats.nearest(weight))).collect();
        let restore = |mut point: Guess<P::Floats>| {
            point[self.hidden] = c.sub(&point[self.hidden], &c.dot(&weights, &point));
            point
        };
        let steps = 2 * collector.degree() + 20;
        for whole in [false, true].into_iter().filter(|&whole| whole || 3 * steps < 2 * self.pencil.size()) {
            let pairs = || if whole { all_pairs(&a, &b) } else { leading_pairs(&a, &b, steps) };
            let Some(Ok(pairs)) = collector.lacks_simple().then(pairs) else { continue };
            let points = |depth| pairs.iter().filter_map(move |pair| self.pencil.point(&c, pair, depth)).map(restore);
            collector.offer(ring, points(usize::MAX).chain(points(1)), context)?;
        }
        let Some((shift, inverted)) = collector.lacks_multiple().then(|| a.shift_and_invert(&b).ok()).flatten() else {
            return Ok(());
        };
        let exponents = inverted.balancing();
        let balanced = inverted.balanced(&exponents);
        let Ok(schur) = floats.schur(&balanced) else { return Ok(()) };
        let operator = balanced.map(c, |entry| c.real(entry.clone()));
        collector.offer_clusters(ring, &schur, |basis| {
            // The operator has the eigenvalues 1 / (u - shift), and its trace on the subspace is their sum.
            let vectors = Matrix::new(c, basis.len(), operator.rows(), basis.concat());
            let conjugates: Vec<_> = vectors.entries().iter().map(|z| c.conjugate(z)).collect();
            let trace = c.dot(&conjugates, (&operator * &vectors.transpose()).transpose().entries());
            let u = c.add(&c.real(shift.clone()), &c.div(&c.integer(basis.len() as i64), &trace).ok()?);
            let unbalanced = |vector: &&[Complex<Float<P>>]| {
                vector.iter().zip(&exponents).map(|(z, &e)| c.times_power_of_two(z, e)).collect()
            };
            self.pencil.centre(&c, &basis.iter().map(unbalanced).collect::<Vec<_>>(), u).map(restore)
        });
        Ok(())
    }
}
