//! The number of axes of a box, fixed in its type or chosen at run time.

use std::fmt::Debug;

use smallvec::SmallVec;
use typenum::{B1, Sub1, U0, U1, U2, U3, U4, U5, U6};
use zeroset_traits::{Error, Result};

/// A number of axes: `typenum::U0` to `U6`, or [`Dynamic`].
pub trait Dimension: Copy + Debug + PartialEq + Send + Sync {
    /// One value for each axis.
    type Array<T: Clone + Debug + PartialEq + Send + Sync>: AsRef<[T]>
        + AsMut<[T]>
        + Clone
        + Debug
        + PartialEq
        + Send
        + Sync;

    /// The array of `values`. Fails if their number is not this dimension.
    fn array<T: Clone + Debug + PartialEq + Send + Sync>(values: impl IntoIterator<Item = T>)
    -> Result<Self::Array<T>>;
}

/// A dimension whose boxes have faces.
pub trait Faceted: Dimension {
    /// One less.
    type Face: Dimension;
}

impl<N: Dimension + std::ops::Sub<B1, Output: Dimension>> Faceted for N {
    type Face = Sub1<N>;
}

/// Any number of axes, known at run time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dynamic;

impl Dimension for Dynamic {
    type Array<T: Clone + Debug + PartialEq + Send + Sync> = SmallVec<[T; 4]>;

    fn array<T: Clone + Debug + PartialEq + Send + Sync>(
        values: impl IntoIterator<Item = T>,
    ) -> Result<Self::Array<T>> {
        Ok(values.into_iter().collect())
    }
}

impl std::ops::Sub<B1> for Dynamic {
    type Output = Self;

    fn sub(self, _: B1) -> Self {
        self
    }
}

macro_rules! fixed {
    ($($name:ty = $count:literal),*) => {$(
        impl Dimension for $name {
            type Array<T: Clone + Debug + PartialEq + Send + Sync> = [T; $count];

            fn array<T: Clone + Debug + PartialEq + Send + Sync>(values: impl IntoIterator<Item = T>) -> Result<[T; $count]> {
                let values: SmallVec<[T; $count]> = values.into_iter().collect();
                values.into_inner().map_err(|values| Error::invalid(format!("{} axes are not {}", values.len(), $count)))
            }
        }
    )*};
}

fixed!(U0 = 0, U1 = 1, U2 = 2, U3 = 3, U4 = 4, U5 = 5, U6 = 6);
