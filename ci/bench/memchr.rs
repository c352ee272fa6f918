//! The memchr crate, as the Engine of engine.h.
use memchr::memmem::{find, Finder};
use std::slice::from_raw_parts;

type Prepared = *mut Finder<'static>;

#[repr(C)]
pub struct Engine {
    prepare: unsafe extern "C" fn(*mut u8, *const u8, usize) -> Prepared,
    release: unsafe extern "C" fn(Prepared),
    all: unsafe extern "C" fn(Prepared, *const u8, usize) -> u64,
    count: Option<unsafe extern "C" fn(Prepared, *const u8, usize) -> u64>,
    once: unsafe extern "C" fn(*mut u8, *const u8, usize, *const u8, usize) -> usize,
}

unsafe extern "C" fn prepare(_: *mut u8, p: *const u8, m: usize) -> Prepared {
    Box::into_raw(Box::new(Finder::new(from_raw_parts(p, m))))
}

unsafe extern "C" fn release(finder: Prepared) {
    drop(Box::from_raw(finder));
}

// The crate's own iterator leaves out matches that overlap.
unsafe extern "C" fn all(finder: Prepared, t: *const u8, n: usize) -> u64 {
    let text = from_raw_parts(t, n);
    let (mut answer, mut from) = (0u64, 0);
    while let Some(at) = (*finder).find(&text[from..]) {
        answer = answer.wrapping_add((((from + at) as u64) << 32) + 1);
        from += at + 1;
    }
    answer
}

unsafe extern "C" fn once(_: *mut u8, t: *const u8, n: usize, p: *const u8, m: usize) -> usize {
    find(from_raw_parts(t, n), from_raw_parts(p, m)).unwrap_or(usize::MAX)
}

#[export_name = "engine"]
pub static ENGINE: Engine = Engine {
    prepare,
    release,
    all,
    count: None,
    once,
};
