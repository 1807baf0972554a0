//! Opens a library, and wraps its tables as solvers and factories.

use std::ffi::c_void;
use std::path::Path;
use std::sync::Arc;

use libloading::Library;
use zeroset_traits::{Context, Error, FloatEnvironment, Guarantee, Result};

use super::abi::{self, PluginTable};
use super::call::Source;
use super::marshal::Arena;
use crate::answer::GUARANTEES;
use crate::method::DynSolver;
use crate::shape::proxy::Proxy;
use crate::shape::request::{Request, to_json};
use crate::shape::{Definition, Factory, Interface, Shape};
use crate::{Answer, Description, Options, Portable, Registered};

/// The solvers and the shapes of the plugin at the absolute path `file`.
pub(crate) fn load<P: Portable>(file: &Path) -> Result<(Vec<Registered<P>>, Vec<Factory>)> {
    let refusal = |error: libloading::Error| {
        let cause = std::error::Error::source(&error).map_or_else(|| error.to_string(), ToString::to_string);
        Error::invalid(cause.trim_start_matches(&format!("{}: ", file.display())))
    };
    let file: Arc<Path> = file.into();
    // A library that was built with fast-math changes the modes when it is loaded. This puts them back.
    let _floats = FloatEnvironment::standard();
    // SAFETY: a plugin is trusted to keep to the header. It is never closed, so its tables and functions stay valid.
    unsafe {
        let library = Library::new(&*file).map_err(refusal)?;
        let entry = library.get::<unsafe extern "C" fn() -> *const PluginTable>("zeroset_plugin_entry");
        let entry = *entry.map_err(|_| Error::invalid("it is no plugin, for it has no zeroset_plugin_entry"))?;
        std::mem::forget(library);
        let table = entry();
        if table.is_null() {
            return Err(Error::invalid("it failed to start"));
        }
        // Every version of the ABI starts with the size and the version.
        let version = (&raw const (*table).abi_version).read();
        if version != abi::VERSION {
            return Err(Error::invalid(format!("it has ABI version {version}, and this program {}", abi::VERSION)));
        }
        let table = abi::table(table, "the plugin")?;
        let solvers = abi::list(table.solvers, table.solver_count)?.iter().map(|&table| solver(table, &file));
        let shapes = abi::list(table.shapes, table.shape_count)?.iter().map(|&table| factory(table, &file));
        Ok((solvers.collect::<Result<_>>()?, shapes.filter_map(Result::transpose).collect::<Result<_>>()?))
    }
}

fn words(list: &str) -> impl Iterator<Item = &str> {
    list.split(',').map(str::trim).filter(|word| !word.is_empty())
}

/// # Safety
///
/// `table` is as the header describes it.
unsafe fn solver<P: Portable>(table: *const abi::Solver, file: &Arc<Path>) -> Result<Registered<P>> {
    // SAFETY: the caller's promise.
    let table = unsafe { abi::table(table, "a solver") }?;
    // SAFETY: the caller's promise.
    let [name, summary, options] = [table.name, table.summary, table.options].map(|text| unsafe { abi::text(text) });
    let name = name?.to_owned();
    let lacks = |what: &str| Error::invalid(format!("its solver {name:?} has no valid {what}"));
    let most = if table.max_variables == 0 { usize::MAX } else { table.max_variables as usize };
    let description = Description {
        name: name.clone(),
        summary: summary?.to_owned(),
        guarantee: *GUARANTEES.get(table.guarantee as usize).ok_or_else(|| lacks("guarantee"))?,
        domains: (0..).zip(abi::DOMAINS).filter(|(bit, _)| table.domains >> bit & 1 == 1).map(|d| d.1).collect(),
        variables: table.min_variables as usize..=most,
        box_use: *abi::BOX_USES.get(table.box_use as usize).ok_or_else(|| lacks("use of a box"))?,
        priority: table.priority,
        options: words(options?).map(str::to_owned).collect(),
    };
    let solve = table.solve.ok_or_else(|| lacks("function"))?;
    let solver =
        Arc::new(Loaded { source: Source { file: file.clone(), name }, solve, weakest: description.guarantee });
    Ok(Registered { description: Arc::new(description), plugin: Some(file.clone()), solver })
}

struct Loaded {
    source: Source,
    solve: abi::Solve,
    weakest: Guarantee,
}

impl<P: Portable> DynSolver<P> for Loaded {
    fn solve(&self, problem: &P, options: &Options, context: &Context) -> Result<P::Answer> {
        let mut arena = Arena::default();
        let table = arena.problem(&problem.to_problem()?, options)?;
        // SAFETY: both tables are as the header describes them until the call returns.
        let reply = self.source.call(context, |host| unsafe { (self.solve)(&table, host) })?;
        let accepted = Answer::from_json(&reply, problem.query().variables).and_then(|answer| {
            if answer.guarantee < self.weakest {
                return Err(Error::invalid(format!("it is {}, and should be {}", answer.guarantee, self.weakest)));
            }
            problem.accept(answer)
        });
        accepted.map_err(|error| self.source.malformed(&error.to_string()))
    }
}

/// `None` if the shape has only interfaces of a later release.
///
/// # Safety
///
/// `table` is as the header describes it.
unsafe fn factory(table: *const abi::Shape, file: &Arc<Path>) -> Result<Option<Factory>> {
    // SAFETY: the caller's promise.
    let table = unsafe { abi::table(table, "a shape") }?;
    // SAFETY: the caller's promise.
    let (name, interfaces) = unsafe { (abi::text(table.name)?.to_owned(), abi::text(table.interfaces)?) };
    let Some(interface) = words(interfaces).find_map(Interface::named) else { return Ok(None) };
    let (Some(create), Some(call), Some(destroy)) = (table.create, table.call, table.destroy) else {
        return Err(Error::invalid(format!("its shape {name:?} lacks a function")));
    };
    let (source, dimension) = (Source { file: file.clone(), name: name.clone() }, table.dimension as usize);
    let create = Arc::new(move |definition: &Definition, context: &Context| {
        let (text, mut pointer) = (terminated(to_json(definition)), std::ptr::null_mut());
        // SAFETY: the arguments are as the header describes them until the call returns.
        source.call(context, |host| unsafe { create(text.as_ptr().cast(), host, &mut pointer) })?;
        let object = Object { source: source.clone(), pointer, call, destroy };
        Ok(Box::new(Proxy { object, interface, dimension }) as Box<dyn Shape>)
    });
    Ok(Some(Factory { name, interface, dimension, priority: table.priority, plugin: Some(file.clone()), create }))
}

/// JSON has no zero byte of its own.
fn terminated(mut json: Vec<u8>) -> Vec<u8> {
    json.push(0);
    json
}

/// A shape that a plugin has made, and destroys.
pub(crate) struct Object {
    source: Source,
    pointer: *mut c_void,
    call: abi::Call,
    destroy: abi::Destroy,
}

// SAFETY: the header lets any thread call or destroy an object.
unsafe impl Send for Object {}
// SAFETY: the header lets several threads call an object at once.
unsafe impl Sync for Object {}

impl Object {
    pub(crate) fn source(&self) -> &Source {
        &self.source
    }

    pub(crate) fn call(&self, request: &Request, context: &Context) -> Result<Vec<u8>> {
        let text = terminated(to_json(request));
        // SAFETY: the object came from the same table and is not yet destroyed.
        self.source.call(context, |host| unsafe { (self.call)(self.pointer, text.as_ptr().cast(), host) })
    }
}

impl Drop for Object {
    fn drop(&mut self) {
        // SAFETY: the object came from the same table, and this is its last use.
        unsafe { (self.destroy)(self.pointer) }
    }
}
