//! Chinese remaindering over a product tree.

use rug::{Complete, Integer};
use zeroset_traits::{Error, Result, Ring};

use crate::PrimeField;

/// The most primes under a leaf, where the work is quadratic.
const LEAF: usize = 32;

/// Passes between integers and their residues modulo a list of primes, in quasi-linear time for each value.
///
/// ```
/// use zeroset_impls::{ChineseRemainder, PrimeField};
///
/// let basis = ChineseRemainder::new(&[PrimeField::new(5)?, PrimeField::new(7)?])?;
/// assert_eq!(basis.combine(&[3, 5]), 33);
/// assert_eq!(basis.combine_signed(&[3, 5]), -2);
/// assert_eq!(basis.residues(&33.into()), [3, 5]);
/// # Ok::<(), zeroset_traits::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ChineseRemainder {
    root: Node,
    half: Integer,
    length: usize,
}

#[derive(Clone, Debug)]
struct Node {
    product: Integer,
    below: Below,
}

#[derive(Clone, Debug)]
enum Below {
    Primes(Vec<Prime>),
    Halves(Box<[Node; 2]>),
}

#[derive(Clone, Debug)]
struct Prime {
    field: PrimeField,
    /// The product of the other primes of the leaf.
    cofactor: Integer,
    /// The inverse of the product of all other primes.
    weight: u32,
}

impl ChineseRemainder {
    /// Prepares for `fields`. Fails if a prime comes twice.
    pub fn new(fields: &[PrimeField]) -> Result<Self> {
        let mut root = Node::new(fields);
        root.weigh(&Integer::from(1))?;
        Ok(Self { half: (&root.product >> 1u32).complete(), root, length: fields.len() })
    }

    /// The product of the primes.
    pub fn modulus(&self) -> &Integer {
        &self.root.product
    }

    /// The least nonnegative integer with these residues. Panics unless there is one for each prime.
    pub fn combine(&self, residues: &[u32]) -> Integer {
        assert_eq!(residues.len(), self.length, "one residue for each prime");
        self.root.combine(residues) % self.modulus()
    }

    /// The integer of least magnitude with these residues. Panics unless there is one for each prime.
    pub fn combine_signed(&self, residues: &[u32]) -> Integer {
        let value = self.combine(residues);
        if value > self.half { value - self.modulus() } else { value }
    }

    /// `value` modulo each prime.
    pub fn residues(&self, value: &Integer) -> Vec<u32> {
        let mut residues = Vec::with_capacity(self.length);
        self.root.reduce(value, &mut residues);
        residues
    }
}

impl Node {
    fn new(fields: &[PrimeField]) -> Self {
        if fields.len() <= LEAF {
            let product = fields.iter().fold(Integer::from(1), |product, field| product * field.modulus());
            let prime = |&field: &PrimeField| Prime {
                field,
                cofactor: product.div_exact_u_ref(field.modulus()).into(),
                weight: 0,
            };
            return Self { below: Below::Primes(fields.iter().map(prime).collect()), product };
        }
        let (left, right) = fields.split_at(fields.len() / 2);
        let halves = [Self::new(left), Self::new(right)];
        Self { product: (&halves[0].product * &halves[1].product).into(), below: Below::Halves(Box::new(halves)) }
    }

    /// Sets the weights, given the product of the primes outside this node modulo those inside.
    fn weigh(&mut self, outside: &Integer) -> Result<()> {
        match &mut self.below {
            Below::Primes(primes) => primes.iter_mut().try_for_each(|Prime { field, cofactor, weight }| {
                let inverse = field.invert(&field.mul(&field.residue(outside), &field.residue(cofactor)));
                *weight = inverse.map_err(|_| Error::invalid(format!("the prime {} comes twice", field.modulus())))?;
                Ok(())
            }),
            Below::Halves(halves) => {
                let [left, right] = &mut **halves;
                left.weigh(&((outside % &left.product).complete() * &right.product % &left.product))?;
                right.weigh(&((outside % &right.product).complete() * &left.product % &right.product))
            }
        }
    }

    fn combine(&self, residues: &[u32]) -> Integer {
        match &self.below {
            Below::Primes(primes) => {
                let mut sum = Integer::with_capacity(32 * primes.len() + 128);
                for (prime, residue) in primes.iter().zip(residues) {
                    sum += &prime.cofactor * prime.field.mul(residue, &prime.weight);
                }
                sum
            }
            Below::Halves(halves) => {
                let (left, right) = residues.split_at(residues.len() / 2);
                halves[0].combine(left) * &halves[1].product + &halves[1].combine(right) * &halves[0].product
            }
        }
    }

    fn reduce(&self, value: &Integer, residues: &mut Vec<u32>) {
        if value.significant_bits() > self.product.significant_bits() {
            return self.reduce(&(value % &self.product).into(), residues);
        }
        match &self.below {
            Below::Primes(primes) => residues.extend(primes.iter().map(|prime| prime.field.residue(value))),
            Below::Halves(halves) => halves.iter().for_each(|half| half.reduce(value, residues)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn residues_come_back() {
        for count in [1, 3, 32, 33, 300] {
            let fields: Vec<_> = PrimeField::fourier_primes().take(count).collect();
            let basis = ChineseRemainder::new(&fields).unwrap();
            for value in [Integer::new(), Integer::from(-7), basis.modulus().clone() / -3, basis.modulus().clone() / 2]
            {
                let residues = basis.residues(&value);
                assert_eq!(residues, fields.iter().map(|field| field.residue(&value)).collect::<Vec<_>>());
                assert_eq!(basis.combine_signed(&residues), value);
            }
        }
        assert!(ChineseRemainder::new(&[PrimeField::new(5).unwrap(); 2]).is_err());
    }
}
