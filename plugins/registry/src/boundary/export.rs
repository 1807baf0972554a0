//! The tables of a plugin, from its types.

use std::ffi::{c_char, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::OnceLock;

use serde::de::DeserializeOwned;
use zeroset_traits::{Error, Result};

use super::abi::{self, PluginTable};
use super::marshal::{Arena, read_problem};
use super::serve::serve;
use crate::answer::GUARANTEES;
use crate::shape::Define;
use crate::shape::request::{Request, to_json};
use crate::{Method, Portable, Problem, Registered};

/// What [`export!`](crate::export) fills in.
#[derive(Default)]
pub struct Exports {
    prefix: String,
    texts: Arena,
    solvers: Vec<*const abi::Solver>,
    shapes: Vec<*const abi::Shape>,
}

/// A table, with all that it points to.
struct Published(PluginTable, #[expect(dead_code, reason = "it is read through the table")] Exports);

// SAFETY: nothing in it changes once it is published.
unsafe impl Send for Published {}
// SAFETY: as for `Send`.
unsafe impl Sync for Published {}

impl Exports {
    /// The table of this library, which `list` fills in on the first call; null if that panics.
    pub fn publish(list: fn(&mut Self)) -> *const PluginTable {
        static PUBLISHED: OnceLock<Option<Published>> = OnceLock::new();
        let publish = || {
            let mut exports = Self::default();
            list(&mut exports);
            let table = PluginTable {
                size: size_of::<PluginTable>(),
                abi_version: abi::VERSION,
                solvers: exports.solvers.as_ptr(),
                solver_count: exports.solvers.len(),
                shapes: exports.shapes.as_ptr(),
                shape_count: exports.shapes.len(),
            };
            Published(table, exports)
        };
        PUBLISHED.get_or_init(|| catch_unwind(publish).ok()).as_ref().map_or(std::ptr::null(), |published| &published.0)
    }

    /// Sets what goes before each name.
    pub fn prefix(&mut self, prefix: &str) {
        prefix.clone_into(&mut self.prefix);
    }

    /// Adds a solver.
    pub fn solver<S: Method<P>, P: Portable>(&mut self) {
        let description = S::description();
        let has = |domain| description.domains.contains(domain);
        let table = abi::Solver {
            size: size_of::<abi::Solver>(),
            name: self.text(&format!("{}{}", self.prefix, description.name)),
            solve: Some(solve::<S, P>),
            summary: self.text(&description.summary),
            options: self.text(&description.options.join(",")),
            guarantee: number(&GUARANTEES, &description.guarantee),
            domains: (0..).zip(&abi::DOMAINS).map(|(bit, domain)| u32::from(has(domain)) << bit).sum(),
            box_use: number(&abi::BOX_USES, &description.box_use),
            min_variables: (*description.variables.start()).try_into().unwrap_or(u32::MAX),
            max_variables: (*description.variables.end()).try_into().unwrap_or(0),
            priority: description.priority,
        };
        self.solvers.push(Box::into_raw(Box::new(table)));
    }

    /// Adds a shape.
    pub fn shape<S: Define>(&mut self) {
        let table = abi::Shape {
            size: size_of::<abi::Shape>(),
            name: self.text(&format!("{}{}", self.prefix, S::name())),
            interfaces: self.text(&S::INTERFACE.lineage().join(",")),
            create: Some(create::<S>),
            call: Some(call::<S>),
            destroy: Some(destroy::<S>),
            dimension: S::DIMENSION as u32,
            priority: S::PRIORITY,
        };
        self.shapes.push(Box::into_raw(Box::new(table)));
    }

    fn text(&mut self, text: &str) -> *const c_char {
        self.texts.text(text).expect("a description has no zero byte")
    }
}

fn number<T: PartialEq>(all: &[T], value: &T) -> u32 {
    all.iter().position(|other| other == value).expect("the header has every value") as u32
}

fn from_json<T: DeserializeOwned>(text: &str) -> Result<T> {
    serde_json::from_str(text).map_err(|error| Error::invalid(format!("the request is malformed: {error}")))
}

unsafe extern "C" fn solve<S: Method<P>, P: Portable>(problem: *const abi::Problem, host: *const abi::Host) -> i32 {
    // SAFETY: the host keeps to the header.
    unsafe {
        serve(host, |context| {
            let (problem, options) = read_problem(problem)?;
            let (is_text, problem) = (matches!(problem, Problem::Text(_)), P::from_problem(problem)?);
            let answer = P::on_threads(context, || Registered::built_in::<S>().solve(&problem, &options, context))?;
            let mut answer = P::to_answer(answer);
            // The host knows the names unless it sent a text.
            answer.variables.retain(|_| is_text);
            Ok(to_json(&answer))
        })
    }
}

unsafe extern "C" fn create<S: Define>(text: *const c_char, host: *const abi::Host, object: *mut *mut c_void) -> i32 {
    // SAFETY: the host keeps to the header.
    unsafe {
        serve(host, |context| {
            let object = object.as_mut().ok_or_else(|| Error::invalid("there is no place for the object"))?;
            *object = Box::into_raw(Box::new(S::define(&from_json(abi::text(text)?)?, context)?)).cast();
            Ok(Vec::new())
        })
    }
}

unsafe extern "C" fn call<S: Define>(object: *const c_void, request: *const c_char, host: *const abi::Host) -> i32 {
    // SAFETY: the host keeps to the header, so the object is one that `create::<S>` has made.
    unsafe {
        serve(host, |context| {
            let shape = object.cast::<S>().as_ref().ok_or_else(|| Error::invalid("there is no object"))?;
            from_json::<Request>(abi::text(request)?)?.run(shape.view(), context)
        })
    }
}

unsafe extern "C" fn destroy<S: Define>(object: *mut c_void) {
    if !object.is_null() {
        // SAFETY: the object is one that `create::<S>` has made, and this is its last use.
        let shape = unsafe { Box::from_raw(object.cast::<S>()) };
        // A panic has printed its message, and there is nobody to answer.
        let _ = catch_unwind(AssertUnwindSafe(|| drop(shape)));
    }
}
