//! Products by number-theoretic transforms.
//!
//! The transform stops at factors `x^16 - ζ`, which are multiplied directly. So no butterfly mixes the words of a
//! vector, tables are small, and `2^k | p - 1` is enough for length `2^(k + 4)`. A prime with too few roots of unity
//! gets its product over the integers, from one to three auxiliary primes.

mod buffer;
mod kernels;
mod roots;
mod transform;

use std::ops::Range;

use smallvec::SmallVec;
use zeroset_traits::Ring;

use self::buffer::Buffer;
use self::kernels::Operation;
use self::transform::Transform;
use super::PrimeField;

/// The coefficients in a leaf of the transform.
const LEAF: usize = 16;

/// The coefficients that are recombined together.
const PIECE: usize = 2048;

/// Increasing primes `c · 2^23 + 1`, each above 2^29.
const AUXILIARY: [u32; 3] = [880_803_841, 897_581_057, 998_244_353];

/// The inverses of the first auxiliary prime modulo the second and the third, and of the second modulo the third.
const INVERSES: [u32; 3] = [448_790_582, 499_122_185, 415_935_157];

/// The primes modulo which some products are taken.
pub(super) struct Plan {
    field: PrimeField,
    primes: SmallVec<[PrimeField; 3]>,
}

impl Plan {
    /// For products of `length` coefficients that each sum at most `terms` products; `None` if that is too long.
    pub(super) fn new(field: &PrimeField, length: usize, terms: usize) -> Option<Self> {
        let leaves = (length.next_power_of_two() / LEAF).max(2);
        let has_roots = |modulus: u32| modulus < 1 << 30 && leaves.ilog2() <= (modulus - 1).trailing_zeros();
        if has_roots(field.modulus) {
            return Some(Self { field: *field, primes: [*field].into_iter().collect() });
        }
        let bound = u128::from(field.modulus - 1).pow(2) * terms as u128;
        let count =
            (1..=3).find(|&count| AUXILIARY[..count].iter().map(|&q| u128::from(q)).product::<u128>() > bound)?;
        let auxiliary = |&modulus: &u32| PrimeField { modulus, reciprocal: u64::MAX / u64::from(modulus), ..*field };
        has_roots(AUXILIARY[0])
            .then(|| Self { field: *field, primes: AUXILIARY[..count].iter().map(auxiliary).collect() })
    }

    pub(super) fn primes(&self) -> usize {
        self.primes.len()
    }

    /// A part of `a · b`, where `length` covers the product, or is a power of two at which it wraps around.
    pub(super) fn product(&self, a: &[u32], b: &[u32], length: usize, part: Range<usize>) -> Vec<u32> {
        let length = length.next_multiple_of(LEAF);
        let image = |&prime: &PrimeField| {
            let transform = Transform::new(prime, length);
            let mut product = transform.spectrum(a, length);
            let second = (!std::ptr::eq(a, b)).then(|| transform.spectrum(b, length));
            transform
                .multiply(&mut product[..length], second.as_deref().map_or(Operation::Square, Operation::Multiply));
            transform.coefficients(product, length)
        };
        self.recombine(&mut self.primes.iter().map(image).collect::<SmallVec<[_; 3]>>(), part)
    }

    /// The product of the matrix `left` and a column for each of `columns`, whose entries have at most so many coefficients.
    pub(super) fn matrix_product(&self, left: &[&[u32]], columns: &[(Vec<&[u32]>, usize)]) -> Vec<Vec<Vec<u32>>> {
        let longest = columns.iter().map(|column| column.1).max().unwrap_or(1).next_multiple_of(LEAF);
        let transforms: Vec<_> = self.primes.iter().map(|&prime| Transform::new(prime, longest)).collect();
        let spectra = |entries: &[&[u32]], length| -> Vec<Vec<_>> {
            transforms.iter().map(|transform| entries.iter().map(|f| transform.spectrum(f, length)).collect()).collect()
        };
        // A truncated transform begins with each shorter one, so the left spectra serve every column.
        let rows = spectra(left, longest);
        let product = |(entries, used): &(Vec<&[u32]>, usize)| {
            let length = used.next_multiple_of(LEAF);
            let column = spectra(entries, length);
            let entry = |start: usize| {
                let image = |k: usize| {
                    let mut sum = Buffer::new(length.next_power_of_two());
                    sum[..length].fill(0);
                    for (a, b) in rows[k][start..].iter().zip(&column[k]) {
                        transforms[k].multiply(&mut sum[..length], Operation::AddProduct(a, b));
                    }
                    transforms[k].coefficients(sum, length)
                };
                self.recombine(&mut (0..transforms.len()).map(image).collect::<SmallVec<[_; 3]>>(), 0..*used)
            };
            (0..left.len()).step_by(entries.len()).map(entry).collect()
        };
        columns.iter().map(product).collect()
    }

    /// Removes the factor that the transforms leave, and applies Garner's formula, a cache-sized piece at a time.
    fn recombine(&self, images: &mut [Buffer], part: Range<usize>) -> Vec<u32> {
        let (field, leaves) = (&self.field, (images[0].len() / LEAF) as u32);
        // Callers may append what wrapped around.
        let mut result = Vec::with_capacity(part.len() + part.len() / 8);
        for start in part.clone().step_by(PIECE) {
            let piece = start..part.end.min(start + PIECE);
            let mut weight = 1;
            for (index, prime) in self.primes.iter().enumerate() {
                // digit = ((image - digit₀) / q₀ - digit₁) / q₁, and the result is Σ digit · q₀ ⋯ q_(index - 1).
                let mut factors =
                    [prime.mul(&prime.reduce(1 << 32), &prime.neg(&((prime.modulus - 1) / leaves))), 0, 0];
                for earlier in 0..index {
                    factors[earlier + 1] = prime.modulus - 1;
                    factors = factors.map(|factor| prime.mul(&factor, &INVERSES[index + earlier - 1]));
                }
                let (earlier, later) = images.split_at_mut(index);
                let digit = &mut later[0][piece.clone()];
                // The linear kernels take any word as the operand of a product.
                prime.scale(digit, &factors[0]);
                for (earlier, factor) in earlier.iter().zip(&factors[1..]) {
                    prime.add_scaled(digit, factor, &earlier[piece.clone()]);
                }
                if index > 0 {
                    field.add_scaled(&mut result[start - part.start..], &weight, digit);
                } else {
                    result.extend_from_slice(digit);
                    if field.modulus < prime.modulus {
                        field.scale(&mut result[start - part.start..], &1);
                    }
                }
                weight = field.mul(&weight, &prime.modulus);
            }
        }
        result
    }
}
