//! No matcher allocates.

use kleene::{dfa, regex};
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::hint::black_box;

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

struct Counting;

// SAFETY: every call goes straight to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller's promises are passed on.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller's promises are passed on.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn allocations_in(work: impl FnOnce() -> usize) -> usize {
    let before = ALLOCATIONS.get();
    assert!(black_box(work()) > 0);
    ALLOCATIONS.get() - before
}

#[test]
fn matching_allocates_nothing() {
    kleene::lexer! { enum Token { Word = r"\w+", _ = "[ =]" } }
    let text = &"größe=10 key=value ".repeat(1000);
    let engines = [
        regex!(r"(\w+)=(\S*)"),
        regex!(r"(\w+)=(\S*)", max_states = 0),
        regex!(r"(.{0,200})=(\S*)"),
        regex!(r"(\w+)\b.{20,30}e"),
        regex!(r"(?<==.*)(\w+)(?=.*=)"),
        regex!(r"(?<!\w)(\w+)(?==)", max_states = 0),
    ];
    for pair in engines {
        let search = || {
            let groups = pair
                .captures_iter(text)
                .map(|groups| groups.iter().flatten().count())
                .sum::<usize>();
            groups
                + usize::from(pair.is_match(text))
                + pair.find_iter(text).count()
                + pair.split(text).count()
        };
        assert_eq!(allocations_in(search), 0, "{pair}");
        let stream = || {
            let mut stream = pair.stream([0; 1024]);
            let mut count =
                |chunk| stream.feed(chunk) + std::iter::from_fn(|| stream.next().map(drop)).count();
            text.as_bytes().chunks(100).map(&mut count).sum()
        };
        assert_eq!(allocations_in(stream), 0, "{pair}");
        assert!(
            allocations_in(|| pair.replace(text, "").len()) > 0,
            "the count must see allocations"
        );
    }
    kleene::record! { struct Pair<'h> { key: &'h str, value: u8 } = r"(?<key>\w+)=(?<value>\d+)"; }
    let kinds = kleene::regex_set![r"\d", "key.{0,99}size", r"\w.{30}="];
    assert_eq!(allocations_in(|| kinds.matches(text).iter().count()), 0);
    assert_eq!(allocations_in(|| kleene::switch!(text, "(?<all>.*)" => all.len(), _ => 0)), 0);
    let weight = |pair: Pair| pair.key.len() + usize::from(pair.value);
    assert_eq!(allocations_in(|| Pair::find_iter(text).flatten().map(weight).sum()), 0);
    assert_eq!(allocations_in(|| kleene::captures!(r"(?<key>\w+)=", text).unwrap().key.len()), 0);
    assert_eq!(
        allocations_in(|| usize::from(dfa!(r"[\w =]*").matches(text)) + Token::lex(text).count()),
        0
    );
}
