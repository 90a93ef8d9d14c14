//! What a search benchmark counts, as rebar defines it, and the engines that can count it.

use crate::load::{self, Search};
use crate::measure::Row;
use kleene_engines::{Engine, Overrides, Target, explain};
use std::hint::black_box;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Instant;

/// The engines that `--force` names.
pub static FORCED: OnceLock<Vec<Engine>> = OnceLock::new();
/// Whether `--explain` was given.
pub static EXPLAINS: AtomicBool = AtomicBool::new(false);

#[derive(Clone, Copy, PartialEq)]
pub enum Model {
    /// The matches.
    Count,
    /// Their lengths.
    CountSpans,
    /// The groups that take part in each.
    CountCaptures,
    /// The lines that match.
    Grep,
    /// The groups of each match in each line.
    GrepCaptures,
}

/// A haystack, and its lines if the model reads those.
pub struct Workload<'h> {
    pub model: Model,
    pub parts: Vec<&'h str>,
}

impl<'h> Workload<'h> {
    pub fn new(model: Model, haystack: &'h str) -> Self {
        let by_line = matches!(model, Model::Grep | Model::GrepCaptures);
        Self { model, parts: if by_line { haystack.lines().collect() } else { vec![haystack] } }
    }

    #[inline(always)]
    pub fn sum(&self, mut count: impl FnMut(&str) -> usize) -> usize {
        self.parts.iter().map(|part| count(black_box(part))).sum()
    }

    pub fn bytes(&self) -> usize {
        self.parts.iter().map(|part| part.len()).sum()
    }
}

pub trait Counter {
    fn pattern(&self) -> &str;
    fn count(&self, work: &Workload) -> usize;
}

/// The three models that Kleene and `regex` spell alike, and `$captures` for the others.
macro_rules! counter {
    (impl $([$($generics:tt)*])? for $type:ty, $view:path, |$this:ident, $work:ident| $captures:expr) => {
        impl $(<$($generics)*>)? Counter for $type {
            fn pattern(&self) -> &str {
                self.as_str()
            }

            fn count(&self, $work: &Workload) -> usize {
                let $this = self;
                match $work.model {
                    Model::Count => $work.sum(|text| self.find_iter($view(text)).count()),
                    Model::CountSpans => $work.sum(|text| self.find_iter($view(text)).map(|found| found.len()).sum()),
                    Model::Grep => $work.sum(|text| self.is_match($view(text)).into()),
                    Model::CountCaptures | Model::GrepCaptures => $captures,
                }
            }
        }
    };
}

macro_rules! counters {
    ($($ours:ty, $theirs:ty, $view:path;)*) => {$(
        counter!(impl [const N: usize] for $ours, $view, |regex, work| work.sum(|text| {
            regex.captures_iter($view(text)).map(|groups| groups.iter().flatten().count()).sum()
        }));
        // This is `regex` at its best: it allocates nothing for a match.
        counter!(impl for $theirs, $view, |regex, work| {
            let mut groups = regex.capture_locations();
            work.sum(|text| {
                let (mut at, mut count) = (0, 0);
                while let Some(found) = regex.captures_read_at(&mut groups, $view(text), at) {
                    assert!(!found.is_empty(), "a pattern whose groups are counted reads something");
                    count += (0..groups.len()).filter_map(|group| groups.get(group)).count();
                    at = found.end();
                }
                count
            })
        });
    )*};
}

counters! {
    kleene::Regex<N>, regex::Regex, std::convert::identity;
    kleene::bytes::Regex<N>, regex::bytes::Regex, str::as_bytes;
}

/// What `--force` asks for, if it was given.
pub fn overrides() -> Option<Overrides<'static>> {
    FORCED.get().map(|forced| load::forcing(forced))
}

/// Compiles a pattern as the macro would, but now, and with any engines that are forced.
pub fn compile(pattern: &str, bytes: bool) -> Box<dyn Counter> {
    let options = load::options(bytes);
    let search =
        Search::for_target(Target::Large, pattern, &options, overrides().unwrap_or_default());
    if EXPLAINS.load(Relaxed) {
        eprintln!(
            "{pattern:.100}\n{}\n",
            explain(&search.tables, kleene::__private::VECTORS, &options)
        );
    }
    counter(search, bytes)
}

pub fn counter(search: Search, bytes: bool) -> Box<dyn Counter> {
    match (bytes, search.groups()) {
        (false, ..=16) => Box::new(search.over::<16, str>()),
        (false, _) => Box::new(search.over::<128, str>()),
        (true, ..=16) => Box::new(search.over::<16, [u8]>()),
        (true, _) => Box::new(search.over::<128, [u8]>()),
    }
}

/// The bytes that `regex` may have for its program, and for its lazy DFA. With its usual cache of 2 MiB, a
/// large pattern or a set can be hundreds of times slower.
pub const ROOM: usize = 1 << 30;

/// `regex` at its best.
pub fn peer(pattern: &str) -> regex::Regex {
    let built = regex::RegexBuilder::new(pattern).size_limit(ROOM).dfa_size_limit(ROOM).build();
    built.expect("a valid pattern")
}

pub fn byte_peer(pattern: &str) -> regex::bytes::Regex {
    let built =
        regex::bytes::RegexBuilder::new(pattern).size_limit(ROOM).dfa_size_limit(ROOM).build();
    built.expect("a valid pattern")
}

/// Kleene and `regex` on one pattern for `str`, in nanoseconds a byte.
pub fn race(name: &str, pattern: &str, work: &Workload) -> Row {
    let (ours, theirs) = (compile(pattern, false), peer(pattern));
    Row::race(name, work.bytes(), &[&|| ours.count(work), &|| theirs.count(work)])
}

/// A race on the first few bytes alone where `regex` would take many seconds over the rest.
pub fn race_in_time(name: &str, pattern: &str, work: &Workload) -> Row {
    const SLOW_NS_A_BYTE: u128 = 1500;
    let (ours, theirs) = (compile(pattern, false), peer(pattern));
    let opening = |len: usize| {
        let first = work.parts[0];
        let end = (0..=len.min(first.len())).rfind(|&at| first.is_char_boundary(at)).unwrap_or(0);
        Workload { parts: vec![&first[..end]], ..*work }
    };
    let is_slow = |sample: &Workload| {
        let begun = Instant::now();
        theirs.count(sample);
        begun.elapsed().as_nanos() > SLOW_NS_A_BYTE * sample.bytes() as u128
    };
    // The first run also fills its cache.
    let sample = [500, 10_000]
        .map(opening)
        .into_iter()
        .find(|sample| work.parts.len() == 1 && is_slow(sample) && is_slow(sample));
    let work = sample.as_ref().unwrap_or(work);
    Row::race(name, work.bytes(), &[&|| ours.count(work), &|| theirs.count(work)])
}
