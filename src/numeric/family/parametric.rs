//! Polynomials in the unknowns whose coefficients are polynomials in the parameters.

use std::sync::OnceLock;

use zeroset_impls::{
    Complex64, Complexes, Doubles, Integer, Monomial, Polynomial, PolynomialRing, Program, Rational, Rationals,
    RealFloats,
};
use zeroset_traits::{Result, Ring};

use crate::numeric::proof::greatest;
use crate::problem::system::System;

/// A constant, a monomial in the parameters and one in the unknowns must each lie between `2^-RANGE` and `2^RANGE`.
/// Their product is then so far from underflow that all errors are relative, in double-doubles too.
const RANGE: u64 = 290;

/// One number for each unknown. A small system needs no allocation for it.
pub(crate) type Sizes = smallvec::SmallVec<[f64; 6]>;

/// The values of the parameters for one system of a [`Family`](crate::Family).
#[derive(Clone, Debug)]
pub struct Values {
    pub(crate) doubles: Vec<f64>,
    exact: OnceLock<Vec<Rational>>,
}

/// Each double stands for the decimal that it prints as, so `0.1` is one tenth.
impl From<&[f64]> for Values {
    fn from(doubles: &[f64]) -> Self {
        Self { doubles: doubles.to_vec(), exact: OnceLock::new() }
    }
}

/// As for a slice.
impl<const N: usize> From<[f64; N]> for Values {
    fn from(doubles: [f64; N]) -> Self {
        doubles[..].into()
    }
}

impl From<Vec<Rational>> for Values {
    fn from(exact: Vec<Rational>) -> Self {
        // A value that underflows must not pass for zero.
        let double = |x: &Rational| Some(Doubles.nearest(x)).filter(|it| *it != 0.0 || x.is_zero());
        let doubles = exact.iter().map(|x| double(x).unwrap_or(f64::MIN_POSITIVE).clamp(f64::MIN, f64::MAX));
        Self { doubles: doubles.collect(), exact: exact.into() }
    }
}

impl Values {
    /// The doubles must be finite.
    pub(crate) fn exact(&self) -> &[Rational] {
        let decimal = |x: &f64| {
            let text = format!("{x:e}");
            let (mantissa, exponent) = text.split_once('e').expect("the value is finite");
            let places = mantissa.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i32);
            let digits = Integer::from(mantissa.replace('.', "").parse::<i64>().expect("a double has 17 digits"));
            let exponent = exponent.parse::<i32>().expect("the exponent is short") - places;
            let power = Integer::from(Integer::u_pow_u(10, exponent.unsigned_abs()));
            if exponent < 0 { Rational::from((digits, power)) } else { (digits * power).into() }
        };
        self.exact.get_or_init(|| self.doubles.iter().map(decimal).collect())
    }
}

/// Whether all monomials of this `degree` in these numbers are zero or within the range.
pub(super) fn is_in_range(numbers: &[f64], degree: u64) -> bool {
    let exponent = |x: f64| x.abs().to_bits() >> (f64::MANTISSA_DIGITS - 1);
    numbers.iter().all(|&x| x == 0.0 || (exponent(x).abs_diff(exponent(1.0)) + 1) * degree.max(1) <= RANGE)
}

#[derive(Clone, Debug)]
pub(crate) struct Parametric {
    /// For each polynomial, its monomials in the unknowns, from the greatest on.
    pub supports: Vec<Vec<Monomial>>,
    /// From the parameters to the coefficient of each of those monomials.
    pub coefficients: Program<Rationals>,
    pub rounded: Program<Doubles>,
    sizes: Program<Doubles>,
    /// The polynomials, with any constants.
    pub shape: Program<Doubles>,
    /// The places of the coefficients that hold a parameter, in increasing order.
    pub moving: Vec<usize>,
    /// The greatest degrees in the unknowns, and in the parameters.
    pub degree: u64,
    pub parameter_degree: u64,
    /// A value or a derivative errs by at most this share of the sum of the sizes of its terms.
    pub rounding: f64,
}

/// The polynomials at some values of the parameters.
pub(crate) struct Rounded {
    pub program: Program<Complexes<Doubles>>,
    /// With the sum of the sizes of its own terms in the place of each coefficient.
    pub sizes: Program<Doubles>,
}

impl Parametric {
    /// The first variables are the `unknowns`. `None` if a constant is out of range.
    pub fn new(polynomials: &[Polynomial<Rationals>], unknowns: usize, parameters: usize) -> Option<Self> {
        let head = |monomial: &Monomial| Monomial::from_powers(monomial.powers().filter(|power| power.0 < unknowns));
        let tail = |(monomial, c): &(Monomial, Rational)| {
            (
                Monomial::from_powers(monomial.powers().filter_map(|(v, e)| Some((v.checked_sub(unknowns)?, e)))),
                c.clone(),
            )
        };
        let (mut supports, mut sums) = (Vec::new(), Vec::<Vec<_>>::new());
        for f in polynomials {
            let groups = f.terms().chunk_by(|a, b| head(&a.0) == head(&b.0));
            supports.push(groups.clone().map(|terms| head(&terms[0].0)).collect::<Vec<_>>());
            sums.extend(groups.map(|terms| terms.iter().map(tail).collect()));
        }
        let coefficients = Program::<Rationals>::from_terms(parameters, &sums);
        let rounded = coefficients.map::<Doubles>(|c| Doubles.nearest(c));
        let constants = rounded.parts().constants;
        (is_in_range(constants, 1) && !constants.contains(&0.0)).then_some(())?;
        let ones = |support: &Vec<Monomial>| support.iter().map(|m| (m.clone(), 1.0)).collect::<Vec<_>>();
        let degree = supports.iter().flatten().map(Monomial::degree).fold(1, u64::max);
        let parameter_degree = sums.iter().flatten().map(|term| term.0.degree()).fold(0, u64::max);
        let terms = supports.iter().map(Vec::len).fold(0, usize::max) + sums.iter().map(Vec::len).fold(0, usize::max);
        Some(Self {
            sizes: rounded.map(|c| c.abs()),
            shape: Program::from_terms(unknowns, &supports.iter().map(ones).collect::<Vec<_>>()),
            // A complex product errs by less than 3u, a parameter by u, and a sum by u, where 2u is EPSILON.
            rounding: (2 * degree + parameter_degree + terms as u64 / 2 + 2) as f64 * f64::EPSILON,
            moving: (0..sums.len()).filter(|&place| sums[place].iter().any(|term| !term.0.is_one())).collect(),
            supports,
            coefficients,
            rounded,
            degree,
            parameter_degree,
        })
    }

    pub fn len(&self) -> usize {
        self.supports.len()
    }

    pub fn is_empty(&self) -> bool {
        self.supports.is_empty()
    }

    /// The exact system at these `values`, in the `ring` of the unknowns.
    pub fn system(&self, ring: &PolynomialRing<Rationals>, values: &Values) -> Result<System> {
        let terms = self.terms(self.coefficients.evaluate(&Rationals, values.exact()));
        System::new(ring.clone(), terms.into_iter().map(|terms| ring.polynomial(terms)).collect())
    }

    /// The polynomials with these `coefficients`.
    pub fn program<R: Ring>(&self, coefficients: impl IntoIterator<Item = R::Element>) -> Program<R> {
        let mut rest = coefficients.into_iter();
        self.shape.map(|_| rest.next().expect("there is one for each monomial"))
    }

    /// The terms of each polynomial with these `coefficients`.
    pub fn terms<T>(&self, coefficients: Vec<T>) -> Vec<Vec<(Monomial, T)>> {
        let mut rest = coefficients.into_iter();
        self.supports.iter().map(|support| support.iter().cloned().zip(&mut rest).collect()).collect()
    }

    /// `None` if the `values` are out of range.
    pub fn at(&self, values: &[f64]) -> Option<Rounded> {
        is_in_range(values, self.parameter_degree).then(|| {
            let coefficients = self.rounded.evaluate(&Doubles, values);
            let sizes = self.sizes.evaluate(&Doubles, &Vec::from_iter(values.iter().map(|x| x.abs())));
            let program = self.program(coefficients.iter().map(Complex64::from));
            Rounded { program, sizes: self.program(sizes) }
        })
    }

    /// The value of each polynomial at a `point` whose coordinates have these `errors`, with a bound on its own error.
    pub fn values(&self, rounded: &Rounded, point: &[Complex64], errors: &[f64]) -> Vec<(Complex64, f64)> {
        let near: Vec<_> = point.iter().map(|z| z.l1_norm()).collect();
        let far: Vec<_> = near.iter().zip(errors).map(|(size, error)| size + error).collect();
        let rounding = if is_in_range(&far, self.degree) { 3.0 * self.rounding } else { f64::INFINITY };
        let [near, far] = [near, far].map(|sizes| rounded.sizes.evaluate(&Doubles, &sizes));
        let errors = near.into_iter().zip(far).map(|(near, far)| far - near + rounding * (far + f64::MIN_POSITIVE));
        rounded.program.evaluate(&Complexes::new(Doubles), point).into_iter().zip(errors).collect()
    }

    /// Whether all polynomials may be zero there.
    pub fn may_vanish(&self, rounded: &Rounded, point: &[Complex64], errors: &[f64]) -> bool {
        self.values(rounded, point, errors).iter().all(|(value, error)| value.l1_norm() <= *error)
    }
}

impl Rounded {
    /// The largest value of a polynomial as a share of the sum of the sizes of its terms. There, no coordinate counts as
    /// less than its `floor`.
    pub fn residual(&self, point: &[Complex64], floor: impl Fn(usize) -> f64) -> f64 {
        let scales: Sizes = point.iter().enumerate().map(|(k, z)| z.l1_norm().max(floor(k))).collect();
        let values = self.program.evaluate(&Complexes::new(Doubles), point);
        let share = |(value, size): (&Complex64, f64)| value.l1_norm() / size.max(f64::MIN_POSITIVE);
        greatest(values.iter().zip(self.sizes.evaluate(&Doubles, &scales)).map(share))
    }
}
