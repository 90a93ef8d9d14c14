//! Every macro, among names and lints that would trip a careless expansion. The suite builds this
//! in each edition, with the dependency renamed to `automata` and re-exported by `facade`.

#![no_implicit_prelude]
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, missing_debug_implementations, unreachable_pub, unused_qualifications, unused_results, trivial_casts)]
#![deny(rust_2018_idioms, single_use_lifetimes, clippy::all, clippy::pedantic)]

/// Takes the place of everything that an expansion might rely on.
macro_rules! shadow {
    ($($name:ident)*) => { $(#[allow(dead_code, non_camel_case_types)] struct $name;)* };
}
shadow!(None Some Option Ok Err Result Clone Copy Debug Fields str u8 u32 usize bool);
mod core {}
mod kleene {}
#[allow(unused_macros)]
macro_rules! concat { () => {}; }

::automata::define! {
    /// Some digits.
    pub DIGITS = "[0-9]+";
    UNUSED = file("pattern.regex",);
    #[cfg(any(unix, not(unix)))]
    SIGNED = repeat("-", 0..=1,) + DIGITS;
}

macro_rules! use_everything {
    ($($root:ident)::+, $kind:tt) => { use_everything!($($root)::+, $kind, $) };
    ($($root:ident)::+, $kind:tt, $d:tt) => {{
        use ::$($root)::+ as root;
        macro_rules! with {
            ($d pattern:$kind, $d word:$kind, $d count:$kind, $d text:expr, $d visible:vis $d name:ident) => {{
                root::define! { $d visible $d name = $d pattern + literal($d word,); }
                root::lexer! { #[derive(::core::fmt::Debug)] $d visible enum Token { Some = $d pattern, None = $d word, _ = " ", } }
                root::bytes::lexer! {
                    $d visible enum Byte<'a> {
                        Ok(&'a [::core::primitive::u8]) = $d name,
                        Err(::core::primitive::u8) = "[0-9]",
                        Lexer = $d word => |lexer| { lexer.bump($d count); ::core::option::Option::Some(()) },
                        Fields { value: ::core::primitive::u8 => root::hex, groups: ::core::option::Option<&'a [::core::primitive::u8]> }
                            = "#" + group(value, DIGITS) + "(?<groups>!)?",
                        End,
                    },
                    anchors = text, overlap = deny,
                }
                root::record! {
                    #[derive(::core::fmt::Debug)]
                    $d visible struct Record<'h> { text: &'h ::core::primitive::str, count: ::core::option::Option<::core::primitive::u8>, }
                        = group(text, flags("i", $d pattern,),) + repeat(group(count, DIGITS), ..=1), max_states = 100;
                }
                root::bytes::record! { $d visible struct Owned { digit: ::core::primitive::u8 } = $d name + "(?<digit>.)"; }
                root::assert_equivalent!($d pattern, "a+",);
                root::assert_not_equivalent!($d pattern, $d name,);
                root::assert_subset!(repeat($d pattern, $d count), $d pattern,);
                root::assert_disjoint!($d pattern, SIGNED, max_states = 100,);
                root::assert_empty!($d pattern & DIGITS,);
                root::assert_finite!($d word,);
                root::assert_accepts!($d pattern, "a", "aa",);
                root::assert_rejects!($d pattern, $d word,);
                root::assert_kleene!(automaton { start p; accept q,; p => q: $d pattern; }, "aa*",);
                root::assert_same_matches!($d pattern, "aa*",);
                let texts = [root::to_regex!($d pattern,), root::to_grammar!($d name,), root::to_dot!(file("pattern.regex"),)];
                let lengths = [root::min_len!($d pattern,), root::max_len!($d name,)];
                [
                    root::dfa!($d pattern,).matches($d text),
                    root::bytes::dfa!($d pattern, max_states = $d count,).matches(b"a"),
                    root::regex!($d pattern,).is_match($d text),
                    root::bytes::regex!($d name,).is_match(b"aab"),
                    root::captures!("(?<all>.)(?<Rest>.)?" + $d pattern, $d text,).is_some_and(|found| found.all == "a"),
                    root::bytes::captures!($d pattern, b"a",).is_some(),
                    root::regex_set![$d pattern, $d name, DIGITS,].matches($d text).matched(0),
                    root::regex_list![$d pattern, lines("pattern.regex",),][0].is_match($d text),
                    {
                        let mut bytes = <Byte<'_> as root::Lex<'_, _>>::stream([0; 8]);
                        bytes.feed(b"#10!") == 4 && ::core::matches!(
                            bytes.next(),
                            ::core::option::Option::Some((::core::result::Result::Ok(Byte::Fields { value: 16, groups: ::core::option::Option::Some(b"!") }), _))
                        )
                    },
                    root::bytes::regex_set![$d word, max_states = $d count,].is_match(b"b"),
                    root::switch!($d text, $d word => false, "(?<First>.)(?<unused>x)?" + $d pattern => First == "a", _ => { false }),
                    root::bytes::switch!(b"ab", $d name => true, !$d name => false, max_states = 100,),
                    Record::parse($d text).is_ok_and(|record| record.text == "aa" && record.count.is_none()),
                    ::core::iter::Iterator::all(&mut Owned::find_iter(b"ab7"), |found| found.is_ok_and(|record| record.digit == 7)),
                    ::core::iter::Iterator::count(Token::lex("a b")) == 2,
                    ::core::iter::Iterator::all(&mut Byte::lex_partial(b"ab7b"), |(token, _)| match token {
                        ::core::result::Result::Ok(Byte::Ok(text)) => text == b"ab",
                        ::core::result::Result::Ok(Byte::Err(digit)) => digit == 7,
                        other => ::core::matches!(other.unwrap_or(Byte::End), Byte::Lexer),
                    }),
                    texts[0] == "a+" && lengths[0].is_some() && lengths[1].is_none(),
                    root::examples!($d pattern, $d count,).len() == 3,
                    root::pumping_length!($d pattern,) == 2 && root::pump!($d pattern, "aa",).1 == "a",
                ]
            }};
        }
        with!("a+", "b", 3, "aa", WORD)
    }};
}

/// A fragment is one operand, whatever operators are inside it.
macro_rules! then_c {
    ($language:expr) => { ::automata::assert_equivalent!($language + "c", "ac|bc"); };
}
then_c!("a" | "b");
then_c!(::core::concat!("a|", 'b'));

fn literals() -> [::core::primitive::bool; 19] {
    use_everything!(automata, literal)
}

fn expressions() -> [::core::primitive::bool; 19] {
    use_everything!(facade::inner, expr)
}

fn trees() -> [::core::primitive::bool; 19] {
    use_everything!(automata, tt)
}

#[forbid(non_local_definitions)]
fn main() {
    ::automata::define! { pub IN_A_FUNCTION = "a"; }
    ::automata::assert_finite!(IN_A_FUNCTION);
    ::std::assert_eq!([literals(), expressions(), trees()], [[true; 19]; 3]);
}
