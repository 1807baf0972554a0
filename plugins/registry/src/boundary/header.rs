//! Has the C compiler check the header against the Rust definitions: each type, offset, size and constant.

use std::ffi::{c_char, c_void};
use std::io::Write;
use std::mem::offset_of;
use std::process::{Command, Stdio};

use zeroset_traits::Guarantee;

use super::abi::*;
use crate::answer::GUARANTEES;

/// How C spells a type.
trait CType {
    fn name() -> String;
}

macro_rules! spell {
    ($($type:ty => $name:literal),*) => {
        $(impl CType for $type {
            fn name() -> String {
                $name.to_owned()
            }
        })*
    };
}

spell! {
    () => "void", c_void => "void", c_char => "char", i32 => "int32_t", u32 => "uint32_t", u64 => "uint64_t",
    usize => "size_t", Power => "zeroset_power", Term => "zeroset_term", Polynomial => "zeroset_polynomial",
    Setting => "zeroset_setting", Problem => "zeroset_problem", Host => "zeroset_host", Solver => "zeroset_solver",
    Shape => "zeroset_shape", PluginTable => "zeroset_plugin"
}

impl<T: CType> CType for *const T {
    fn name() -> String {
        format!("{} const *", T::name())
    }
}

impl<T: CType> CType for *mut T {
    fn name() -> String {
        format!("{} *", T::name())
    }
}

macro_rules! spell_functions {
    ($(($($argument:ident),*)),*) => {
        $(impl<R: CType, $($argument: CType),*> CType for Option<unsafe extern "C" fn($($argument),*) -> R> {
            fn name() -> String {
                format!("{} (*)({})", R::name(), [$($argument::name()),*].join(", "))
            }
        })*
    };
}

spell_functions!((A), (A, B), (A, B, C), (A, B, C, D));

fn field<S: CType, T: CType>(name: &str, offset: usize, _: fn(&S) -> &T) -> Vec<String> {
    let (owner, kind) = (S::name(), T::name());
    vec![
        format!("offsetof({owner}, {name}) == {offset}"),
        format!("__builtin_types_compatible_p(__typeof__((({owner} *)0)->{name}), {kind})"),
    ]
}

macro_rules! claims {
    ($($type:ident { $($field:ident)* })*) => {
        [$({
            // This stops compiling when the struct gains a field.
            let _ = |$type { $($field: _),* }: $type| ();
            let size = format!("sizeof({}) == {}", $type::name(), size_of::<$type>());
            [vec![size], $(field(stringify!($field), offset_of!($type, $field), |table: &$type| &table.$field)),*].concat()
        }),*].concat()
    };
}

fn compiles(claims: &[String]) -> bool {
    let header = concat!(env!("CARGO_MANIFEST_DIR"), "/include/zeroset_plugin.h");
    let arguments = ["-std=c11", "-Wall", "-Werror", "-fsyntax-only", "-include", header, "-x", "c", "-"];
    let mut compiler = Command::new("cc").args(arguments).stdin(Stdio::piped()).spawn().unwrap();
    let source: String = claims.iter().map(|claim| format!("_Static_assert({claim}, \"{claim}\");\n")).collect();
    compiler.stdin.take().unwrap().write_all(source.as_bytes()).unwrap();
    compiler.wait().unwrap().success()
}

#[test]
fn the_header_is_the_rust_definition() {
    let mut claims = claims! {
        Power { variable exponent }
        Term { coefficient powers power_count }
        Polynomial { terms term_count }
        Setting { name value }
        Problem {
            size text characteristic variables variable_count equations equation_count inequations inequation_count
            ends side_count settings setting_count precision
        }
        Host { size data reply proceed progress seed threads }
        Solver { size name solve summary options guarantee domains box_use min_variables max_variables priority }
        Shape { size name interfaces create call destroy dimension priority }
        PluginTable { size abi_version solvers solver_count shapes shape_count }
    };
    let statuses = ["OK", "INVALID", "LIMIT", "UNDECIDED", "CANCELLED", "FAILED"].map(str::to_owned);
    let constants = (statuses.into_iter().zip([OK, INVALID, LIMIT, UNDECIDED, CANCELLED, FAILED]))
        .chain([("ABI_VERSION".to_owned(), VERSION as i32)])
        .chain(GUARANTEES.iter().map(Guarantee::to_string).zip(0..))
        .chain(BOX_USES.iter().map(|box_use| format!("BOX_{box_use}")).zip(0..))
        .chain(DOMAINS.iter().zip(0..).map(|(domain, bit)| (domain.to_string().replace('-', "_"), 1 << bit)));
    claims.extend(constants.map(|(name, value)| format!("ZEROSET_{} == {value}", name.to_uppercase())));
    assert!(compiles(&claims));
}
