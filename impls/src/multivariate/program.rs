//! Straight-line programs.

use std::collections::HashMap;

use zeroset_traits::{Ring, generic};

use crate::{Monomial, Polynomial, PolynomialRing};

/// Polynomials as a list of sums and products, in which a repeated operation is done once.
///
/// ```
/// use zeroset_impls::{Integers, Program};
///
/// let mut program = Program::<Integers>::new(2);
/// let sum = program.add(program.variable(0), program.variable(1));
/// let power = program.pow(sum, 16);
/// program.push_output(power);
/// assert_eq!(program.operations(), 5);
/// assert_eq!(program.evaluate_in(&Integers, Clone::clone, &[5.into(), (-3).into()]), [65536]);
/// ```
#[derive(Clone, Debug)]
pub struct Program<R: Ring> {
    variables: usize,
    constants: Vec<R::Element>,
    /// Step `k` defines the operand `variables + k`.
    steps: Vec<Step>,
    known: HashMap<Step, Operand>,
    outputs: Vec<Operand>,
}

/// A value of the [`Program`] that made it. Its methods panic on one that the program lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Operand(usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Step {
    Constant(usize),
    Add(Operand, Operand),
    Sub(Operand, Operand),
    Mul(Operand, Operand),
}

impl<R: Ring> Program<R> {
    /// A program without operations or outputs.
    pub fn new(variables: usize) -> Self {
        Self { variables, constants: Vec::new(), steps: Vec::new(), known: HashMap::new(), outputs: Vec::new() }
    }

    /// The program whose outputs are `polynomials`, by Horner's rule in one variable after another.
    /// Panics if one holds a variable that `ring` lacks.
    pub fn from_polynomials(ring: &PolynomialRing<R>, polynomials: &[Polynomial<R>]) -> Self {
        let mut program = Self::new(ring.variables().len());
        for f in polynomials {
            let is_known = f.degrees().powers().all(|(variable, _)| variable < program.variables);
            assert!(is_known, "the ring has only {} variables", program.variables);
            let output = if f.is_zero() { program.constant(ring.base().zero()) } else { program.horner(f.terms(), 0) };
            program.push_output(output);
        }
        program
    }

    /// The outputs, expanded. Panics unless `ring` has as many variables.
    pub fn to_polynomials(&self, ring: &PolynomialRing<R>) -> Vec<Polynomial<R>> {
        let variables: Vec<_> = (0..ring.variables().len()).map(|index| ring.variable(index)).collect();
        self.evaluate_in(ring, |c| ring.constant(c.clone()), &variables)
    }

    /// The variable at `index`. Panics if there is none.
    pub fn variable(&self, index: usize) -> Operand {
        assert!(index < self.variables, "the program has only {} variables", self.variables);
        Operand(index)
    }

    /// A constant.
    pub fn constant(&mut self, value: R::Element) -> Operand {
        self.constants.push(value);
        self.push(Step::Constant(self.constants.len() - 1))
    }

    /// `a + b`.
    pub fn add(&mut self, a: Operand, b: Operand) -> Operand {
        self.push(Step::Add(a.min(b), a.max(b)))
    }

    /// `a - b`.
    pub fn sub(&mut self, a: Operand, b: Operand) -> Operand {
        self.push(Step::Sub(a, b))
    }

    /// `a · b`.
    pub fn mul(&mut self, a: Operand, b: Operand) -> Operand {
        self.push(Step::Mul(a.min(b), a.max(b)))
    }

    /// `base ^ exponent`. Panics if the exponent is zero.
    pub fn pow(&mut self, base: Operand, exponent: u32) -> Operand {
        (0..exponent.ilog2()).rev().fold(base, |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    /// Makes `value` the next output.
    pub fn push_output(&mut self, value: Operand) {
        self.outputs.push(value);
    }

    /// The number of sums, differences and products.
    pub fn operations(&self) -> usize {
        self.steps.len() - self.constants.len()
    }

    /// The outputs at a `point` of any ring, into which `image` takes the constants.
    /// Panics unless the point has one coordinate for each variable.
    pub fn evaluate_in<S: Ring>(
        &self,
        ring: &S,
        image: impl FnMut(&R::Element) -> S::Element,
        point: &[S::Element],
    ) -> Vec<S::Element> {
        let values = self.run(ring, image, point);
        self.outputs.iter().map(|output| values[output.0].clone()).collect()
    }

    /// As [`evaluate_in`](Self::evaluate_in), with the gradient of each output by Baur and Strassen's reverse pass.
    pub fn jacobian_in<S: Ring>(
        &self,
        ring: &S,
        image: impl FnMut(&R::Element) -> S::Element,
        point: &[S::Element],
    ) -> (Vec<S::Element>, Vec<Vec<S::Element>>) {
        let values = self.run(ring, image, point);
        let gradient = |output: &Operand| {
            let mut slopes = vec![ring.zero(); self.variables.max(output.0 + 1)];
            slopes[output.0] = ring.one();
            while let Some(index) = slopes.len().checked_sub(self.variables + 1) {
                let Some(slope) = slopes.pop().filter(|slope| !ring.is_zero(slope)) else { continue };
                let terms = match self.steps[index] {
                    Step::Constant(_) => continue,
                    Step::Add(a, b) => [(a, slope.clone()), (b, slope)],
                    Step::Sub(a, b) => [(b, ring.neg(&slope)), (a, slope)],
                    Step::Mul(a, b) => [(a, ring.mul(&slope, &values[b.0])), (b, ring.mul(&slope, &values[a.0]))],
                };
                terms.iter().for_each(|(operand, term)| ring.add_assign(&mut slopes[operand.0], term));
            }
            slopes
        };
        self.outputs.iter().map(|output| (values[output.0].clone(), gradient(output))).unzip()
    }

    fn run<S: Ring>(
        &self,
        ring: &S,
        mut image: impl FnMut(&R::Element) -> S::Element,
        point: &[S::Element],
    ) -> Vec<S::Element> {
        assert_eq!(point.len(), self.variables, "one coordinate for each variable");
        let mut values = point.to_vec();
        generic::canonicalize(ring, &mut values);
        for step in &self.steps {
            values.push(match *step {
                Step::Constant(index) => image(&self.constants[index]),
                Step::Add(a, b) => ring.add(&values[a.0], &values[b.0]),
                Step::Sub(a, b) => ring.sub(&values[a.0], &values[b.0]),
                Step::Mul(a, b) => ring.mul(&values[a.0], &values[b.0]),
            });
        }
        values
    }

    fn push(&mut self, step: Step) -> Operand {
        *self.known.entry(step).or_insert_with(|| {
            self.steps.push(step);
            Operand(self.variables + self.steps.len() - 1)
        })
    }

    /// The sum of decreasing terms that agree in the variables before `first`, without those variables.
    fn horner(&mut self, terms: &[(Monomial, R::Element)], first: usize) -> Operand {
        let main = |term: &(Monomial, _)| term.0.powers().find(|&(variable, _)| variable >= first);
        let mut sum = None;
        for group in terms.chunk_by(|a, b| main(a).map(|power| power.0) == main(b).map(|power| power.0)) {
            let part = match main(&group[0]) {
                None => self.constant(group[0].1.clone()),
                Some((variable, _)) => self.multiples(group, variable),
            };
            sum = Some(sum.map_or(part, |sum| self.add(sum, part)));
        }
        sum.expect("there is a term")
    }

    /// As [`horner`](Self::horner), for terms that `variable` divides.
    fn multiples(&mut self, terms: &[(Monomial, R::Element)], variable: usize) -> Operand {
        let mut groups = terms.chunk_by(|a, b| a.0.exponent(variable) == b.0.exponent(variable)).peekable();
        let mut value = None;
        while let Some(group) = groups.next() {
            let coefficient = self.horner(group, variable + 1);
            let sum = value.map_or(coefficient, |value| self.add(value, coefficient));
            let gap = group[0].0.exponent(variable) - groups.peek().map_or(0, |next| next[0].0.exponent(variable));
            let power = self.pow(Operand(variable), gap);
            value = Some(self.mul(sum, power));
        }
        value.expect("there is a term")
    }
}
