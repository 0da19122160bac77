//! Puts off an interruption while temporary files exist, or while a program is watched.

use std::sync::atomic::{AtomicI32, Ordering};
use std::{mem, ptr};

use libc::{SIG_IGN, SIGHUP, SIGINT, SIGQUIT, SIGTERM, c_int, sighandler_t};

/// The signal that arrived, or 0.
static PENDING: AtomicI32 = AtomicI32::new(0);

/// Runs `work`, which must be brief. A signal to stop takes effect once it has returned, and so
/// has removed its temporary files.
pub(crate) fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    let result = catching_signals(work);
    if let Some(signal) = take_signal() {
        // SAFETY: raising a signal has no preconditions.
        unsafe { libc::raise(signal) };
    }
    result
}

/// The signal to stop that has been caught, if one has since the last call.
pub(crate) fn take_signal() -> Option<c_int> {
    Some(PENDING.swap(0, Ordering::SeqCst)).filter(|&signal| signal != 0)
}

/// Runs `work`, during which a signal to stop is only kept for [`take_signal`].
pub(crate) fn catching_signals<T>(work: impl FnOnce() -> T) -> T {
    // An ignored signal, as under `nohup`, stays ignored here and in the linker.
    let signals = [SIGHUP, SIGINT, SIGQUIT, SIGTERM];
    let signals: Vec<c_int> = signals
        .into_iter()
        .filter(|&signal| !is_ignored(signal))
        .collect();
    let handle_all = |handler| {
        for &signal in &signals {
            // SAFETY: the handler is the default one or `remember`, which only stores an atomic.
            unsafe { libc::signal(signal, handler) };
        }
    };
    handle_all(remember as extern "C" fn(c_int) as sighandler_t);
    let result = work();
    handle_all(libc::SIG_DFL);
    result
}

extern "C" fn remember(signal: c_int) {
    PENDING.store(signal, Ordering::SeqCst);
}

fn is_ignored(signal: c_int) -> bool {
    // SAFETY: zeroes are a valid `sigaction`, and with no new action the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut action);
        action.sa_sigaction == SIG_IGN
    }
}
