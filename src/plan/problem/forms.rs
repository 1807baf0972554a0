//! The coordinates of solutions as exact numbers.
//!
//! Elimination gives a polynomial that all values of one unknown are roots of. A coordinate is then a root of the only
//! irreducible factor that can vanish on its disc. An angle is known by its cosine and its sign.

use std::cmp::Ordering;

use rug::Float;
use zeroset_impls::{Integers, PolynomialRing, Rational, Rationals, Univariate};
use zeroset_traits::{Context, DensePoly, Error, Guarantee, Result};

use super::imaginary::with_unit_relation;
use crate::algebra::algebraic::RealAlgebraic;
use crate::algebra::groebner::{F4, Ideal};
use crate::data::points::Disc;
use crate::problem::reduction::{Coordinate, Reduction};
use crate::problem::semialgebraic::{Condition, Relation};
use crate::problem::system::{System, by_name};

/// An angle is recognised as a multiple of `π/n` up to this `n`, which covers half degrees.
const FINEST_PART: u32 = 360;
/// The widest disc from which such a multiple is guessed. The multiples are far further apart.
const GUESS_TOLERANCE: f64 = 1e-9;

/// The minimal polynomials that the coordinates of a problem's solutions can have.
///
/// ```
/// use zeroset::problem::{ExactForms, Problem, ProblemSolver};
/// use zeroset::{Context, Solver};
///
/// let (problem, context) = ("x^2 = x + 1, x > 0".parse::<Problem>()?, Context::default());
/// let solutions = ProblemSolver::default().solve(&problem, &context)?;
/// let forms = ExactForms::new(&problem.reduce()?, false, &context)?;
/// let values = forms.identify(&solutions.real[0].discs()).expect("64 bits tell two roots apart");
/// assert_eq!(values[0].to_string(), "(1 + sqrt(5))/2");
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ExactForms {
    unknowns: Vec<Unknown>,
    guarantee: Guarantee,
}

#[derive(Clone, Debug)]
struct Unknown {
    name: String,
    is_angle: bool,
    /// Irreducible and distinct; of an angle, those of its cosine.
    candidates: Vec<Univariate<Integers>>,
}

/// One coordinate of a solution. It displays as a fraction, with a square root, or as a root of its minimal polynomial.
#[derive(Clone, Debug)]
pub struct ExactValue {
    pub(crate) name: String,
    pub(crate) form: Form,
}

#[derive(Clone, Debug)]
pub(crate) enum Form {
    Algebraic(Root),
    /// This multiple of π.
    HalfTurns(Rational),
    Arccosine {
        cosine: Root,
        is_negative: bool,
    },
}

/// The root of an irreducible polynomial that lies in a disc.
#[derive(Clone, Debug)]
pub(crate) struct Root {
    pub(crate) polynomial: Univariate<Integers>,
    pub(crate) disc: Disc,
    /// Of degree two: whether it is the greater root, or the one above the real axis.
    pub(crate) is_upper: bool,
}

impl ExactValue {
    /// The primitive minimal polynomial. An angle other than zero is transcendental, and has none.
    pub fn minimal_polynomial(&self) -> Option<&Univariate<Integers>> {
        match &self.form {
            Form::Algebraic(root) => Some(&root.polynomial),
            _ => None,
        }
    }

    /// For an angle other than zero that is a rational multiple of π, that multiple.
    pub fn half_turns(&self) -> Option<&Rational> {
        if let Form::HalfTurns(multiple) = &self.form { Some(multiple) } else { None }
    }

    /// For any other angle but zero, the minimal polynomial of its cosine, and a disc around that.
    pub fn cosine(&self) -> Option<(&Univariate<Integers>, &Disc)> {
        if let Form::Arccosine { cosine, .. } = &self.form { Some((&cosine.polynomial, &cosine.disc)) } else { None }
    }
}

impl ExactForms {
    /// The forms for a problem whose equations have finitely many complex solutions. A parameter is taken for the
    /// imaginary unit. With `certification`, the eliminations are proved.
    pub fn new(reduction: &Reduction, certification: bool, context: &Context) -> Result<Self> {
        let system = reduction.equations();
        if !system.characteristic().is_zero() {
            return Err(Error::invalid(
                "exact forms need characteristic 0; modulo a prime, the points are exact already",
            ));
        }
        let system = if reduction.parameters().is_empty() { system } else { with_unit_relation(&system)? };
        let is_strict = |c: &&Condition| matches!(c.relation, Relation::Less | Relation::Greater);
        let strict = reduction.system().conditions().iter().filter(is_strict).map(|c| c.polynomial.clone());
        let nonzero: Vec<_> = system.inequations().iter().cloned().chain(strict).collect();
        let (method, mut guarantee) = (F4::default().with_certification(certification), Guarantee::Proved);
        let mut forms = Self::with_candidates(reduction, &mut |variable| {
            // Inequations cost a saturation each, so they come in only if the equations leave the unknown free.
            for inequations in [&[], &nonzero[..]] {
                let ideal = eliminated(&system, inequations, variable, &method, context)?;
                if let Some(eliminant) = ideal.generators().first().and_then(|f| f.to_univariate(0)) {
                    guarantee = guarantee.min(ideal.guarantee());
                    return Ok(eliminant
                        .integer_multiple()
                        .factors(context)?
                        .into_iter()
                        .map(|factor| factor.0)
                        .collect());
                }
            }
            Err(Error::undecided("an unknown takes infinitely many complex values"))
        })?;
        forms.guarantee = guarantee;
        Ok(forms)
    }

    /// The forms of these `points` of the reduced system.
    pub fn of_points(reduction: &Reduction, points: &[Vec<RealAlgebraic>], context: &Context) -> Result<Self> {
        Self::with_candidates(reduction, &mut |variable| {
            let mut candidates = Vec::new();
            for point in points {
                let coordinate = point.get(variable).ok_or_else(|| Error::invalid("a point lacks a coordinate"))?;
                let polynomial = coordinate.minimal_polynomial(context)?;
                if !candidates.contains(&polynomial) {
                    candidates.push(polynomial);
                }
            }
            Ok(candidates)
        })
    }

    fn with_candidates(
        reduction: &Reduction,
        candidates: &mut dyn FnMut(usize) -> Result<Vec<Univariate<Integers>>>,
    ) -> Result<Self> {
        let mut unknowns = Vec::new();
        for (name, coordinate) in reduction.variables().iter().zip(reduction.coordinates()) {
            let (variable, is_angle) = match *coordinate {
                Coordinate::Variable(variable) => (variable, false),
                Coordinate::Angle { cosine, .. } => (cosine, true),
            };
            unknowns.push(Unknown { name: name.clone(), is_angle, candidates: candidates(variable)? });
        }
        Ok(Self { unknowns, guarantee: Guarantee::Proved })
    }

    /// What it rests on that no minimal polynomial is missing.
    pub fn guarantee(&self) -> Guarantee {
        self.guarantee
    }

    /// The coordinates of the solution in these discs, one for each unknown. `None` if they are too wide to tell.
    pub fn identify(&self, discs: &[Disc]) -> Option<Vec<ExactValue>> {
        let value = |(unknown, disc): (&Unknown, &Disc)| {
            let form = if unknown.is_angle { unknown.angle(disc)? } else { Form::Algebraic(unknown.root(disc)?) };
            Some(ExactValue { name: unknown.name.clone(), form })
        };
        (discs.len() == self.unknowns.len()).then(|| self.unknowns.iter().zip(discs).map(value).collect())?
    }
}

/// The polynomials in `variable` alone that vanish on the solutions.
fn eliminated(
    system: &System,
    inequations: &[zeroset_impls::Polynomial<Rationals>],
    variable: usize,
    method: &F4,
    context: &Context,
) -> Result<Ideal<Rationals>> {
    let mut names = system.variables().to_vec();
    names[variable..].rotate_left(1);
    let ring = PolynomialRing::new(Rationals, names);
    let moved = |list: &[_]| list.iter().map(|f| by_name(f, &ring)).collect();
    let system = System::new(ring.clone(), moved(system.equations()))?.with_inequations(moved(inequations))?;
    Ideal::of_system(&system, Rationals, method, context)?.eliminate(ring.variables().len() - 1, method, context)
}

impl Unknown {
    fn root(&self, disc: &Disc) -> Option<Root> {
        let mut possible = self.candidates.iter().filter(|f| self.candidates.len() == 1 || may_vanish(f, disc));
        let (Some(polynomial), None) = (possible.next(), possible.next()) else { return None };
        let mut is_upper = false;
        if let [c, b, a] = polynomial.coefficients() {
            let is_real = b.clone().square() > a.clone() * c * 4;
            let offset =
                if is_real { Rational::from((b.clone(), a.clone() * 2)) + &disc.real } else { disc.imaginary.clone() };
            if offset.cmp_abs(&disc.radius) != Ordering::Greater {
                return None;
            }
            is_upper = offset.is_positive();
        }
        Some(Root { polynomial: polynomial.clone(), disc: disc.clone(), is_upper })
    }

    fn angle(&self, disc: &Disc) -> Option<Form> {
        if disc.real.is_zero() && disc.radius.is_zero() {
            let polynomial = Univariate::from_integers(Integers, &[0, 1]);
            return Some(Form::Algebraic(Root { polynomial, disc: disc.clone(), is_upper: false }));
        }
        if disc.radius > GUESS_TOLERANCE || disc.real.cmp_abs(&disc.radius) != Ordering::Greater {
            return None;
        }
        // The cosine changes no faster than the angle, and each of the two roundings is below 2^(2 − bits).
        let bits = disc.radius.denom().significant_bits() + u64::BITS;
        let real = Float::with_val(bits, &disc.real).cos().to_rational()?;
        let radius = (Rational::from(8) >> bits) + &disc.radius;
        let cosine = self.root(&Disc { real, imaginary: Rational::new(), radius })?;

        let half_turns = disc.real.to_f64() / std::f64::consts::PI;
        let numerator = |n: u32| (half_turns * f64::from(n)).round();
        let is_near = |n: &u32| (half_turns - numerator(*n) / f64::from(*n)).abs() < GUESS_TOLERANCE;
        Some(
            match (1..=FINEST_PART).find(is_near).filter(|&n| numerator(n) != 0.0 && is_multiple(&cosine.polynomial, n))
            {
                Some(n) => Form::HalfTurns(Rational::from((numerator(n) as i64, n))),
                None => Form::Arccosine { cosine, is_negative: disc.real.is_negative() },
            },
        )
    }
}

/// Whether the roots of `f` are cosines of multiples of `π/n`, which holds if `f` divides `sin(nθ)·sin θ`.
fn is_multiple(f: &Univariate<Integers>, n: u32) -> bool {
    // Chebyshev's polynomials: 2·sin(nθ)·sin θ = T_(n−1) − T_(n+1), and T_(k+1) = 2x·T_k − T_(k−1).
    let [twice, mut previous, mut current] =
        [&[0, 2][..], &[1], &[0, 1]].map(|c| Univariate::from_integers(Integers, c));
    for _ in 1..n {
        (current, previous) = (&twice * &current - &previous, current);
    }
    (&twice * &current - &previous - &previous).divide_exact(f).is_some()
}

/// False if `|f(center)|` exceeds the radius times a bound for `|f'|` on the disc.
fn may_vanish(f: &Univariate<Integers>, Disc { real, imaginary, radius }: &Disc) -> bool {
    let reach = real.clone().abs() + &*imaginary.as_abs() + radius;
    let [mut x, mut y, mut bound, mut slope] = [(); 4].map(|()| Rational::new());
    for coefficient in f.coefficients().iter().rev() {
        (x, y) = (x.clone() * real - y.clone() * imaginary + coefficient, x * imaginary + y * real);
        slope = slope * &reach + &bound;
        bound = bound * &reach + &*coefficient.as_abs();
    }
    x.abs().max(y.abs()) <= slope * radius
}
