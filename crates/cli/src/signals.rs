//! Ctrl-C and other signals end the process at once, whatever it is doing, and take the unfinished
//! output file with them. A handler does it, since a thread to wait for them would slow every start.

#[cfg(unix)]
pub(crate) use unix::{RemoveOnSignal, install};

#[cfg(unix)]
#[allow(unsafe_code)]
mod unix {
    use std::ffi::{CString, c_char, c_int};
    use std::os::unix::ffi::OsStrExt;
    use std::path::Path;
    use std::ptr;
    use std::sync::atomic::{AtomicPtr, Ordering::SeqCst};

    /// Null, or a C string that is never freed: a handler may be reading it on another thread.
    static UNFINISHED: AtomicPtr<c_char> = AtomicPtr::new(ptr::null_mut());

    extern "C" fn end(signal: c_int) {
        let path = UNFINISHED.load(SeqCst);
        // SAFETY: these calls are async-signal-safe, and both strings live for ever.
        unsafe {
            if !path.is_null() {
                libc::unlink(path);
            }
            if signal != libc::SIGINT {
                libc::signal(signal, libc::SIG_DFL);
                libc::raise(signal);
                return;
            }
            if libc::isatty(libc::STDERR_FILENO) == 1 {
                libc::write(libc::STDERR_FILENO, c"\n".as_ptr().cast(), 1);
            }
            libc::_exit(130);
        }
    }

    pub(crate) fn install() {
        let handler = end as extern "C" fn(c_int) as libc::sighandler_t;
        // SAFETY: `end` has the signature of a handler and is async-signal-safe.
        unsafe {
            for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP] {
                // What `nohup` or a shell chose to ignore stays ignored.
                if libc::signal(signal, handler) == libc::SIG_IGN {
                    libc::signal(signal, libc::SIG_IGN);
                }
            }
            // A closed pipe and a limit on file size then show as errors of `write`.
            libc::signal(libc::SIGPIPE, libc::SIG_IGN);
            libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
        }
    }

    /// While this lives, a signal removes the file.
    pub(crate) struct RemoveOnSignal;

    impl RemoveOnSignal {
        pub(crate) fn new(path: &Path) -> Self {
            let path = CString::new(path.as_os_str().as_bytes());
            UNFINISHED.store(path.map_or(ptr::null_mut(), CString::into_raw), SeqCst);
            Self
        }
    }

    impl Drop for RemoveOnSignal {
        fn drop(&mut self) {
            UNFINISHED.store(ptr::null_mut(), SeqCst);
        }
    }
}

/// Elsewhere the system ends the process, and the temporary file stays behind.
#[cfg(not(unix))]
pub(crate) fn install() {}

#[cfg(not(unix))]
pub(crate) struct RemoveOnSignal;

#[cfg(not(unix))]
impl RemoveOnSignal {
    pub(crate) fn new(_: &std::path::Path) -> Self {
        Self
    }
}
