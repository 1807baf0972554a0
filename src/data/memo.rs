//! A table that threads fill together.

use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;
use zeroset_traits::Result;

/// Values that are computed on demand. No lock is held meanwhile, so the computation may itself be parallel.
#[derive(Debug)]
pub(crate) struct Memo<K, V>(Mutex<FxHashMap<K, Arc<V>>>);

impl<K: Eq + std::hash::Hash, V> Memo<K, V> {
    pub fn new() -> Self {
        Self(Mutex::default())
    }

    pub fn get(&self, key: K, compute: impl FnOnce() -> Result<V>) -> Result<Arc<V>> {
        let table = || self.0.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        let known = table().get(&key).cloned();
        if let Some(value) = known {
            return Ok(value);
        }
        let value = Arc::new(compute()?);
        Ok(Arc::clone(table().entry(key).or_insert(value)))
    }
}
