//! What makes shapes.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use zeroset_traits::{Context, Result};

use super::{Definition, Interface, Shape};

/// A [`Shape`] that can be [added](crate::Registry::add_shape) to a registry, or [exported](crate::export).
///
/// ```
/// use zeroset_plugin::shape::*;
/// use zeroset_plugin::{Context, Error, Registry, Result};
///
/// struct Unmeshed(Definition);
///
/// impl Define for Unmeshed {
///     const INTERFACE: Interface = Interface::ImplicitSurface;
///     const DIMENSION: usize = 3;
///
///     fn name() -> String {
///         "unmeshed".to_owned()
///     }
///
///     fn define(definition: &Definition, _: &Context) -> Result<Self> {
///         Ok(Self(definition.clone()))
///     }
/// }
///
/// impl Shape for Unmeshed {
///     fn view(&self) -> View<'_> {
///         View::ImplicitSurface(self)
///     }
/// }
///
/// impl ImplicitShape for Unmeshed {
///     fn definition(&self) -> Result<Definition> {
///         Ok(self.0.clone())
///     }
/// }
///
/// impl ImplicitSurface for Unmeshed {
///     fn mesh(&self, _: u32, _: &Context) -> Result<Mesh> {
///         Err(Error::undecided("this surface has no mesh"))
///     }
/// }
///
/// let mut registry: Registry = Registry::default();
/// registry.add_shape::<Unmeshed>()?;
/// let shape = registry.shapes()[0].create(&Definition::default(), &Context::default())?;
/// assert!(shape.view().implicit_shape().is_some());
/// # Ok::<(), Error>(())
/// ```
pub trait Define: Shape + Sized + 'static {
    /// The interface that [`view`](Shape::view) gives.
    const INTERFACE: Interface;
    /// The number of coordinates.
    const DIMENSION: usize;
    /// Among the factories of one interface and dimension, the highest wins.
    const PRIORITY: i32 = 0;

    /// The name of its factory: letters, digits, `-`, `_` and `.`.
    fn name() -> String;

    /// The shape of a definition.
    fn define(definition: &Definition, context: &Context) -> Result<Self>;
}

type Create = dyn Fn(&Definition, &Context) -> Result<Box<dyn Shape>> + Send + Sync;

/// Makes shapes of one type. It may outlive its registry.
#[derive(Clone)]
pub struct Factory {
    pub(crate) name: String,
    pub(crate) interface: Interface,
    pub(crate) dimension: usize,
    pub(crate) priority: i32,
    pub(crate) plugin: Option<Arc<Path>>,
    pub(crate) create: Arc<Create>,
}

impl Factory {
    pub(crate) fn built_in<S: Define>() -> Self {
        Self {
            name: S::name(),
            interface: S::INTERFACE,
            dimension: S::DIMENSION,
            priority: S::PRIORITY,
            plugin: None,
            create: Arc::new(|definition, context| Ok(Box::new(S::define(definition, context)?))),
        }
    }

    /// Its own name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The most special interface of its shapes.
    pub fn interface(&self) -> Interface {
        self.interface
    }

    /// The number of their coordinates.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// Among the factories of one interface and dimension, the highest wins.
    pub fn priority(&self) -> i32 {
        self.priority
    }

    /// The file that it came from; `None` if it is built in.
    pub fn plugin(&self) -> Option<&Path> {
        self.plugin.as_deref()
    }

    /// The shape of a definition.
    pub fn create(&self, definition: &Definition, context: &Context) -> Result<Box<dyn Shape>> {
        (self.create)(definition, context)
    }
}

impl fmt::Debug for Factory {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Factory").field("name", &self.name).field("plugin", &self.plugin).finish_non_exhaustive()
    }
}
