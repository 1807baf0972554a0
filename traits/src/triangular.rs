//! Monic triangular sets.

use crate::{Ring, generic};

/// Polynomials `T[v] = x_v^d + tail`, one for each variable, where the tail is reduced modulo all of them and holds no
/// variable before `x_v`. They are a lexicographic Gröbner basis.
///
/// Polynomials pass as cubes: every coefficient within some `extents`, with the last variable running fastest.
///
/// ```
/// use zeroset_traits::{Numbers, TriangularSet};
///
/// /// y^2 - x and x^2 + 1
/// struct Octic(Numbers<i64>);
///
/// impl TriangularSet for Octic {
///     type Ring = Numbers<i64>;
///
///     fn base(&self) -> &Numbers<i64> {
///         &self.0
///     }
///
///     fn degrees(&self) -> &[usize] {
///         &[2, 2]
///     }
///
///     fn tail(&self, variable: usize) -> Vec<i64> {
///         if variable == 0 { vec![0, -1, 0, 0] } else { vec![1, 0] }
///     }
/// }
/// // y^4 = -1
/// assert_eq!(Octic(Numbers::new()).normal_form(&[0, 0, 0, 0, 1], &[5, 1]), [-1, 0, 0, 0]);
/// ```
pub trait TriangularSet {
    /// The ring of the coefficients.
    type Ring: Ring;

    /// The ring of the coefficients.
    fn base(&self) -> &Self::Ring;

    /// The degree of each polynomial in its main variable, greatest variable first. None is zero.
    fn degrees(&self) -> &[usize];

    /// The tail of `T[variable]`, with extents `degrees()[variable..]`.
    fn tail(&self, variable: usize) -> Vec<<Self::Ring as Ring>::Element>;

    /// Hook: the remainder, with extents `degrees()`, of a cube with one positive extent for each variable.
    fn normal_form(
        &self,
        cube: &[<Self::Ring as Ring>::Element],
        extents: &[usize],
    ) -> Vec<<Self::Ring as Ring>::Element> {
        generic::normal_form(self, cube, extents)
    }
}
