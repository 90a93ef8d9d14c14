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
        let (pattern, [mut database, mut scratch, mut error]) =
            (CString::new(pattern).ok()?, [null_mut(); 3]);
        // SAFETY: the pattern ends in NUL, and the database is used only if it was made.
        let is_made = unsafe {
            hs_compile(pattern.as_ptr(), flags, BLOCK_MODE, null(), &mut database, &mut error) == 0
                && hs_alloc_scratch(database, &mut scratch) == 0
        };
        is_made.then_some(Self { database, scratch })
    }

    pub fn count(&self, work: &Workload) -> usize {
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
