//! An observer for tests.

use std::sync::Mutex;

use zeroset_traits::Observer;

/// The explanations, in their order.
#[derive(Default)]
pub(super) struct Log(pub(super) Mutex<Vec<String>>);

impl Observer for Log {
    fn explain(&self, text: &dyn Fn() -> String) {
        self.0.lock().unwrap().push(text());
    }
}
