//! Keeps a run's workers off the processor of its caller.
//!
//! Linux often starts or wakes a thread beside the one that woke it, and moves it to an idle processor only many
//! milliseconds later, which is all of a short run. So the workers may use every processor that the caller may,
//! but for the one that it is on. The caller's own affinity is never changed.

use std::thread::JoinHandle;

#[derive(Default)]
pub(super) struct Placement {
    /// The processor that the workers were last told to avoid.
    #[cfg(target_os = "linux")]
    avoided: Option<usize>,
}

impl Placement {
    /// A failure leaves the workers where they may be, and costs only time.
    #[cfg(target_os = "linux")]
    pub fn avoid_caller(&mut self, workers: &[JoinHandle<()>]) {
        use std::os::unix::thread::JoinHandleExt;

        // SAFETY: the call has no arguments.
        let Ok(own) = usize::try_from(unsafe { libc::sched_getcpu() }) else { return };
        if own >= libc::CPU_SETSIZE as usize || self.avoided.replace(own) == Some(own) {
            return;
        }
        // SAFETY: the set is plain data of the size given, `own` lies within it, and a thread's id is valid for
        // as long as its handle is not joined.
        unsafe {
            let (mut allowed, size) = (std::mem::zeroed(), size_of::<libc::cpu_set_t>());
            if libc::sched_getaffinity(0, size, &mut allowed) == 0 && workers.len() < libc::CPU_COUNT(&allowed) as usize
            {
                libc::CPU_CLR(own, &mut allowed);
                for worker in workers {
                    libc::pthread_setaffinity_np(worker.as_pthread_t() as libc::pthread_t, size, &allowed);
                }
            }
        }
    }

    #[cfg(not(target_os = "linux"))]
    pub fn avoid_caller(&mut self, _workers: &[JoinHandle<()>]) {}
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use std::sync::mpsc;
    use std::thread;

    use super::*;

    fn allowed_processors() -> usize {
        // SAFETY: the set is plain data of the size given.
        unsafe {
            let mut allowed = std::mem::zeroed();
            assert_eq!(libc::sched_getaffinity(0, size_of::<libc::cpu_set_t>(), &mut allowed), 0);
            libc::CPU_COUNT(&allowed) as usize
        }
    }

    #[test]
    fn a_worker_loses_one_processor_unless_it_is_the_only_one_and_the_caller_none() {
        let all = allowed_processors();
        let ((go, wait), (tell, told)) = (mpsc::channel(), mpsc::channel());
        let worker = [thread::spawn(move || wait.recv().map(|()| tell.send(allowed_processors()).unwrap()).unwrap())];
        Placement::default().avoid_caller(&worker);
        go.send(()).unwrap();
        assert_eq!((told.recv().unwrap(), allowed_processors()), (all.max(2) - 1, all));
    }
}
