//! Working spaces that are too large to make afresh for each task.

use std::sync::Mutex;

use super::lock;
use crate::error::Result;

/// Holds at most one space for each thread. A task must leave its space fit for the next, or fail.
pub(crate) struct Pool<T> {
    idle: Mutex<Vec<T>>,
}

impl<T> Pool<T> {
    pub fn new() -> Self {
        Self { idle: Mutex::default() }
    }

    /// Runs `task` in an idle space, or in a new one from `make`.
    pub fn with<R>(&self, make: impl FnOnce() -> Result<T>, task: impl FnOnce(&mut T) -> Result<R>) -> Result<R> {
        let taken = lock(&self.idle).pop();
        let mut space = taken.map_or_else(make, Ok)?;
        let result = task(&mut space)?;
        lock(&self.idle).push(space);
        Ok(result)
    }
}
