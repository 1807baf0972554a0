//! A failed allocation, in Rust or in GMP, ends the command with status 3 and a message.
//!
//! With glibc, large blocks also get huge pages.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::ffi::c_void;
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};

use gmp_mpfr_sys::gmp;

#[global_allocator]
static ALLOCATOR: Checked = Checked;

/// The allocator that never returns null.
struct Checked;

// SAFETY: each method passes its arguments to a sound allocator, and returns what that gave or does not return.
unsafe impl GlobalAlloc for Checked {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller meets the same contract.
        checked(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller meets the same contract.
        checked(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller meets the same contract, and the block came from that allocator.
        checked(unsafe { System.realloc(block, layout, size) }, size)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller meets the same contract, and the block came from that allocator.
        unsafe { System.dealloc(block, layout) }
    }
}

/// Makes GMP and MPFR allocate as Rust does. It must run before any number exists.
pub fn install() {
    // SAFETY: no other thread runs yet, and GMP holds no block of its own allocator.
    unsafe { gmp::set_memory_functions(Some(allocate), Some(reallocate), Some(free)) }
    pages::tune();
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod pages {
    use std::cell::Cell;

    /// Blocks below this size come from the heap and are reused, which spares their pages a fault each time. Larger ones
    /// go back to the system at once, which keeps the peak low.
    const KEPT_BYTES: usize = 16 << 20;

    /// A run that asks for a block of this size is long enough to gain from huge pages.
    const LARGE_BYTES: usize = 128 << 10;

    /// Smaller blocks are frequent, and each advice stops the page faults of all threads. So they get none if the last
    /// one of their thread was nearby.
    const RARE_BYTES: usize = 2 << 20;

    thread_local!(static LAST_ADVISED: Cell<usize> = const { Cell::new(0) });

    /// The heap grows in large steps, since a huge page can only go where nothing has been touched yet.
    pub fn tune() {
        for (setting, blocks) in [(libc::M_MMAP_THRESHOLD, 1), (libc::M_TOP_PAD, 1), (libc::M_TRIM_THRESHOLD, 3)] {
            // SAFETY: these settings take any size, and no other thread allocates yet.
            unsafe { libc::mallopt(setting, (blocks * KEPT_BYTES) as i32) };
        }
    }

    /// Asks for huge pages for a large block, and for the part of the heap that follows it. F4 reads its tables at random,
    /// and loses a quarter of its time with small pages.
    #[inline]
    pub fn advise(block: *mut u8, size: usize) {
        if size >= RARE_BYTES || size >= LARGE_BYTES && block.addr().abs_diff(LAST_ADVISED.get()) > KEPT_BYTES / 2 {
            LAST_ADVISED.set(block.addr());
            // SAFETY: this only reads a setting. On Arm, a page may have 4, 16 or 64 KiB.
            let page_bytes = unsafe { libc::sysconf(libc::_SC_PAGESIZE) } as usize;
            let (offset, ahead) = (block.addr() % page_bytes, if size < KEPT_BYTES { KEPT_BYTES } else { 0 });
            // SAFETY: this advice changes no content and no right of access. It may fail, and skips what is not mapped.
            unsafe { libc::madvise(block.wrapping_sub(offset).cast(), offset + size + ahead, libc::MADV_HUGEPAGE) };
        }
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
mod pages {
    pub fn tune() {}

    pub fn advise(_: *mut u8, _: usize) {}
}

/// GMP needs the alignment of a word, and passes the size of a block when it gives that back.
fn layout(size: usize) -> Layout {
    Layout::from_size_align(size.max(1), align_of::<u64>()).unwrap_or_else(|_| out_of_memory(size))
}

extern "C" fn allocate(size: usize) -> *mut c_void {
    // SAFETY: the layout is not empty.
    unsafe { ALLOCATOR.alloc(layout(size)).cast() }
}

unsafe extern "C" fn reallocate(block: *mut c_void, old_size: usize, size: usize) -> *mut c_void {
    // SAFETY: GMP got the block from these functions with `old_size`, and the new size is that of a valid layout.
    unsafe { ALLOCATOR.realloc(block.cast(), layout(old_size), layout(size).size()).cast() }
}

unsafe extern "C" fn free(block: *mut c_void, size: usize) {
    // SAFETY: GMP got the block from these functions with this size.
    unsafe { ALLOCATOR.dealloc(block.cast(), layout(size)) }
}

#[inline]
fn checked(block: *mut u8, size: usize) -> *mut u8 {
    if block.is_null() {
        out_of_memory(size)
    }
    pages::advise(block, size);
    block
}

/// Allocates nothing, and runs no exit handler, since other threads are still at work.
#[cold]
fn out_of_memory(size: usize) -> ! {
    static REPORTED: AtomicBool = AtomicBool::new(false);
    if REPORTED.swap(true, Ordering::Relaxed) {
        // The thread that failed first is given the time to say so.
        std::thread::sleep(std::time::Duration::from_secs(1));
    } else {
        let _ = writeln!(std::io::stderr(), "error: out of memory: a block of {size} bytes could not be allocated");
        zeroset::cli::abandon_output();
    }
    signal_hook::low_level::exit(3)
}
