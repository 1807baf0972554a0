//! A square system and its Jacobian matrix as a straight-line program.

use std::collections::HashMap;

/// The number of a monomial, and its coefficient.
pub type Term = (u32, f64);

/// As many polynomials as variables, with real coefficients.
///
/// Monomial 0 is the constant, the variables follow, and each further monomial is the product of two earlier ones.
pub struct Program {
    /// The factors of the further monomials.
    pub products: Vec<[u32; 2]>,
    /// For each polynomial, the terms of its derivative by each variable, and then its own in the order given.
    pub rows: Vec<Vec<Vec<Term>>>,
    /// For each monomial of a polynomial, its variables with the derivatives by them.
    pub(super) gradients: Vec<Vec<(usize, Term)>>,
}

impl Program {
    /// Each term has the exponents of all variables.
    pub fn new(polynomials: &[Vec<(Vec<u32>, f64)>]) -> Self {
        let size = polynomials.len();
        let unit = |place: usize| (1..=size).map(|variable| u32::from(variable == place)).collect();
        let mut numbers: HashMap<Vec<u32>, u32> = (0..=size).map(|place| (unit(place), place as u32)).collect();
        let mut program = Self { products: Vec::new(), rows: Vec::new(), gradients: vec![Vec::new()] };
        for terms in polynomials {
            let mut row = vec![Vec::new(); size + 1];
            for (exponents, coefficient) in terms {
                let mut gradient = Vec::new();
                for (variable, &exponent) in exponents.iter().enumerate().filter(|(_, exponent)| **exponent > 0) {
                    let mut lower = exponents.clone();
                    lower[variable] -= 1;
                    let (monomial, exponent) = (program.number(&lower, &mut numbers), f64::from(exponent));
                    gradient.push((variable, (monomial, exponent)));
                    row[variable].push((monomial, coefficient * exponent));
                }
                let own = program.number(exponents, &mut numbers);
                row[size].push((own, *coefficient));
                program.gradients.resize(numbers.len(), Vec::new());
                program.gradients[own as usize] = gradient;
            }
            program.rows.push(row);
        }
        program
    }

    fn number(&mut self, exponents: &[u32], numbers: &mut HashMap<Vec<u32>, u32>) -> u32 {
        if let Some(&known) = numbers.get(exponents) {
            return known;
        }
        let variable = exponents.iter().rposition(|&exponent| exponent > 0).expect("the constant has a number");
        let mut lower = exponents.to_vec();
        lower[variable] -= 1;
        let factors = [self.number(&lower, numbers), variable as u32 + 1];
        self.products.push(factors);
        let number = numbers.len() as u32;
        numbers.insert(exponents.to_vec(), number);
        number
    }

    /// The number of variables.
    pub fn size(&self) -> usize {
        self.rows.len()
    }

    /// All monomials at `point`, in any arithmetic.
    pub fn monomials<T: Clone>(&self, one: T, point: &[T], product: impl Fn(&T, &T) -> T) -> Vec<T> {
        let mut monomials = Vec::with_capacity(1 + point.len() + self.products.len());
        monomials.push(one);
        monomials.extend_from_slice(point);
        for &[a, b] in &self.products {
            monomials.push(product(&monomials[a as usize], &monomials[b as usize]));
        }
        monomials
    }

    /// The complex multiplications of one step of a path, about.
    pub fn work(&self) -> u64 {
        let (size, terms) = (self.size(), self.rows.iter().flatten().map(Vec::len).sum::<usize>());
        2 * (self.products.len() + terms / 2 + size * size * size / 3 + 3 * size * size + 16 * size) as u64
    }
}
