//! The searches of English text, as a WebAssembly module for `time.mjs`. `ENGINE` picks what runs them
//! at build time, and nothing of the others is linked.

#[allow(dead_code)]
#[path = "../src/search_rows.rs"]
mod search_rows;

const OURS: &[kleene::Regex] = search_rows::MAIN[0].1;
const PATTERNS: [&str; OURS.len()] = {
    let (mut patterns, mut nth) = ([""; OURS.len()], 0);
    while nth < OURS.len() {
        patterns[nth] = OURS[nth].as_str();
        nth += 1;
    }
    patterns
};

/// Adds up the lengths of the matches in a text.
type Search = Box<dyn Fn(&str) -> usize>;

macro_rules! search {
    ($regex:expr) => {{
        let regex = $regex;
        Box::new(move |text| regex.find_iter(text).map(|found| found.len()).sum())
    }};
}

const COMPILE: fn(usize) -> Search = match option_env!("ENGINE") {
    None => |nth| search!(OURS[nth]),
    Some(name) => match name.as_bytes() {
        b"regex" => |nth| search!(regex::Regex::new(PATTERNS[nth]).expect("a valid pattern")),
        b"regex-lite" => {
            |nth| search!(regex_lite::Regex::new(PATTERNS[nth]).expect("a valid pattern"))
        }
        _ => panic!("there is no such engine"),
    },
};

#[unsafe(no_mangle)]
extern "C" fn allocate(len: usize) -> *mut u8 {
    vec![0; len].leak().as_mut_ptr()
}

#[unsafe(no_mangle)]
extern "C" fn compile(nth: usize) -> Option<Box<Search>> {
    (nth < PATTERNS.len()).then(|| Box::new(COMPILE(nth)))
}

/// # Safety
///
/// `text` is what `allocate` gave for `len`, and now holds UTF-8.
#[unsafe(no_mangle)]
unsafe extern "C" fn run(search: &Search, text: *const u8, len: usize) -> usize {
    // SAFETY: as the caller promises.
    search(unsafe { str::from_utf8_unchecked(std::slice::from_raw_parts(text, len)) })
}
