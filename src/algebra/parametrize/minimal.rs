//! The minimal polynomials of the coordinates of a parametrization.
//!
//! 1. The eliminant is factored. The roots of one irreducible factor `f` give conjugate solutions, at which a coordinate
//!    is one element `x` of the field `Q[t]/f`. Its minimal polynomial is irreducible, so nothing else is factored.
//! 2. Modulo a prime, the traces of the powers of `x` give its characteristic polynomial, which is a power of the
//!    minimal one. That is lifted from many primes.
//! 3. A lifted polynomial is proved by showing that it vanishes at `x` modulo enough further primes.
//!
//! Reference for step 2: Shoup, *Efficient computation of minimal polynomials in algebraic extensions of finite
//! fields*, 1999.

use zeroset_impls::{Integer, Integers, Modulus, PrimeField, Univariate};
use zeroset_traits::{Context, DensePoly, Error, Guarantee, Poly, PolyExt, Result, Ring};

use super::RationalParametrization;
use super::finite::square_free_part;
use crate::algebra::groebner::proof::refuted;
use crate::algebra::modular::{Fraction, Image, Primes, Task, listed, until_lucky};
use crate::algebra::roots::{count_size, size, try_map};

/// Every random prime has more bits than this.
const PRIME_BITS: u64 = 29;

/// A proof is made unasked if its primes times the coefficients that each reduces are at most this: a few milliseconds.
const SHORT_PROOF: u64 = 1 << 14;

/// There are only about three times as many primes to draw from.
const MOST_PRIMES: u64 = 1 << 22;

/// The primes of a proof that are shared among the threads at a time.
const BATCH: u64 = 256;

/// For each of some variables, distinct irreducible polynomials whose roots are just its values.
pub(crate) type MinimalPolynomials = Vec<Vec<Univariate<Integers>>>;

/// Some coordinates of a parametrization, and the irreducible factors of its eliminant.
struct Conjugates<'a> {
    eliminant: &'a Univariate<Integers>,
    factors: &'a [Univariate<Integers>],
    coordinates: Vec<&'a (Univariate<Integers>, Integer)>,
}

/// One irreducible factor modulo a prime, and each coordinate as a remainder by it.
struct FieldImage {
    modulus: Modulus<PrimeField>,
    coordinates: Vec<Univariate<PrimeField>>,
}

impl RationalParametrization {
    /// The minimal polynomials of `variables`. They are proved with `certification`, or if that is quick.
    pub(crate) fn minimal_polynomials(
        &self,
        variables: &[usize],
        certification: bool,
        context: &Context,
    ) -> Result<(MinimalPolynomials, Guarantee)> {
        let mut factors = Vec::new();
        for (factor, _) in self.factors() {
            factors.extend(factor.factors(context)?.into_iter().map(|(irreducible, _)| irreducible));
        }
        // The factors themselves are the minimal polynomials of the variable that is the parameter.
        let is_lifted = |variable: &&usize| Some(**variable) != self.parameter_coordinate();
        let coordinates = variables.iter().filter(is_lifted).map(|&variable| &self.coordinates()[variable]).collect();
        let conjugates = Conjugates { eliminant: self.eliminant(), factors: &factors, coordinates };
        let (lifted, guarantee) = conjugates.minimal_polynomials(certification, context)?;
        let mut found = vec![Vec::new(); conjugates.coordinates.len()];
        for (place, polynomial) in lifted.into_iter().enumerate() {
            add_distinct(&mut found[place % conjugates.coordinates.len()], [polynomial]);
        }
        for (place, _) in variables.iter().enumerate().filter(|(_, variable)| !is_lifted(variable)) {
            found.insert(place, factors.clone());
        }
        Ok((found, guarantee))
    }
}

/// Adds those of `more` that `known` lacks.
pub(crate) fn add_distinct(
    known: &mut Vec<Univariate<Integers>>,
    more: impl IntoIterator<Item = Univariate<Integers>>,
) {
    for polynomial in more {
        if !known.contains(&polynomial) {
            known.push(polynomial);
        }
    }
}

impl Conjugates<'_> {
    /// The minimal polynomial of each coordinate at the first factor, then at the second, and so on.
    fn minimal_polynomials(
        &self,
        certification: bool,
        context: &Context,
    ) -> Result<(Vec<Univariate<Integers>>, Guarantee)> {
        if self.coordinates.is_empty() {
            return Ok((Vec::new(), Guarantee::Proved));
        }
        let coordinates: Vec<_> = self.coordinates.iter().map(|(v, c)| (v.coefficients(), c)).collect();
        let mut primes = Primes::new(context.seed(), &(self.eliminant.coefficients(), coordinates));
        let lifted = until_lucky(|| self.lift(&mut primes, context))?;
        let needed = self.primes_of_proof(&lifted);
        let coefficients = (self.eliminant.coefficients().len() * self.coordinates.len()) as u64;
        if !certification && needed.saturating_mul(coefficients) > SHORT_PROOF {
            return Ok((lifted, Guarantee::Probable));
        }
        self.prove(&lifted, needed, &mut primes, context)?;
        Ok((lifted, Guarantee::Proved))
    }

    /// `None` if the prime divides a denominator or a leading coefficient, or merges roots of the eliminant.
    fn images(&self, field: PrimeField) -> Option<Vec<FieldImage>> {
        let image = |f: &Univariate<Integers>| f.map(field, |c| field.residue(c));
        let derivative = Some(image(self.eliminant)).filter(|w| w.degree() == self.eliminant.degree())?.derivative();
        let (mut numerators, mut images) = (Vec::new(), Vec::new());
        for (v, c) in &self.coordinates {
            numerators.push(image(v).scaled(&field.invert(&field.residue(c)).ok()?));
        }
        for factor in self.factors {
            let modulus = Modulus::new(&image(factor)).ok()?;
            let inverse = modulus.reduce(derivative.clone()).inverse_modulo(modulus.polynomial()).ok()?;
            let coordinates = numerators.iter().map(|v| modulus.mul(&modulus.reduce(v.clone()), &inverse)).collect();
            images.push(FieldImage { modulus, coordinates });
        }
        Some(images)
    }

    /// The minimal polynomials modulo a prime, from the highest coefficient down. `lengths` are those that another
    /// prime gave, if one has.
    fn residues(&self, field: PrimeField, lengths: &[usize], context: &Context) -> Result<Option<Vec<Vec<u32>>>> {
        let Some(images) = self.images(field) else { return Ok(None) };
        let mut found: Vec<Vec<u32>> = Vec::new();
        for FieldImage { modulus, coordinates } in &images {
            let traces = Traces::new(modulus);
            for x in coordinates {
                context.proceed()?;
                let mut polynomial = traces.characteristic_polynomial(x);
                if lengths.get(found.len()) != Some(&polynomial.coefficients().len()) {
                    polynomial = square_free_part(&field, &polynomial.square_free_factors());
                }
                found.push(polynomial.coefficients().iter().rev().copied().collect());
            }
        }
        Ok(Some(found))
    }

    /// `None` if the first prime is unlucky.
    fn lift(&self, primes: &mut Primes, context: &Context) -> Result<Option<Vec<Univariate<Integers>>>> {
        let field = primes.next();
        let Some(first) = self.residues(field, &[], context)? else { return Ok(None) };
        let lengths: Vec<_> = first.iter().map(Vec::len).collect();
        let replay = &|field, context: &Context| {
            let fits = |found: &Vec<Vec<u32>>| found.iter().map(Vec::len).eq(lengths.iter().copied());
            let found = self.residues(field, &lengths, context)?.filter(fits);
            Ok(found.map(|found| Image { field, residues: found.concat() }))
        };
        let definition = &|| {
            let coordinates = listed(self.coordinates.iter().map(|(v, c)| format!("({v})/{c}")), ",");
            let degrees = listed(lengths.iter().map(|length| length - 1), ",");
            format!("coordinates\n{}\n{}\n{coordinates}\n{degrees}", self.eliminant, listed(self.factors, ","))
        };
        let first = Image { field, residues: first.concat() };
        let task = Task { definition, first, transform_size: self.transform_size(), replay };
        let Some(fractions) = task.lift_without_witness(primes, context)? else { return Ok(None) };
        let mut rest = &fractions[..];
        let polynomial = |&length: &usize| {
            let own = rest.split_off(..length).expect("each residue has its fraction");
            Univariate::new(Integers, Fraction::clear_denominators(own).1.into_iter().rev().collect())
        };
        Ok(Some(lengths.iter().map(polynomial).collect()))
    }

    fn transform_size(&self) -> usize {
        2 * self.eliminant.coefficients().len()
    }

    /// How many primes show that each of the `lifted` polynomials vanishes at its coordinate.
    ///
    /// For a polynomial `m` of degree `d`, let `N = (c·w')^d · m(v / (c·w'))`. If the factor `f` divides `N` modulo `p`,
    /// then `p^(deg f)` divides their resultant, which is at most `‖f‖^(deg N) · ‖N‖^(deg f)` in the 1-norm. So with
    /// enough primes the resultant is zero, and `f`, being irreducible, divides `N`.
    fn primes_of_proof(&self, lifted: &[Univariate<Integers>]) -> u64 {
        let degree = |f: &Univariate<Integers>| f.degree().unwrap_or(0) as u64;
        let norm_bits = |f: &Univariate<Integers>| {
            (f.coefficients().iter().map(size).max().unwrap_or(0) + count_size(f.coefficients().len())) as u64
        };
        let derivative = norm_bits(&self.eliminant.derivative());
        let coordinates: Vec<_> =
            self.coordinates.iter().map(|(v, c)| norm_bits(v).max(derivative + size(c) as u64)).collect();
        let mut bits = 0;
        for (f, polynomials) in self.factors.iter().zip(lifted.chunks(coordinates.len())) {
            let share = (degree(self.eliminant) * norm_bits(f)).div_ceil(degree(f));
            for (m, coordinate) in polynomials.iter().zip(&coordinates) {
                bits = bits.max(norm_bits(m) + degree(m) * (coordinate + share));
            }
        }
        bits / PRIME_BITS + 1
    }

    /// Shows that the `lifted` polynomials vanish at their coordinates, modulo as many primes as are `needed`. No
    /// polynomial of lower degree does, since none does modulo the first prime of the lifting.
    fn prove(
        &self,
        lifted: &[Univariate<Integers>],
        needed: u64,
        primes: &mut Primes,
        context: &Context,
    ) -> Result<()> {
        if needed > MOST_PRIMES {
            return Err(Error::limit(format!("the proof of the minimal polynomials would take {needed} primes")));
        }
        let check = |field: PrimeField| {
            let Some(images) = self.images(field) else { return Ok(0) };
            let mut polynomials = lifted.iter().map(|m| m.map(field, |c| field.residue(c)));
            for FieldImage { modulus, coordinates } in &images {
                context.proceed()?;
                if !coordinates.iter().zip(&mut polynomials).all(|(x, m)| modulus.compose(&m, x).is_zero()) {
                    return Err(refuted());
                }
            }
            Ok(1)
        };
        let mut done = 0;
        while done < needed {
            context.report("certificate", done, Some(needed))?;
            let batch = (0..BATCH.min(needed - done)).map(|_| primes.next_fourier(self.transform_size())).collect();
            done += try_map(batch, self.eliminant.coefficients().len(), check)?.into_iter().sum::<u64>();
        }
        Ok(())
    }
}

/// The traces of the remainders by a square-free polynomial `f`, whose degree is below the characteristic.
///
/// The trace of `u` is the coefficient of `1/t` in the expansion of `u·f'/f` at infinity.
struct Traces<'a> {
    modulus: &'a Modulus<PrimeField>,
    degree: usize,
    /// The expansion of `t^degree / f`, in powers of `1/t`.
    reciprocal: Vec<u32>,
    /// `-1/k` at each place `k` from 1 to the degree.
    negated_inverses: Vec<u32>,
}

impl<'a> Traces<'a> {
    fn new(modulus: &'a Modulus<PrimeField>) -> Self {
        let (field, f) = (*modulus.polynomial().ring(), modulus.polynomial().coefficients());
        let (degree, p) = (f.len() - 1, field.modulus() as usize);
        let reversed = Univariate::new(field, f.iter().rev().copied().collect());
        let reciprocal = reversed.series_inverse(degree).expect("f is monic").into_coefficients();
        // From p = (p div k) · k + (p mod k).
        let mut negated_inverses = vec![0, field.neg(&1)];
        for k in 2..=degree {
            negated_inverses.push(field.mul(&((p - p / k) as u32), &negated_inverses[p % k]));
        }
        Self { modulus, degree, reciprocal, negated_inverses }
    }

    /// The traces of `x^0` to `x^degree`, by baby steps and giant steps.
    fn of_powers(&self, x: &Univariate<PrimeField>) -> Vec<u32> {
        let (field, modulus) = (*x.ring(), self.modulus);
        let (mut babies, mut giant) = (vec![Univariate::from_integers(field, &[1])], x.clone());
        while babies.len().pow(2) <= self.degree {
            let next = modulus.mul(&giant, x);
            babies.push(std::mem::replace(&mut giant, next));
        }
        let (mut numerator, mut traces) = (modulus.polynomial().derivative(), Vec::new());
        loop {
            // Place k holds the trace of t^k times the present power of the giant step.
            let reversed: Vec<_> = (0..self.degree).rev().map(|k| numerator.coefficient(k)).collect();
            let expansion = field.polynomial_product_part(&reversed, &self.reciprocal, 0..self.degree);
            traces.extend(babies.iter().map(|baby| field.dot(baby.coefficients(), &expansion)));
            if traces.len() > self.degree {
                return traces;
            }
            numerator = modulus.mul(&numerator, &giant);
        }
    }

    /// By Newton's identities.
    fn characteristic_polynomial(&self, x: &Univariate<PrimeField>) -> Univariate<PrimeField> {
        let (field, traces, mut coefficients) = (*x.ring(), self.of_powers(x), vec![1; self.degree + 1]);
        for k in 1..=self.degree {
            let sum = field.dot(&coefficients[self.degree - k + 1..], &traces[1..]);
            coefficients[self.degree - k] = field.mul(&sum, &self.negated_inverses[k]);
        }
        Univariate::new(field, coefficients)
    }
}

#[cfg(test)]
mod tests {
    use zeroset_traits::Solver;

    use super::*;
    use crate::algebra::groebner::{F4, Ideal};
    use crate::{ExactSolver, Parametrization, PolynomialRing, Rationals, System};

    fn parametrization(system: &System) -> RationalParametrization {
        let found = ExactSolver::default().with_parametrization(true).solve(system, &Context::default()).unwrap();
        let Some(Parametrization::Rational(found)) = found.parametrization else { panic!("there is none") };
        found
    }

    #[test]
    fn they_are_the_factors_that_elimination_gives() {
        let (method, context) = (F4::default(), Context::default());
        for text in [
            "x^2 = 2, y^2 = 3, z = x + y",
            "x^3 + 7y*z = 11, y^3 - 5x*z + y = 13, z^3 + 3x*y - x = 17",
            "x^2*(3x^2 - 2) = 0, (y - x^2)*(2y^3 - x - 5) = 0, z = 0",
            "x + y + z = 0, x*y + y*z + z*x = 0, x*y*z = 1",
        ] {
            let system: System = text.parse().unwrap();
            let (found, guarantee) = parametrization(&system).minimal_polynomials(&[0, 1, 2], true, &context).unwrap();
            assert_eq!(guarantee, Guarantee::Proved);
            for (found, order) in found.iter().zip([["y", "z", "x"], ["x", "z", "y"], ["x", "y", "z"]]) {
                let ring = PolynomialRing::new(Rationals, order);
                let ideal = Ideal::new(ring.clone(), system.equations_in(&ring).unwrap()).unwrap();
                let eliminant = ideal.eliminate(2, &method, &context).unwrap().generators()[0].to_univariate(0);
                let expected = eliminant.unwrap().integer_multiple().factors(&context).unwrap();
                assert!(found.len() == expected.len() && expected.iter().all(|(f, _)| found.contains(f)), "{text}");
            }
        }
    }

    #[test]
    fn a_polynomial_that_is_right_modulo_the_first_primes_alone_is_refuted() {
        let (found, context) = (parametrization(&"x = y + 1, y^2 = 2".parse().unwrap()), Context::default());
        let (factors, coordinates) = ([found.eliminant().clone()], vec![&found.coordinates()[0]]);
        let conjugates = Conjugates { eliminant: found.eliminant(), factors: &factors, coordinates };
        let prove = |constant: Integer| {
            let lifted = [Univariate::new(Integers, vec![constant, (-2).into(), 1.into()])];
            conjugates.prove(&lifted, conjugates.primes_of_proof(&lifted), &mut Primes::new(0, &0), &context)
        };
        let mut primes = Primes::new(0, &0);
        let first = (0..20).map(|_| Integer::from(primes.next_fourier(conjugates.transform_size()).modulus()));
        assert_eq!((prove((-1).into()), prove(first.product::<Integer>() - 1)), (Ok(()), Err(refuted())));
    }
}
