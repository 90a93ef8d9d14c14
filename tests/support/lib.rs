//! What the tests and the fuzzers share. As a crate of its own, it has every loop of the runtime
//! compiled once for all of them.

pub mod answers;
pub mod cpu;
pub mod everyday;
pub mod language;
pub mod load;
pub mod oracle;
pub mod random;
pub mod samples;
pub mod shape;
pub mod streams;

use std::path::PathBuf;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

/// A file or folder of the corpus.
pub fn corpus(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("KLEENE_CORPUS").expect("KLEENE_CORPUS names the corpus"))
        .join(name)
}

/// Every string of `letters` up to `max_len`, shortest first.
pub fn all_strings(letters: &str, max_len: usize) -> Vec<String> {
    let longer = |words: &Vec<String>| {
        Some(
            words
                .iter()
                .flat_map(|word| letters.chars().map(move |c| format!("{word}{c}")))
                .collect(),
        )
    };
    std::iter::successors(Some(vec![String::new()]), longer).take(max_len + 1).flatten().collect()
}

/// Runs `work`, which takes a second or so if it is linear and hours if it is quadratic. It
/// fails where it would otherwise hang.
pub fn in_linear_time(work: impl FnOnce() + Send + 'static) {
    watch(2 << 20, work);
}

/// [`in_linear_time`], on a stack that recursion on the input would overflow.
pub fn in_linear_time_and_fixed_stack(work: impl FnOnce() + Send + 'static) {
    watch(64 << 10, work);
}

fn watch(stack: usize, work: impl FnOnce() + Send + 'static) {
    let (alive, ended) = channel::<()>();
    let thread = std::thread::Builder::new().stack_size(stack).spawn(move || {
        let _alive = alive;
        work();
    });
    let is_stuck = ended.recv_timeout(Duration::from_secs(90)) == Err(RecvTimeoutError::Timeout);
    assert!(!is_stuck, "this is far from done, so it is not linear");
    thread.unwrap().join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
}
