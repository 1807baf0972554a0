//! From a characteristic, known only at run time, to the type of its prime field.

use zeroset_impls::{Integer, PrimeField};
use zeroset_traits::{Error, FiniteField, Result};

use crate::groebner::GroebnerField;

/// A prime field, whose elements are residues.
pub trait ResidueField: FiniteField + GroebnerField + 'static {
    /// The least nonnegative integer in the class of `element`.
    fn representative(&self, element: &Self::Element) -> Integer;
}

impl ResidueField for PrimeField {
    fn representative(&self, element: &u32) -> Integer {
        (*element).into()
    }
}

/// Work that is generic in the prime field of a characteristic.
pub trait FieldVisitor: Sized {
    /// The result of the work.
    type Output;

    /// The work in characteristic zero.
    fn rationals(self) -> Result<Self::Output>;

    /// The work in a positive characteristic.
    fn residues<F: ResidueField>(self, field: F) -> Result<Self::Output>;

    /// Does the work over the fastest field of `characteristic`.
    fn visit(self, characteristic: &Integer) -> Result<Self::Output> {
        match characteristic.to_u32() {
            Some(0) => self.rationals(),
            Some(modulus) if modulus < 1 << 31 => self.residues(PrimeField::new(modulus)?),
            _ => Err(Error::invalid(format!("the characteristic {characteristic} is not below 2^31"))),
        }
    }
}
