//! The system's allocator, asking Linux to back large blocks with huge pages. With millions of
//! generators, faults and address translation on small pages take a fifth of the time.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};

pub(crate) struct HugePages;

/// A block of this size holds a whole huge page wherever it starts.
const LARGE: usize = 4 << 20;

fn advise(block: *mut u8, size: usize) -> *mut u8 {
    if size >= LARGE && !block.is_null() {
        // SAFETY: the advice changes no content, so it may reach beyond the block. It has to cover
        // the allocator's padding too: `realloc` can only copy a mapping that advice has split.
        unsafe {
            let before = block.addr() % libc::sysconf(libc::_SC_PAGESIZE) as usize;
            libc::madvise(
                block.wrapping_sub(before).cast(),
                before + size + 16,
                libc::MADV_HUGEPAGE,
            );
        }
    }
    block
}

// SAFETY: every call is passed on to `System` unchanged.
unsafe impl GlobalAlloc for HugePages {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are those that `System` asks for.
        advise(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        advise(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as above.
        advise(unsafe { System.realloc(block, layout, size) }, size)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { System.dealloc(block, layout) }
    }
}
