//! As much of Hyperscan as the rows need. What it allocates lasts as long as the benchmark.

use crate::model::{Model, Workload};
use std::ffi::{CString, c_char, c_void};
use std::ptr::{null, null_mut};

type Handle = *mut c_void;
type OnMatch = extern "C" fn(id: u32, from: u64, to: u64, flags: u32, count: &mut usize) -> i32;

const CASELESS: u32 = 1;
const UNICODE: u32 = 32 | 64;
const REPORT_STARTS: u32 = 256;
const BLOCK_MODE: u32 = 1;
const STREAM_MODE: u32 = 2;
/// The starts of matches are kept in two bytes, which is the quickest.
const NEAR_STARTS: u32 = 1 << 26;

#[link(name = "hs")]
unsafe extern "C" {
    fn hs_compile(
        pattern: *const c_char,
        flags: u32,
        mode: u32,
        platform: *const c_void,
        database: &mut Handle,
        error: &mut Handle,
    ) -> i32;
    fn hs_alloc_scratch(database: Handle, scratch: &mut Handle) -> i32;
    fn hs_scan(
        database: Handle,
        text: *const u8,
        len: u32,
        flags: u32,
        scratch: Handle,
        on_match: OnMatch,
        count: &mut usize,
    ) -> i32;
    fn hs_open_stream(database: Handle, flags: u32, stream: &mut Handle) -> i32;
    fn hs_scan_stream(
        stream: Handle,
        text: *const u8,
        len: u32,
        flags: u32,
        scratch: Handle,
        on_match: OnMatch,
        count: &mut usize,
    ) -> i32;
    fn hs_close_stream(
        stream: Handle,
        scratch: Handle,
        on_match: OnMatch,
        count: &mut usize,
    ) -> i32;
}

pub struct Database {
    database: Handle,
    scratch: Handle,
}

impl Database {
    /// `None` if Hyperscan refuses the pattern.
    pub fn new(pattern: &str, unicode: bool, ignore_case: bool, model: Model) -> Option<Self> {
        let flags = (UNICODE * u32::from(unicode))
            | (CASELESS * u32::from(ignore_case))
            | (REPORT_STARTS * u32::from(model == Model::CountSpans));
        Self::compile(pattern, flags, BLOCK_MODE)
    }

    /// It reports every end of a match, with the leftmost start. `None` if Hyperscan refuses the pattern.
    pub fn for_streams(pattern: &str) -> Option<Self> {
        Self::compile(pattern, UNICODE | REPORT_STARTS, STREAM_MODE | NEAR_STARTS)
    }

    fn compile(pattern: &str, flags: u32, mode: u32) -> Option<Self> {
        let (pattern, [mut database, mut scratch, mut error]) =
            (CString::new(pattern).ok()?, [null_mut(); 3]);
        // SAFETY: the pattern ends in NUL, and the database is used only if it was made.
        let is_made = unsafe {
            hs_compile(pattern.as_ptr(), flags, mode, null(), &mut database, &mut error) == 0
                && hs_alloc_scratch(database, &mut scratch) == 0
        };
        is_made.then_some(Self { database, scratch })
    }

    pub fn count_in_pieces<'a>(&self, pieces: impl Iterator<Item = &'a [u8]>) -> usize {
        let (mut stream, mut count, on_match) = (null_mut(), 0, tally::<false, 0>);
        // SAFETY: the stream is used only if it was opened, and no other scan is using the scratch.
        unsafe {
            assert_eq!(hs_open_stream(self.database, 0, &mut stream), 0);
            for piece in pieces {
                hs_scan_stream(
                    stream,
                    piece.as_ptr(),
                    piece.len() as u32,
                    0,
                    self.scratch,
                    on_match,
                    &mut count,
                );
            }
            hs_close_stream(stream, self.scratch, on_match, &mut count);
        }
        count
    }

    pub fn count(&self, work: &Workload) -> usize {
        let on_match: OnMatch = match work.model {
            Model::CountSpans => tally::<true, 0>,
            Model::Grep => tally::<false, 1>,
            Model::Count | Model::CountCaptures | Model::GrepCaptures => tally::<false, 0>,
        };
        work.sum(|text| {
            let mut count = 0;
            // SAFETY: both handles are live, and no other scan is using the scratch.
            unsafe {
                hs_scan(
                    self.database,
                    text.as_ptr(),
                    text.len() as u32,
                    0,
                    self.scratch,
                    on_match,
                    &mut count,
                )
            };
            count
        })
    }
}

extern "C" fn tally<const SPANS: bool, const STOPS: i32>(
    _: u32,
    from: u64,
    to: u64,
    _: u32,
    count: &mut usize,
) -> i32 {
    *count += if SPANS { (to - from) as usize } else { 1 };
    STOPS
}
