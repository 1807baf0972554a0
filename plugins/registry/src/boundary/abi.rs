//! The types of `include/zeroset_plugin.h`, which documents them, and the reading of what they point to.

use std::ffi::{CStr, c_char, c_void};
use std::mem::MaybeUninit;

use zeroset_traits::{Error, Result};

use crate::{BoxUse, Domain};

pub(super) const VERSION: u32 = 1;

pub(super) const OK: i32 = 0;
pub(super) const INVALID: i32 = 1;
pub(super) const LIMIT: i32 = 2;
pub(super) const UNDECIDED: i32 = 3;
pub(super) const CANCELLED: i32 = 4;
pub(super) const FAILED: i32 = 5;

/// By bit.
pub(super) const DOMAINS: [Domain; 2] = [Domain::Rationals, Domain::PrimeField];
/// By number.
pub(super) const BOX_USES: [BoxUse; 3] = [BoxUse::Never, BoxUse::Optional, BoxUse::Required];

#[repr(C)]
pub(super) struct Power {
    pub(super) variable: u32,
    pub(super) exponent: u32,
}

#[repr(C)]
pub(super) struct Term {
    pub(super) coefficient: *const c_char,
    pub(super) powers: *const Power,
    pub(super) power_count: usize,
}

#[repr(C)]
pub(super) struct Polynomial {
    pub(super) terms: *const Term,
    pub(super) term_count: usize,
}

#[repr(C)]
pub(super) struct Setting {
    pub(super) name: *const c_char,
    pub(super) value: *const c_char,
}

#[repr(C)]
#[derive(Clone, Copy)]
pub(super) struct Problem {
    pub(super) size: usize,
    pub(super) text: *const c_char,
    pub(super) characteristic: *const c_char,
    pub(super) variables: *const *const c_char,
    pub(super) variable_count: usize,
    pub(super) equations: *const Polynomial,
    pub(super) equation_count: usize,
    pub(super) inequations: *const Polynomial,
    pub(super) inequation_count: usize,
    pub(super) ends: *const *const c_char,
    pub(super) side_count: usize,
    pub(super) settings: *const Setting,
    pub(super) setting_count: usize,
    pub(super) precision: u32,
}

#[repr(C)]
#[derive(Clone, Copy)]
pub(super) struct Host {
    pub(super) size: usize,
    pub(super) data: *mut c_void,
    pub(super) reply: Option<unsafe extern "C" fn(*mut c_void, *const c_char, usize)>,
    pub(super) proceed: Option<unsafe extern "C" fn(*mut c_void) -> i32>,
    pub(super) progress: Option<unsafe extern "C" fn(*mut c_void, *const c_char, u64, u64)>,
    pub(super) seed: u64,
    pub(super) threads: u32,
}

pub(super) type Solve = unsafe extern "C" fn(*const Problem, *const Host) -> i32;
pub(super) type Create = unsafe extern "C" fn(*const c_char, *const Host, *mut *mut c_void) -> i32;
pub(super) type Call = unsafe extern "C" fn(*const c_void, *const c_char, *const Host) -> i32;
pub(super) type Destroy = unsafe extern "C" fn(*mut c_void);

#[repr(C)]
#[derive(Clone, Copy)]
pub(super) struct Solver {
    pub(super) size: usize,
    pub(super) name: *const c_char,
    pub(super) solve: Option<Solve>,
    pub(super) summary: *const c_char,
    pub(super) options: *const c_char,
    pub(super) guarantee: u32,
    pub(super) domains: u32,
    pub(super) box_use: u32,
    pub(super) min_variables: u32,
    pub(super) max_variables: u32,
    pub(super) priority: i32,
}

#[repr(C)]
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub(super) size: usize,
    pub(super) name: *const c_char,
    pub(super) interfaces: *const c_char,
    pub(super) create: Option<Create>,
    pub(super) call: Option<Call>,
    pub(super) destroy: Option<Destroy>,
    pub(super) dimension: u32,
    pub(super) priority: i32,
}

/// What the entry point of a plugin returns.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct PluginTable {
    pub(super) size: usize,
    pub(super) abi_version: u32,
    pub(super) solvers: *const *const Solver,
    pub(super) solver_count: usize,
    pub(super) shapes: *const *const Shape,
    pub(super) shape_count: usize,
}

/// A struct that starts with its size, and to whose end later releases add fields.
///
/// # Safety
///
/// Any bits are valid for its fields, zeros included.
pub(super) unsafe trait Table: Copy {
    /// The bytes without which it is of no use. This never grows: a field that is added must mean "absent" when zero.
    const LEAST_SIZE: usize;
}

macro_rules! tables {
    ($($table:ident needs all before $field:ident;)*) => {$(
        // SAFETY: it holds only integers, raw pointers and optional function pointers.
        unsafe impl Table for $table {
            const LEAST_SIZE: usize = std::mem::offset_of!($table, $field);
        }
    )*};
}

tables! {
    Problem needs all before text;
    Host needs all before proceed;
    Solver needs all before box_use;
    Shape needs all before priority;
    PluginTable needs all before shapes;
}

/// A copy of the fields that both sides know, with zeros for those that the other side lacks. Fails if the table is
/// null, or too small to be of use.
///
/// # Safety
///
/// `table` is null, or points to an aligned table that starts with its true size.
pub(super) unsafe fn table<T: Table>(table: *const T, what: &str) -> Result<T> {
    // SAFETY: every table starts with a `usize`.
    let size = unsafe { table.cast::<usize>().as_ref() }.copied().unwrap_or(0);
    if size < T::LEAST_SIZE {
        return Err(Error::invalid(format!("the table of {what} has {size} bytes, and needs {}", T::LEAST_SIZE)));
    }
    let mut copy = MaybeUninit::<T>::zeroed();
    // SAFETY: both have the bytes that are copied, and any bits are valid for a `Table`.
    unsafe {
        std::ptr::copy_nonoverlapping(table.cast::<u8>(), copy.as_mut_ptr().cast::<u8>(), size.min(size_of::<T>()));
        Ok(copy.assume_init())
    }
}

/// # Safety
///
/// `items` is null, or points to `count` items that outlive `'a`.
pub(super) unsafe fn list<'a, T>(items: *const T, count: usize) -> Result<&'a [T]> {
    match count {
        0 => Ok(&[]),
        _ if items.is_null() => Err(Error::invalid(format!("a list of {count} items is a null pointer"))),
        // SAFETY: the caller's promise.
        _ => Ok(unsafe { std::slice::from_raw_parts(items, count) }),
    }
}

/// A null pointer reads as the empty text.
///
/// # Safety
///
/// `text` is null, or points to bytes up to a zero that outlive `'a`.
pub(super) unsafe fn text<'a>(text: *const c_char) -> Result<&'a str> {
    // SAFETY: the caller's promise.
    let bytes = if text.is_null() { c"" } else { unsafe { CStr::from_ptr(text) } };
    bytes.to_str().map_err(|_| Error::invalid("a text is not UTF-8"))
}
