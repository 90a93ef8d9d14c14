//! The traits that users expect, and what `Debug` shows.

use kleene::*;
use static_assertions::assert_impl_all;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::iter::FusedIterator;
use std::panic::{RefUnwindSafe, UnwindSafe};

lexer! { enum Token { A = "a" } }

macro_rules! all_have {
    ($($type:ty),* => $traits:tt) => { $(all_have!(@one $type, $traits);)* };
    (@one $type:ty, [$($more:path),*]) => { assert_impl_all!($type: Clone, Debug, Send, Sync, Unpin, UnwindSafe, RefUnwindSafe $(, $more)*); };
}

all_have!(Dfa, bytes::Dfa, Run, NoExpand<'static>, bytes::NoExpand<'static> => [Copy]);
all_have!(Regex, Regex<20>, bytes::Regex => [Copy, Display]);
all_have!(RegexSet, RegexSet<20>, bytes::RegexSet => [Copy]);
all_have!(SetMatches => [Eq, Hash, IntoIterator]);
all_have!(SetMatchesIter<'static>, SetMatchesIntoIter => [FusedIterator, DoubleEndedIterator]);
all_have!(ParseError => [Eq, Hash, std::error::Error]);
all_have!(Status => [Copy, Eq, Hash]);
all_have!(LexError => [Copy, Eq, Hash, Default, std::error::Error]);
all_have!(Match<'static>, bytes::Match<'static> => [Copy, Eq, Into<std::ops::Range<usize>>]);
all_have!(Captures<'static>, bytes::Captures<'static> => []);
all_have!(CaptureNames<'static>, SubCaptureMatches<'static, 'static> => [FusedIterator, ExactSizeIterator]);
all_have!(
    Matches<'static, 'static>, CaptureMatches<'static, 'static>, Split<'static, 'static>, SplitN<'static, 'static>,
    bytes::Matches<'static, 'static>, Lexer<'static, Token> => [FusedIterator]
);

#[test]
fn a_trait_may_give_a_dfa_the_method_that_it_lacks() {
    trait IsMatch {
        fn is_match(&self, text: &str) -> bool;
    }
    impl IsMatch for Dfa {
        fn is_match(&self, text: &str) -> bool {
            self.matches(text)
        }
    }
    assert!(dfa!("a").is_match("a"));
}

#[test]
fn debug_is_readable() {
    let (pair, bytes) = (regex!("(?<key>a)=(b)?"), bytes::regex!(br"\xFF"));
    let shown: [(&dyn Debug, &str); 11] = [
        (&dfa!("a").start(), "Run { status: Incomplete, .. }"),
        (&pair, r#"Regex("(?<key>a)=(b)?")"#),
        (&pair.find("a=").unwrap(), r#"Match { start: 0, end: 2, string: "a=" }"#),
        (&bytes.find(b"\xFF").unwrap(), r#"Match { start: 0, end: 1, bytes: b"\xff" }"#),
        (&pair.captures("a=").unwrap(), r#"{0: 0..2/"a=", 1/"key": 0..1/"a", 2: None}"#),
        (&pair.split("a=b"), r#"Split { unsearched: "a=b", .. }"#),
        (&captures!("(?<key>a)", "a").unwrap(), r#"Fields { key: "a" }"#),
        (&captures!("a", "a").unwrap(), "Fields"),
        (&regex_set!["a", "b"], r#"RegexSet(["a", "b"])"#),
        (&regex_set!["a", "b"].matches("b"), "SetMatches{1}"),
        (&Token::lex("aa"), r#"Lexer { at: 0, unread: "aa" }"#),
    ];
    for (value, expected) in shown {
        assert_eq!(format!("{value:?}"), expected);
    }
    assert_eq!(
        format!("{:?}", dfa!("a")),
        format!("Dfa {{ states: 2, table_bytes: {} }}", dfa!("a").table_bytes())
    );
}
