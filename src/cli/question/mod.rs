//! What can be asked, and which methods of the library answer it. Nothing here reads or prints.
//!
//! The command fills these types from its flags, and the Python package from its keywords, so the two cannot differ.
//! The comment of each field is its help text.

mod bounds;
mod exact;
mod extension;
mod method;
mod optimize;
mod real;
mod shape;
mod solve;

use zeroset::Error;

pub use self::bounds::{Bounds, side};
pub use self::exact::Exact;
pub use self::extension::ExtensionSolutions;
pub use self::method::{Choice, Plugins};
pub use self::optimize::{Best, Optimize, Sense, Value};
pub use self::real::{RealFlags, RealMethod, extent_name, real_extent};
pub use self::shape::{Curve, InSpace, PlaneMethod, Shape, Surface, closure};
pub use self::solve::{Found, Posed, RealAnswer, Solve};

/// The bits of each coordinate where none are asked for.
pub const DEFAULT_BITS: u32 = 64;
/// The most that can be asked for.
pub const MOST_BITS: u32 = 1 << 24;

/// Flags, each with whether it is given.
type Flags<'a> = &'a [(&'static str, bool)];

fn first_given(flags: Flags) -> Option<&'static str> {
    flags.iter().find(|flag| flag.1).map(|flag| flag.0)
}

/// Fails if a flag of each list is given.
fn exclude(these: Flags, those: Flags) -> Result<(), Error> {
    match (first_given(these), first_given(those)) {
        (Some(this), Some(that)) => Err(Error::invalid(format!("{this} does not go with {that}"))),
        _ => Ok(()),
    }
}
