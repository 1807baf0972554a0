//! A short cut for problems with irrational constants of high degree, such as `10^-10.33` or `sin(37°)`.
//!
//! The reduced system holds all `m` conjugates of the constants, and so `m` times as many solutions as matter. Here
//! only the real values are followed:
//!
//! 1. Each constant is replaced by a close fraction, and that small system is solved exactly. It has `n` solutions.
//! 2. Krawczyk's test proves that the true system has a solution beside each, real or not as that one is.
//! 3. A random prime confirms that the true system has `n` solutions for each value of the constants. No value gives a
//!    square system more isolated solutions than a general one does, so that none is missing.
//!
//! If a step fails, as it does at a multiple solution or on the boundary of an inequality, the whole system is solved.
//!
//! Reference for the bound in step 3: Borovik and Breiding, *A short proof for the parameter continuation theorem* (2023).

use rug::Float;
use zeroset_impls::{BigInterval, BigIntervals, Complex, Polynomial, PolynomialRing, Rational, Rationals};
use zeroset_traits::{Context, OrderedRing, Result, Sign, Solver};

use crate::algebra::algebraic::RealAlgebraic;
use crate::algebra::exact::ExactSolver;
use crate::algebra::parametrize::meeting_by_boxes;
use crate::data::points::{ComplexSolution, RealSolution};
use crate::data::region::{Side, holds, meet};
use crate::numeric::boxes::sides_of;
use crate::numeric::eigenvalues::primes_for;
use crate::numeric::equations::Equations;
use crate::numeric::precision::Precision;
use crate::numeric::proof::Prover;
use crate::problem::reduction::Reduction;
use crate::problem::system::System;

/// The accuracies of the fractions that are tried. A poorly conditioned system needs the second.
const ACCURACIES: [u32; 2] = [128, 512];

pub(super) fn conjugates(reduction: &Reduction) -> u64 {
    reduction.constants.iter().map(|(variable, f)| u64::from(f.degree_in(*variable))).fold(1, u64::saturating_mul)
}

/// The real solutions of the reduction that meet its inequalities, in boxes of about `bits` bits. Each is proved, and
/// that none is missing is probable. `None` if the short cut does not apply.
pub(super) fn solve(reduction: &Reduction, bits: u32, context: &Context) -> Result<Option<Vec<RealSolution>>> {
    let (system, conjugates) = (reduction.equations(), conjugates(reduction));
    let Ok(equations) = Equations::new(system.variables(), system.equations()) else { return Ok(None) };
    if !equations.is_square() {
        return Ok(None);
    }
    for accuracy in ACCURACIES {
        let solver = ExactSolver::default().with_complex(true).with_precision(accuracy);
        let near = solver.solve(&approximated(reduction, &system, accuracy, context)?, context)?;
        let Some(near) = near.complex.filter(|all| !all.is_empty() && all.iter().all(|s| s.multiplicity == 1)) else {
            return Ok(None);
        };
        let ring = BigIntervals::new(bits.saturating_add(2 * accuracy))?;
        let Some(real) = proved(reduction, &system, &equations, &near, ring, accuracy) else { continue };
        if !has_count(reduction, &system, conjugates.saturating_mul(near.len() as u64), context)? {
            return Ok(None);
        }
        let solutions = real.into_iter().map(|sides| RealSolution { sides, multiplicity: 1 }).collect();
        return meeting_by_boxes(&reduction.inequalities(), solutions, bits.saturating_add(2 * accuracy), context);
    }
    Ok(None)
}

/// The value of a constant: the greatest real root of its equation.
pub(super) fn value_of(variable: usize, equation: &Polynomial<Rationals>, context: &Context) -> Result<RealAlgebraic> {
    let f = equation.to_univariate(variable).expect("a constant has an equation of its own").integer_multiple();
    Ok(RealAlgebraic::roots(&f, context)?.pop().expect("a constant is real").0)
}

/// `system` with a fraction for each constant. Coefficients are rounded, or a high power would make them very long.
fn approximated(reduction: &Reduction, system: &System, accuracy: u32, context: &Context) -> Result<System> {
    let (ring, mut equations) = (system.ring(), system.equations().to_vec());
    let mut known = Vec::new();
    for (variable, defining) in &reduction.constants {
        equations.retain(|equation| equation != defining);
        known.push((*variable, value_of(*variable, defining, context)?.enclosure(accuracy).lower));
    }
    let rounded = |c: &Rational| match c.denom().significant_bits() > 2 * accuracy {
        true => Float::with_val(accuracy, c).to_rational().unwrap_or_else(|| c.clone()),
        false => c.clone(),
    };
    let (mut inequations, mut values) = (system.inequations().to_vec(), Vec::new());
    while let Some((variable, value)) = known.pop() {
        for f in equations.iter_mut().chain(&mut inequations).filter(|f| f.degree_in(variable) > 0) {
            *f = f.substitute(variable, &value).map(ring, rounded);
        }
        values.push(ring.variable(variable) - ring.constant(value));
        // The helpers that are functions of the constants alone follow, one at a time.
        if known.is_empty() {
            let solved = equations.iter().enumerate().find_map(|(place, f)| match f.terms() {
                [(x, a), (one, b)] if x.degree() == 1 && one.is_one() => {
                    Some((place, f.main_variable()?, -b.clone() / a))
                }
                _ => None,
            });
            known.extend(solved.map(|(place, variable, value)| {
                equations.remove(place);
                (variable, value)
            }));
        }
    }
    System::new(ring.clone(), [equations, values].concat())?.with_inequations(inequations)
}

/// The boxes of the real ones among the true solutions, if one is proved beside each of `near`, and all differ.
fn proved(
    reduction: &Reduction,
    system: &System,
    equations: &Equations,
    near: &[ComplexSolution],
    ring: BigIntervals,
    accuracy: u32,
) -> Option<Vec<Vec<Side>>> {
    let (prover, count) = (Prover::new(equations, ring), system.variables().len());
    let inequations = Equations::new(system.variables(), system.inequations()).ok()?.enclosed(ring).complex();
    let intervals = |sides: &[Side]| -> Vec<_> { sides.iter().map(|s| ring.between(&s.lower, &s.upper)).collect() };
    let is_nonzero = |x: &BigInterval| matches!(ring.sign(x), Sign::Negative | Sign::Positive);
    let mut boxes: Vec<Vec<Side>> = Vec::new();
    for solution in near {
        let start = start_box(solution, accuracy / 2);
        let enclosure = prover.prove(&intervals(&start))?.enclosure;
        let narrow = prover.narrow(intervals(&enclosure), |_| false)?;
        let (real, imaginary) = narrow.split_at(count);
        let zero = ring.between(&Rational::new(), &Rational::new());
        let part =
            |(place, x): (usize, &BigInterval)| Complex::new(x.clone(), imaginary.get(place).unwrap_or(&zero).clone());
        let values = inequations.values(&real.iter().enumerate().map(part).collect::<Vec<_>>());
        // The conjugates of a constant are far apart, beside the start box: only the right one is in it.
        let mut constants =
            reduction.constants.iter().flat_map(|(variable, _)| (*variable..start.len()).step_by(count));
        let sides = sides_of(&ring, &narrow)?;
        let is_proved = constants.all(|place| holds(&start[place..=place], &sides[place..=place]))
            && (solution.is_real || imaginary.iter().any(is_nonzero))
            && values.iter().all(|z| is_nonzero(&z.re) || is_nonzero(&z.im))
            && !boxes.iter().any(|other| other.len() == sides.len() && meet(other, &sides));
        boxes.push(is_proved.then_some(sides)?);
    }
    boxes.retain(|sides| sides.len() == count);
    Some(boxes)
}

/// A box of relative radius `2^-bits` around the solution: its real parts, then any imaginary ones.
fn start_box(solution: &ComplexSolution, bits: u32) -> Vec<Side> {
    let side = |is_imaginary: bool| {
        solution.discs.iter().map(move |disc| {
            let radius = ((disc.real.clone().abs() + disc.imaginary.clone().abs()) >> bits) + &disc.radius;
            let center = if is_imaginary { &disc.imaginary } else { &disc.real };
            Side { lower: center.clone() - &radius, upper: radius + center }
        })
    };
    side(false).chain(side(true).filter(|_| !solution.is_real)).collect()
}

/// Whether, modulo a random prime, the system has `count` solutions with multiplicity.
///
/// The equation of a constant is irreducible, so that each of its roots has the same share of them. Only those at one
/// root of the highest equation are counted, modulo a prime at which it has one.
fn has_count(reduction: &Reduction, system: &System, count: u64, context: &Context) -> Result<bool> {
    let Some((variable, defining)) = reduction.constants.iter().max_by_key(|(v, f)| f.degree_in(*v)) else {
        return Ok(false);
    };
    let (ring, line) = (system.ring(), PolynomialRing::new(Rationals, ["z"]));
    let own = line.from_univariate(&defining.to_univariate(*variable).expect("it has one variable"), 0);
    for field in primes_for(system, context.seed()) {
        let modulo = |system: System| system.with_characteristic(field.modulus().into());
        let roots = ExactSolver::default().solve(&modulo(System::new(line.clone(), vec![own.clone()])?)?, context)?;
        let Some(root) = roots.points.first() else { continue };
        let value = ring.variable(*variable) - ring.constant(root.coordinates[0].clone().into());
        let equations = system.equations().iter().filter(|f| *f != defining).cloned().chain([value]).collect();
        let Ok(fiber) = modulo(System::new(ring.clone(), equations)?.with_inequations(system.inequations().to_vec())?)
        else {
            continue;
        };
        let found = ExactSolver::default().solve(&fiber, context)?;
        return Ok(found.dimension == Some(0) && found.degree * defining.degree_in(*variable) == count);
    }
    Ok(false)
}
