//! The memory budget of a run, measured on the process so that GMP's allocations count too.

use once_cell::sync::OnceCell;

use crate::error::{Error, ErrorKind, Result};

pub(super) struct MemoryBudget {
    limit: Option<u64>,
    /// Read at the first need, so that short runs make no system call.
    resident_at_start: OnceCell<u64>,
}

/// The process's resident bytes, where the system tells.
fn resident() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/statm").ok()?;
    Some(status.split(' ').nth(1)?.parse::<u64>().ok()? * 4096)
}

impl MemoryBudget {
    pub fn new(limit: Option<u64>) -> Self {
        Self { limit, resident_at_start: OnceCell::new() }
    }

    /// Fails unless the run's use, with `extra` bytes more, is within the budget.
    pub fn admit(&self, extra: u64) -> Result<()> {
        let now = resident().unwrap_or(0);
        let used = now.saturating_sub(*self.resident_at_start.get_or_init(|| now));
        let (needed, limit) = (used.saturating_add(extra), self.limit.unwrap_or(16 << 30));
        if needed > limit {
            let message = format!("the run needs {} MiB, past the memory budget of {} MiB", needed >> 20, limit >> 20);
            return Err(Error::new(ErrorKind::MemoryLimit, message));
        }
        Ok(())
    }
}
