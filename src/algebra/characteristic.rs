//! From a characteristic, known only at run time, to the type of its prime field.

use zeroset_impls::typenum::U4;
use zeroset_impls::{BigPrimeField, Integer, Limbs, MontgomeryField, PrimeField, WordField};
use zeroset_traits::{Error, FiniteField, Result};

use crate::algebra::groebner::GroebnerField;

/// A prime field, whose elements are residues.
///
/// ```
/// use zeroset::{ResidueField, Ring, WordField};
///
/// let field = WordField::new((1 << 61) - 1)?;
/// assert_eq!(field.representative(&field.integer(-1)), (1_u64 << 61) - 2);
/// # Ok::<(), zeroset::Error>(())
/// ```
pub trait ResidueField: FiniteField + GroebnerField + 'static {
    /// The least nonnegative integer in the class of `element`.
    fn representative(&self, element: &Self::Element) -> Integer;
}

impl ResidueField for PrimeField {
    fn representative(&self, element: &u32) -> Integer {
        (*element).into()
    }
}

impl ResidueField for WordField {
    fn representative(&self, element: &u64) -> Integer {
        (*element).into()
    }
}

impl<N: Limbs> ResidueField for MontgomeryField<N> {
    fn representative(&self, element: &Self::Element) -> Integer {
        MontgomeryField::representative(self, element)
    }
}

impl ResidueField for BigPrimeField {
    fn representative(&self, element: &Integer) -> Integer {
        element.clone()
    }
}

/// Work that is generic in the prime field of a characteristic.
///
/// ```
/// use zeroset::{FieldVisitor, ResidueField, Result};
///
/// struct Half;
///
/// impl FieldVisitor for Half {
///     type Output = String;
///
///     fn rationals(self) -> Result<String> {
///         Ok("1/2".to_owned())
///     }
///
///     fn residues<F: ResidueField>(self, field: F) -> Result<String> {
///         Ok(field.representative(&field.invert(&field.integer(2))?).to_string())
///     }
/// }
/// assert_eq!(Half.visit(&7.into())?, "4");
/// # Ok::<(), zeroset::Error>(())
/// ```
pub trait FieldVisitor: Sized {
    /// The result of the work.
    type Output;

    /// The work in characteristic zero.
    fn rationals(self) -> Result<Self::Output>;

    /// The work in a positive characteristic.
    fn residues<F: ResidueField>(self, field: F) -> Result<Self::Output>;

    /// Does the work over the fastest field of `characteristic`.
    fn visit(self, characteristic: &Integer) -> Result<Self::Output> {
        if characteristic.is_negative() {
            return Err(Error::invalid(format!("the characteristic {characteristic} is negative")));
        }
        // Each arm compiles every visitor once more, so there are few.
        match characteristic.significant_bits() {
            0 => self.rationals(),
            1..=31 => self.residues(PrimeField::new(characteristic.to_u32_wrapping())?),
            32..=64 => self.residues(WordField::new(characteristic.to_u64_wrapping())?),
            65..=256 => self.residues(MontgomeryField::<U4>::new(characteristic)?),
            _ => self.residues(BigPrimeField::new(characteristic.clone())?),
        }
    }
}
