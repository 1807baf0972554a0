//! The algebra of a set of dimension at most one: its reduced curve, and its special points.

use rand::RngExt;
use zeroset_impls::{Integers, Polynomial, Rational, Rationals};
use zeroset_traits::{Context, Error, Guarantee, Result, Ring, Solver};

use super::cell::across;
use crate::algebra::exact::ExactSolver;
use crate::algebra::groebner::{F4, Ideal};
use crate::data::random::generator;
use crate::data::region::Side;
use crate::numeric::boxes::simplest;
use crate::problem::system::System;

pub(crate) type Equation = Polynomial<Rationals>;

/// A real point to this many bits is a point for all purposes of a subdivision in doubles.
const POINT_BITS: u32 = 192;

/// The zeros of some equations in three variables.
#[derive(Clone, Debug)]
pub(crate) struct Locus {
    /// Equations of the curves among the zeros, with a Jacobian of rank 2 at their smooth points. None if no curve.
    pub curve: Vec<Equation>,
    /// The real singular points of that curve. A rational point has sides without width.
    pub singular: Vec<Vec<Side>>,
    /// The real points that are on no complex curve.
    pub isolated: Vec<Vec<Side>>,
    /// What `curve` and the meaning of `singular` rest on. That the points are zeros of the equations is proved.
    pub guarantee: Guarantee,
}

impl Locus {
    /// Fails if the zeros include a surface.
    pub fn new(equations: &[Equation], context: &Context) -> Result<Self> {
        let guarantee = Guarantee::Probable;
        if let [f, g] = equations {
            let singular = [equations, &tangent(f, g)].concat();
            if let Some(singular) = real_points(&singular, &[], context)? {
                let guarantee = Guarantee::Proved;
                return Ok(Self { curve: equations.to_vec(), singular, isolated: Vec::new(), guarantee });
            }
        } else if let Some(isolated) = real_points(equations, &[], context)? {
            return Ok(Self { curve: Vec::new(), singular: Vec::new(), isolated, guarantee });
        }
        // A point of the curve is singular just if it is so in generic projections.
        let cylinders = (0..3).map(|axis| cylinder(equations, axis, context)).collect::<Result<Vec<_>>>()?;
        let curve = [equations, &cylinders].concat();
        let slopes = cylinders.iter().flat_map(gradient);
        let singular = real_points(&curve.iter().cloned().chain(slopes).collect::<Vec<_>>(), &[], context)?;
        let isolated = real_points(equations, &cylinders[..1], context)?;
        let (singular, isolated) = singular.zip(isolated).ok_or_else(not_generic)?;
        Ok(Self { curve, singular, isolated, guarantee })
    }

    /// Real points such that a box around them holds all the topology: each branch that leaves it runs on to
    /// infinity, monotone in every coordinate, and no component misses it.
    pub fn landmarks(&self, context: &Context) -> Result<Vec<Vec<Side>>> {
        let mut landmarks = [&self.singular[..], &self.isolated].concat();
        let Some(ring) = self.curve.first().map(Polynomial::ring) else { return Ok(landmarks) };
        let tangents: Vec<_> = pairs(&self.curve).map(|[f, g]| tangent(f, g)).collect();
        let mut random = generator(context.seed(), 0x6c61_6e64);
        let mut offset = |axis| ring.variable(axis) - ring.constant((random.random_range(-99..99), 1009).into());
        let radius = [0, 1, 2].map(&mut offset);
        let axes = [0, 1, 2].map(|axis| [0, 1, 2].map(|i| ring.integer((i == axis).into())));
        for direction in axes.iter().chain([&radius]) {
            let along = |tangent: &[Equation; 3]| (0..3).fold(ring.zero(), |sum, i| sum + &tangent[i] * &direction[i]);
            let turning: Vec<_> = self.curve.iter().cloned().chain(tangents.iter().map(along)).collect();
            // A component in a plane across the direction turns everywhere, and bounds nothing.
            let points = match real_points(&turning, &[], context)? {
                None => real_points(&turning, &[cylinder(&turning, 0, context)?], context)?,
                finite => finite,
            };
            landmarks.extend(points.ok_or_else(not_generic)?);
        }
        Ok(landmarks)
    }
}

fn not_generic() -> Error {
    Error::undecided("a random projection of the curve was not generic; try another seed")
}

/// All unordered pairs.
pub(crate) fn pairs<T>(items: &[T]) -> impl Iterator<Item = [&T; 2]> {
    items.iter().enumerate().flat_map(move |(k, second)| items[..k].iter().map(move |first| [first, second]))
}

/// A positive multiple of `f` with integer coefficients.
pub(crate) fn integral(f: &Equation) -> Polynomial<Integers> {
    let multiple = f.integer_multiple();
    let signs = multiple.terms().first().zip(f.terms().first());
    if signs.is_none_or(|(new, old)| new.1.is_positive() == old.1.is_positive()) { multiple } else { -multiple }
}

pub(crate) fn gradient(f: &Equation) -> [Equation; 3] {
    [0, 1, 2].map(|axis| f.derivative(axis))
}

/// `∇f ∧ ∇g`.
fn tangent(f: &Equation, g: &Equation) -> [Equation; 3] {
    let (a, b) = (gradient(f), gradient(g));
    [0, 1, 2].map(across).map(|[i, j]| &a[i] * &b[j] - &a[j] * &b[i])
}

/// The real zeros of `equations` off those of `inequations`; `None` if the complex ones are infinitely many.
fn real_points(equations: &[Equation], inequations: &[Equation], context: &Context) -> Result<Option<Vec<Vec<Side>>>> {
    let nonzero = equations.iter().filter(|f| !f.is_zero()).cloned().collect();
    let system = System::new(equations[0].ring().clone(), nonzero)?.with_inequations(inequations.to_vec())?;
    let found = ExactSolver::default().with_precision(POINT_BITS).with_certification(true).solve(&system, context)?;
    let sharpened = |sides: Vec<Side>| {
        let guess: Option<Vec<_>> = sides.iter().map(|side| simplest(side, 40)).collect();
        let guess = guess.filter(|point| equations.iter().all(|f| f.evaluate(point).is_zero()));
        guess.map_or(sides, |point| point.into_iter().map(|x| Side { lower: x.clone(), upper: x }).collect())
    };
    Ok((found.dimension <= Some(0)).then(|| found.real.into_iter().map(|point| sharpened(point.sides)).collect()))
}

/// The square-free equation of the cylinder through the curves among the zeros, in a random direction near `axis`.
fn cylinder(equations: &[Equation], axis: usize, context: &Context) -> Result<Equation> {
    let (ring, [u, v]) = (equations[0].ring(), across(axis));
    let mut random = generator(context.seed(), 0x6379_6c00 + axis as u64);
    let [a, b] = [(); 2].map(|()| Rational::from((random.random_range(20..120), 251)));
    let substituted = |f: &Equation, point: &[Equation]| f.evaluate_in(ring, |c| ring.constant(c.clone()), point);

    // The first variable runs along the direction.
    let mut sheared = [0; 3].map(|first| ring.variable(first));
    sheared[u] = ring.variable(1) + ring.variable(0).scaled(&a);
    sheared[v] = ring.variable(2) + ring.variable(0).scaled(&b);
    let generators = equations.iter().filter(|f| !f.is_zero()).map(|f| substituted(f, &sheared)).collect();
    let shadow = Ideal::new(ring.clone(), generators)?.eliminate(1, &F4::default(), context)?;
    let outline = shadow.generators().iter().cloned().reduce(|common, f| common.gcd(&f));
    let outline = outline.ok_or_else(|| Error::invalid("the equations vanish on a whole surface"))?;
    let back = [(u, &a), (v, &b)].map(|(i, slope)| ring.variable(i) - ring.variable(axis).scaled(slope));
    Ok(substituted(&outline.square_free_part(), &back))
}
