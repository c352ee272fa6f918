//! The memchr crate, as an Engine of engine.h for each direction.
use memchr::memmem::{find, rfind, Finder, FinderRev};
use std::slice::from_raw_parts;

#[repr(C)]
pub struct Engine<F> {
    prepare: unsafe extern "C" fn(*mut u8, *const u8, usize) -> *mut F,
    release: unsafe extern "C" fn(*mut F),
    all: unsafe extern "C" fn(*mut F, *const u8, usize) -> u64,
    count: Option<unsafe extern "C" fn(*mut F, *const u8, usize) -> u64>,
    once: unsafe extern "C" fn(*mut u8, *const u8, usize, *const u8, usize) -> usize,
}

type Forward = Finder<'static>;
type Backward = FinderRev<'static>;

fn with_match(answer: u64, offset: usize) -> u64 {
    answer.wrapping_add(((offset as u64) << 32) + 1)
}

unsafe extern "C" fn prepare(_: *mut u8, p: *const u8, m: usize) -> *mut Forward {
    Box::into_raw(Box::new(Finder::new(from_raw_parts(p, m))))
}

unsafe extern "C" fn prepare_backward(_: *mut u8, p: *const u8, m: usize) -> *mut Backward {
    Box::into_raw(Box::new(FinderRev::new(from_raw_parts(p, m))))
}

unsafe extern "C" fn release<F>(finder: *mut F) {
    drop(Box::from_raw(finder));
}

// The crate's own iterators leave out matches that overlap.
unsafe extern "C" fn all(finder: *mut Forward, t: *const u8, n: usize) -> u64 {
    let text = from_raw_parts(t, n);
    let (mut answer, mut from) = (0u64, 0);
    while let Some(at) = (*finder).find(&text[from..]) {
        answer = with_match(answer, from + at);
        from += at + 1;
    }
    answer
}

unsafe extern "C" fn all_backward(finder: *mut Backward, t: *const u8, mut n: usize) -> u64 {
    let mut answer = 0;
    while let Some(at) = (*finder).rfind(from_raw_parts(t, n)) {
        answer = with_match(answer, at);
        n = at + (*finder).needle().len() - 1;
    }
    answer
}

unsafe extern "C" fn first(_: *mut u8, t: *const u8, n: usize, p: *const u8, m: usize) -> usize {
    find(from_raw_parts(t, n), from_raw_parts(p, m)).unwrap_or(usize::MAX)
}

unsafe extern "C" fn last(_: *mut u8, t: *const u8, n: usize, p: *const u8, m: usize) -> usize {
    rfind(from_raw_parts(t, n), from_raw_parts(p, m)).unwrap_or(usize::MAX)
}

#[export_name = "engine"]
pub static FORWARD: Engine<Forward> = Engine {
    prepare,
    release,
    all,
    count: None,
    once: first,
};

#[export_name = "backward"]
pub static BACKWARD: Engine<Backward> = Engine {
    prepare: prepare_backward,
    release,
    all: all_backward,
    count: None,
    once: last,
};
