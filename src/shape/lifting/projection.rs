//! The plane curves above whose complement nothing changes, and the polynomials that tell what does above them.

use zeroset_impls::{Integers, Rational, Univariate, UnivariateRing};
use zeroset_traits::{Context, DensePoly, Poly, Result, Ring};

use super::base::ZeroTest;
use crate::algebra::algebraic::bivariate::Plane;
use crate::algebra::algebraic::resultant::Integral;
use crate::algebra::algebraic::resultant::subresultants;
use crate::data::memo::Memo;
use crate::data::region::{Region, Side};
use crate::shape::plane::equation::Equation as Curve;
use crate::shape::space::frame::Frame;
use crate::shape::space::locus::{Equation, integral};

/// The coefficients of a polynomial in `z`, from the constant one on.
pub(super) type Trivariate = Vec<Plane>;

/// A factor of the first equation. The cells of the shape are sections of these.
pub(super) struct Carrier {
    pub equation: Trivariate,
    /// The carrier with each of [`Projection::polynomials`]; with itself, that means with its derivative by `z`.
    pub pairs: Vec<Pair>,
    /// The carrier with its derivatives by `x` and by `y`.
    pub slopes: [Pair; 2],
}

/// A carrier and another polynomial.
pub(super) struct Pair {
    /// The carrier, and the remainder of the other by it.
    reduced: [Integral; 2],
    pub other: Trivariate,
    /// The curves above which the two have a common root, if they are part of the projection.
    pub common_root_curves: Option<Vec<usize>>,
    chain: Memo<(), Vec<(Trivariate, ZeroTest)>>,
}

pub(super) struct Projection {
    pub carriers: Vec<Carrier>,
    /// The indices in [`Carrier::pairs`] of the other equations, which follow the carriers.
    pub others: std::ops::Range<usize>,
    /// Square-free and coprime. One that has `y` has no vertical line.
    pub curves: Vec<Curve>,
    /// The ranges of `x` and `y` in the box. The ends of the second are among the curves.
    pub shadow: [Side; 2],
    /// Whether the first equation is positive above all its roots.
    pub is_positive_above: bool,
    pub context: Context,
}

/// The faces of a box. In [`Carrier::pairs`] they follow the equations: for each axis the lower and the upper one,
/// each as a polynomial that is positive inside. The denominators come last.
pub(super) const FACES: usize = 6;

impl Projection {
    /// `equations` are in the coordinates of `frame`, and `denominators` in the user's.
    /// Fails if all that follows is likely to exceed the budget of `context`.
    pub fn new(
        [equations, denominators]: [&[Equation]; 2],
        frame: &Frame,
        region: &Region,
        context: &Context,
    ) -> Result<Self> {
        let ring = equations[0].ring();
        let above = |axis: usize, end: &Rational| ring.variable(axis) - ring.constant(end.clone());
        let faces = (0..3).zip(region.sides()).flat_map(|(i, side)| [above(i, &side.lower), -above(i, &side.upper)]);
        let others: Vec<_> = equations[1..]
            .iter()
            .cloned()
            .chain(faces.chain(denominators.iter().cloned()).map(|f| frame.pull_back(&f)))
            .map(|f| integral(&f))
            .collect();
        let first = integral(&equations[0]);
        let mut factors = coprime_factors([&first], context)?;
        others.iter().for_each(|g| split(&mut factors, g));

        let with_all = |(own, f): (usize, &Integral)| {
            let pair = |(k, g): (usize, &Integral)| Pair::new(f, &if k == own { f.derivative(2) } else { g.clone() });
            factors.iter().chain(&others).enumerate().map(pair).collect::<Vec<_>>()
        };
        let mut pairs: Vec<_> = factors.iter().enumerate().map(with_all).collect();
        let resultants = pairs.iter().flatten().map(|pair| pair.resultant(context)).collect::<Result<Vec<_>>>()?;
        let [across, up, _] = frame.to_unit(region.sides());
        let levels = [&up.lower, &up.upper].map(|end| integral(&above(1, end)));
        let curves = coprime_factors(resultants.iter().filter(|r| !r.is_zero()).chain(&levels), context)?;
        context.charge(sweep_cost(&curves))?;
        for (pair, resultant) in pairs.iter_mut().flatten().zip(&resultants).filter(|(_, r)| !r.is_zero()) {
            pair.common_root_curves =
                Some((0..curves.len()).filter(|&k| resultant.divide_exact(&curves[k]).is_some()).collect());
        }

        let carrier = |(f, pairs): (&Integral, _)| Carrier {
            equation: dense(f),
            pairs,
            slopes: [0, 1].map(|axis| Pair::new(f, &f.derivative(axis))),
        };
        Ok(Self {
            others: factors.len()..factors.len() + equations.len() - 1,
            carriers: factors.iter().zip(pairs).map(carrier).collect(),
            curves: curves.iter().map(|curve| Curve::new(dense(curve).remove(0))).collect(),
            shadow: [across, up],
            is_positive_above: first.in_variable(2).coefficient(first.degree_in(2)).terms()[0].1.is_positive(),
            context: context.muted(),
        })
    }

    /// Whether the shape is a surface, not a curve.
    pub fn is_surface(&self) -> bool {
        self.others.is_empty()
    }
}

impl Pair {
    fn new(f: &Integral, other: &Integral) -> Self {
        let remainder = other.pseudo_div_rem(f, 2).expect("a carrier has z").1;
        let remainder = if remainder.is_zero() { remainder } else { remainder.primitive_part() };
        Self { reduced: [f.clone(), remainder], other: dense(other), common_root_curves: None, chain: Memo::new() }
    }

    /// A polynomial that vanishes just where the two have a common root.
    fn resultant(&self, context: &Context) -> Result<Integral> {
        let [f, g] = &self.reduced;
        if g.degree_in(2) == 0 { Ok(g.clone()) } else { Ok(subresultants([f, g], 2, 1, context)?.remove(0)) }
    }

    /// For each degree from 0 on, what is the GCD of the two where its leading coefficient is the first not to vanish.
    pub fn chain(&self, context: &Context) -> Result<std::sync::Arc<Vec<(Trivariate, ZeroTest)>>> {
        self.chain.get((), || {
            let [f, g] = &self.reduced;
            let mut chain = match g.degree_in(2) {
                0 => Vec::new(),
                count => subresultants([f, g], 2, count as usize, context)?,
            };
            chain.push(g.clone());
            let member = |(degree, s): (usize, &Integral)| {
                let mut member = dense(s);
                member.resize(degree + 1, Univariate::new(UnivariateRing::new(Integers), Vec::new()));
                let leading = ZeroTest::new(member[degree].clone());
                (member, leading)
            };
            Ok(chain.iter().enumerate().map(member).collect())
        })
    }
}

fn dense(f: &Integral) -> Trivariate {
    let [across, up, high] = [0, 1, 2].map(|axis| f.degree_in(axis) as usize + 1);
    let mut table = vec![vec![vec![Integers.zero(); across]; up]; high];
    for (monomial, c) in f.terms() {
        let [i, j, k] = [0, 1, 2].map(|axis| monomial.exponent(axis) as usize);
        table[k][j][i] = c.clone();
    }
    let plane = |rows: Vec<Vec<_>>| {
        let rows = rows.into_iter().map(|row| Univariate::new(Integers, row));
        Univariate::new(UnivariateRing::new(Integers), rows.collect())
    };
    table.into_iter().map(plane).collect()
}

/// Square-free and coprime polynomials, of some of which each of `all` is a product of powers. A factor that has only
/// `x` is apart from the others.
fn coprime_factors<'a>(all: impl IntoIterator<Item = &'a Integral>, context: &Context) -> Result<Vec<Integral>> {
    let mut basis: Vec<Integral> = Vec::new();
    for f in all.into_iter().filter(|f| f.main_variable().is_some()) {
        for (factor, _) in f.partial_factors(context)? {
            split(&mut basis, &factor);
            let rest = basis.iter().fold(factor, |rest, known| rest.divide_exact(known).unwrap_or(rest));
            let lines = rest.content_in(1);
            let parts = [rest.divide_exact(&lines).expect("the content divides"), lines];
            basis.extend(parts.into_iter().filter(|part| part.main_variable().is_some()));
        }
    }
    Ok(basis)
}

/// Splits each of `basis` into the part that divides `f` and the rest.
fn split(basis: &mut Vec<Integral>, f: &Integral) {
    let parts = |known: Integral| {
        let common = known.gcd(f);
        [known.divide_exact(&common).expect("a GCD divides"), common]
    };
    *basis = basis.drain(..).flat_map(parts).filter(|part| part.main_variable().is_some()).collect();
}

/// An estimate of the work on the resultants of all pairs of `curves`: their degree squared, times their words, times
/// the work for each that was measured on rotated surfaces of degree 4 to 6.
fn sweep_cost(curves: &[Integral]) -> u64 {
    const WORK_PER_TERM: f64 = 100.0;
    let measures = |f: &Integral| {
        let bits = f.terms().iter().map(|(_, c)| c.significant_bits()).max().unwrap_or(0);
        [f.degree_in(0), f.degree_in(1), f.degree().unwrap_or(0) as u32, bits + 16].map(f64::from)
    };
    let all: Vec<_> = curves.iter().map(measures).collect();
    let cost = |[a, b]: [&[f64; 4]; 2]| {
        let degree = (a[0] * b[1] + a[1] * b[0]).min(a[2] * b[2]);
        WORK_PER_TERM * degree * degree * (a[1] * b[3] + b[1] * a[3]) / 64.0
    };
    (0..all.len()).flat_map(|j| (0..=j).map(move |i| [i, j])).map(|pair| cost(pair.map(|k| &all[k]))).sum::<f64>()
        as u64
}

/// Whether a curve consists of vertical lines.
pub(super) fn is_vertical(curve: &Curve) -> bool {
    curve.0[1].degree() == Some(0)
}

/// The polynomial in `x` of such a curve.
pub(super) fn abscissas(curve: &Curve) -> &Univariate<Integers> {
    &curve.0[1].coefficients()[0]
}
