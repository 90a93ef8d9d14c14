//! As much of PCRE2's JIT as the rows need. What it allocates lasts as long as the benchmark.

use crate::model::{Model, Workload};
use std::ffi::c_void;
use std::ptr::null_mut;

type Handle = *mut c_void;

const CASELESS: u32 = 8;
const UNICODE: u32 = 0x2_0000 | 0x8_0000;
const COMPLETE_MATCHES: u32 = 1;
const NO_MATCH: i32 = -1;

#[link(name = "pcre2-8")]
unsafe extern "C" {
    fn pcre2_compile_8(
        pattern: *const u8,
        len: usize,
        options: u32,
        error: &mut i32,
        offset: &mut usize,
        context: Handle,
    ) -> Handle;
    fn pcre2_jit_compile_8(code: Handle, options: u32) -> i32;
    fn pcre2_jit_stack_create_8(first: usize, most: usize, context: Handle) -> Handle;
    fn pcre2_jit_stack_assign_8(context: Handle, callback: Handle, stack: Handle);
    fn pcre2_match_context_create_8(context: Handle) -> Handle;
    fn pcre2_match_data_create_from_pattern_8(code: Handle, context: Handle) -> Handle;
    fn pcre2_get_ovector_pointer_8(data: Handle) -> *const [usize; 2];
    fn pcre2_jit_match_8(
        code: Handle,
        text: *const u8,
        len: usize,
        at: usize,
        options: u32,
        data: Handle,
        context: Handle,
    ) -> i32;
}

pub struct Code {
    code: Handle,
    data: Handle,
    context: Handle,
}

impl Code {
    pub fn new(pattern: &str, unicode: bool, ignore_case: bool) -> Self {
        let options = (UNICODE * u32::from(unicode)) | (CASELESS * u32::from(ignore_case));
        // SAFETY: each handle is checked or made before it is used, and null means a default.
        unsafe {
            let code = pcre2_compile_8(
                pattern.as_ptr(),
                pattern.len(),
                options,
                &mut 0,
                &mut 0,
                null_mut(),
            );
            assert!(
                !code.is_null() && pcre2_jit_compile_8(code, COMPLETE_MATCHES) == 0,
                "PCRE2 refuses {pattern}"
            );
            let context = pcre2_match_context_create_8(null_mut());
            pcre2_jit_stack_assign_8(
                context,
                null_mut(),
                pcre2_jit_stack_create_8(32 << 10, 10 << 20, null_mut()),
            );
            Self { code, data: pcre2_match_data_create_from_pattern_8(code, null_mut()), context }
        }
    }

    /// How many spans a search wrote, or else its error.
    fn search(&self, text: &str, at: usize) -> i32 {
        let Self { code, data, context } = *self;
        // SAFETY: the handles are live, and `at` is in the text.
        unsafe { pcre2_jit_match_8(code, text.as_ptr(), text.len(), at, 0, data, context) }
    }

    /// Whether it backtracks so much on this text that it gives no answer.
    pub fn gives_up_on(&self, text: &str) -> bool {
        self.search(text, 0) < NO_MATCH
    }

    /// The spans of the groups up to the last that took part.
    pub fn groups_at(&self, text: &str, at: usize) -> Option<&[[usize; 2]]> {
        let len = self.search(text, at);
        assert!(len > 0 || len == NO_MATCH, "PCRE2 failed with {len}");
        // SAFETY: a match writes as many spans as it returns.
        (len > 0).then(|| unsafe {
            std::slice::from_raw_parts(pcre2_get_ovector_pointer_8(self.data), len as usize)
        })
    }

    pub fn count(&self, work: &Workload) -> usize {
        work.sum(|text| {
            let (mut at, mut count) = (0, 0);
            while let Some(groups @ &[[start, end], ..]) = self.groups_at(text, at) {
                count += match work.model {
                    Model::Grep => return 1,
                    Model::Count => 1,
                    Model::CountSpans => end - start,
                    Model::CountCaptures | Model::GrepCaptures => {
                        groups.iter().filter(|span| span[0] != usize::MAX).count()
                    }
                };
                let next = (end + usize::from(start == end)..=text.len())
                    .find(|&at| text.is_char_boundary(at));
                let Some(next) = next else { break };
                at = next;
            }
            count
        })
    }
}
