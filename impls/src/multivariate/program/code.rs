//! The operations of a program, apart from its constants, and their derivatives.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use zeroset_traits::Ring;

/// A value of the [`Program`](super::Program) that made it. Its methods panic on one that the program lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Operand(pub(super) u32);

impl Operand {
    /// Its place among the values of a run: the variables come first, and then one value for each step.
    #[doc(hidden)]
    #[inline(always)]
    pub fn place(self) -> usize {
        self.0 as usize
    }
}

/// One operation on earlier values.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    One,
    /// The constant at this place.
    Constant(u32),
    Add(Operand, Operand),
    Sub(Operand, Operand),
    Mul(Operand, Operand),
    /// A multiple by a natural number.
    Times(Operand, u32),
    /// A power, which is computed as the product of two lower ones.
    Power {
        base: Operand,
        exponent: u32,
        factors: [Operand; 2],
    },
}

impl Step {
    /// The result, given the earlier `values`.
    #[inline]
    pub fn apply<R: Ring>(self, ring: &R, constants: &[R::Element], values: &[R::Element]) -> R::Element {
        let at = |operand: Operand| &values[operand.place()];
        match self {
            Self::One => ring.one(),
            Self::Constant(place) => constants[place as usize].clone(),
            Self::Add(a, b) => ring.add(at(a), at(b)),
            Self::Sub(a, b) => ring.sub(at(a), at(b)),
            Self::Mul(a, b) | Self::Power { factors: [a, b], .. } => ring.mul(at(a), at(b)),
            Self::Times(a, factor) => ring.mul(&ring.integer(factor.into()), at(a)),
        }
    }
}

/// The place of a constant, and the value that it multiplies.
#[doc(hidden)]
pub type Term = (u32, Operand);

/// One result of a program.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub enum Output {
    Value(Operand),
    /// The sum of these terms. Nothing else can use it, so it needs no place among the values.
    Sum(Range<usize>),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Code {
    pub variables: usize,
    pub steps: Vec<Step>,
    pub terms: Vec<Term>,
    pub outputs: Vec<Output>,
    known: FxHashMap<Step, Operand>,
    /// Made when it is first needed, and shared by the programs that differ only in their constants.
    pub differentiated: OnceLock<Arc<Code>>,
}

/// A derivative, as a multiple of a value. With the factor kept apart, that of a monomial is a monomial again, which
/// the program often has already.
type Slope = (Operand, u32);

/// The derivatives that are not plainly zero, in the order of their variables.
type Gradient = Vec<(usize, Slope)>;

impl Code {
    pub fn new(variables: usize) -> Self {
        Self { variables, ..Self::default() }
    }

    /// The operand of `step`, which is added unless the code has it.
    pub fn push(&mut self, step: Step) -> Operand {
        *self.known.entry(step).or_insert_with(|| {
            self.steps.push(step);
            Operand(u32::try_from(self.variables + self.steps.len() - 1).expect("fewer than 2^32 steps"))
        })
    }

    pub fn mul(&mut self, a: Operand, b: Operand) -> Operand {
        let is_one = |x: Operand| x.place() >= self.variables && self.steps[x.place() - self.variables] == Step::One;
        match (is_one(a), is_one(b)) {
            (true, _) => b,
            (_, true) => a,
            _ => self.push(Step::Mul(a.min(b), a.max(b))),
        }
    }

    pub fn pow(&mut self, base: Operand, exponent: u32) -> Operand {
        let factors = match exponent {
            0 => return self.push(Step::One),
            1 => return base,
            _ if exponent.is_multiple_of(2) => [self.pow(base, exponent / 2); 2],
            _ => [self.pow(base, exponent - 1), base],
        };
        self.push(Step::Power { base, exponent, factors })
    }

    pub fn push_sum(&mut self, terms: impl IntoIterator<Item = Term>) {
        let start = self.terms.len();
        self.terms.extend(terms);
        self.outputs.push(Output::Sum(start..self.terms.len()));
    }

    /// The code whose outputs are, for each of these, its derivative by each variable and then itself.
    pub fn differentiate(&self) -> Self {
        let mut code = Self { steps: self.steps.clone(), known: self.known.clone(), ..Self::new(self.variables) };
        let one = code.push(Step::One);
        let mut gradients: Vec<Gradient> = (0..self.variables).map(|variable| vec![(variable, (one, 1))]).collect();
        for &step in &self.steps {
            let gradient = code.chain_rule(step, &gradients);
            gradients.push(gradient);
        }
        let mut sums = vec![Vec::new(); self.variables];
        for output in &self.outputs {
            match output {
                Output::Value(value) => {
                    let first = code.outputs.len();
                    code.outputs.resize(first + self.variables, Output::Sum(0..0));
                    for &(variable, slope) in &gradients[value.place()] {
                        code.outputs[first + variable] = Output::Value(code.multiple(slope));
                    }
                    code.outputs.push(output.clone());
                }
                Output::Sum(range) => {
                    let terms = &self.terms[range.clone()];
                    for &(constant, value) in terms {
                        for &(variable, slope) in &gradients[value.place()] {
                            sums[variable].push((constant, code.multiple(slope)));
                        }
                    }
                    sums.iter_mut().for_each(|sum| code.push_sum(sum.drain(..)));
                    code.push_sum(terms.iter().copied());
                }
            }
        }
        code
    }

    /// The gradient of `step`, from those of the earlier values.
    fn chain_rule(&mut self, step: Step, gradients: &[Gradient]) -> Gradient {
        let of = |value: Operand| &gradients[value.place()];
        match step {
            Step::One | Step::Constant(_) => Vec::new(),
            Step::Add(a, b) => self.sum(of(a).clone(), of(b).clone()),
            Step::Sub(a, b) => {
                let one = self.push(Step::One);
                let zero = self.push(Step::Times(one, 0));
                let negative = of(b).iter().map(|&(v, (x, factor))| (v, (self.push(Step::Sub(zero, x)), factor)));
                let negative = negative.collect();
                self.sum(of(a).clone(), negative)
            }
            Step::Mul(a, b) => {
                let [left, right] = [(a, b), (b, a)].map(|(moved, other)| self.scaled(of(moved), (other, 1)));
                self.sum(left, right)
            }
            Step::Times(a, factor) => {
                let one = self.push(Step::One);
                self.scaled(of(a), (one, factor))
            }
            Step::Power { base, exponent, .. } => {
                let lower = self.pow(base, exponent - 1);
                self.scaled(of(base), (lower, exponent))
            }
        }
    }

    fn multiple(&mut self, (value, factor): Slope) -> Operand {
        if factor == 1 { value } else { self.push(Step::Times(value, factor)) }
    }

    fn scaled(&mut self, gradient: &Gradient, (by, times): Slope) -> Gradient {
        let scale = |&(variable, (value, factor)): &(usize, Slope)| {
            let (value, factor) = match factor.checked_mul(times) {
                Some(product) => (value, product),
                None => (self.multiple((value, factor)), times),
            };
            (variable, (self.mul(value, by), factor))
        };
        gradient.iter().map(scale).collect()
    }

    fn sum(&mut self, mut all: Gradient, more: Gradient) -> Gradient {
        for (variable, slope) in more {
            match all.binary_search_by_key(&variable, |entry| entry.0) {
                Ok(place) => {
                    let [a, b] = [all[place].1, slope].map(|slope| self.multiple(slope));
                    all[place].1 = (self.push(Step::Add(a.min(b), a.max(b))), 1);
                }
                Err(place) => all.insert(place, (variable, slope)),
            }
        }
        all
    }
}
