//! Lets kmpcheck call a Rust search. Put your own in place of `search`.
//!
//!     rustc -O --crate-type cdylib search.rs
//!     kmpcheck verify ./libsearch.so --symbol rust_index --shape index

fn search(text: &[u8], pattern: &[u8]) -> Option<usize> {
    if pattern.is_empty() {
        return Some(0);
    }
    text.windows(pattern.len()).position(|window| window == pattern)
}

/// # Safety
/// Each pointer is valid for its length. kmpcheck never passes a null one.
#[no_mangle]
pub unsafe extern "C" fn rust_index(text: *const u8, n: usize, pattern: *const u8, m: usize) -> isize {
    use std::slice::from_raw_parts;
    search(from_raw_parts(text, n), from_raw_parts(pattern, m)).map_or(-1, |at| at as isize)
}
