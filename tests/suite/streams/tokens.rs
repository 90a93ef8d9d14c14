//! A stream's tokens, against those of the whole text. The lexer's properties cut random rules too.

use kleene::{Lex, StreamError, bytes, lexer};
use kleene_testing::{all_strings, in_linear_time};
use std::ops::Range;

type Items = Vec<(Result<String, StreamError>, Range<u64>)>;

/// The items of `$text`, fed in chunks of `$step`, with each token as it is printed.
macro_rules! streamed {
    ($tokens:ident, $text:expr, $capacity:expr, $step:expr) => {{
        let (mut stream, mut rest, mut items): (_, &[u8], Items) =
            ($tokens::stream(vec![0; $capacity]), $text.as_ref(), Vec::new());
        loop {
            let is_last = rest.is_empty();
            if is_last {
                stream.finish();
            }
            let count = stream.feed(&rest[..rest.len().min($step)]);
            assert!(is_last || count > 0, "there is no room");
            rest = &rest[count..];
            while let Some((token, span)) = stream.next() {
                items.push((token.map(|token| format!("{token:?}")), span));
            }
            if is_last {
                break items;
            }
        }
    }};
}

/// Checks every text of some letters, with buffers of every size.
macro_rules! check {
    ($tokens:ident, $letters:expr, $longest:expr) => {
        for text in all_strings($letters, $longest) {
            let whole = Items::from_iter($tokens::lex(text.as_ref()).map(|(token, span)| {
                let token =
                    token.map(|token| format!("{token:?}")).map_err(|_| StreamError::NoToken);
                (token, span.start as u64..span.end as u64)
            }));
            for (capacity, step) in
                (0..=text.len() + 1).flat_map(|capacity| [(capacity, 1), (capacity, 99)])
            {
                let items = streamed!($tokens, text, capacity, step);
                let sound =
                    items.iter().take_while(|item| item.0 != Err(StreamError::TooLong)).count();
                assert!(
                    whole.starts_with(&items[..sound]),
                    "{text:?} in {capacity} bytes: {items:?}"
                );
                assert!(
                    items == whole || (sound < items.len() && capacity <= text.len()),
                    "{text:?}"
                );
            }
        }
    };
}

lexer! {
    #[derive(Debug)]
    enum Plain<'h> { Word(&'h str) = "[aé]+", Arrow = "->", Long = "->>>", Minus = "-", _ = " " }
}
lexer! {
    #[derive(Debug)]
    enum Far { A = "a", Run = "a*b", Line = "\r\n" }
}
lexer! {
    #[derive(Debug)]
    enum Anchored { First = "(?mR)^a", Last = r"a\b", Other = "(?s)." },
    anchors = text
}
bytes::lexer! {
    #[derive(Debug, PartialEq)]
    enum Looking<'h> {
        Call { name: &'h str } = r"(?<name>\w+)(?= *\()",
        After { before: &'h [u8] } = r"(?<=(?<before>..))\(",
        Other = "(?s).",
    }
}
lexer! {
    #[derive(Debug, PartialEq)]
    enum Counted<'h> {
        Text(&'h str) = "[12]" => |lexer| {
            lexer.bump(lexer.slice().parse().ok()?);
            Some(lexer.slice())
        },
    }
}

#[test]
fn agrees_with_the_whole_text_however_it_is_cut() {
    check!(Plain, "aé-> ", 5);
    check!(Far, "ab\r\n", 5);
    check!(Anchored, "aé\r\n", 5);
    check!(Looking, "aé (", 5);
    check!(Counted, "12é", 5);
}

#[test]
fn a_callback_that_asks_for_more_than_has_come_is_kept_back() {
    assert_eq!(Counted::lex_partial("1").next(), None);
    assert_eq!(Counted::lex("1").next(), Some((Ok(Counted::Text("1")), 0..1)));
}

bytes::lexer! {
    #[derive(Debug, PartialEq)]
    enum Reply<'h> {
        Ok = b"OK\r\n",
        Cell { area: u16 => kleene::hex, name: &'h [u8] } = br"\+CELL: (?<area>[0-9A-F]{4}),(?<name>\w*)\r\n",
        Data { len: usize } = br"\+IPD,(?<len>\d+):",
        Prompt = b"> ",
        _ = b"\r\n",
    }
}

#[test]
fn a_reply_comes_at_its_last_byte_and_fits_a_buffer_of_its_length() {
    let mut replies = Reply::stream([0; 4]);
    for round in 0..3 {
        for byte in *b"OK\r" {
            assert_eq!((replies.feed(&[byte]), replies.next()), (1, None));
        }
        replies.feed(b"\n");
        assert_eq!(replies.next(), Some((Ok(Reply::Ok), 4 * round..4 * round + 4)));
    }
}

#[test]
fn a_token_that_is_too_long_ends_between_characters() {
    // Both letters begin with the same byte, so a DFA over bytes dies inside the second.
    lexer! { #[derive(Debug)] enum Accents { Acute = "<é+>", Grave = "è" } }
    let items = streamed!(Accents, "<éééééè", 8, 1);
    assert_eq!(items[1..], [(Err(StreamError::TooLong), 7..11), (Ok("Grave".into()), 11..13)]);
}

#[test]
fn all_of_a_token_that_is_too_long_is_an_error() {
    let text = format!("+CELL: 00FF,{}OK\r\nOK\r\n", "x".repeat(22));
    let lost = [0..16, 16..32, 32..38].map(|span| (Err(StreamError::TooLong), span));
    for step in [1, 99] {
        assert_eq!(
            streamed!(Reply, text, 16, step),
            [&lost[..], &[(Ok("Ok".into()), 38..42)]].concat()
        );
    }
}

#[test]
fn a_payload_is_taken_as_it_is() {
    let mut replies = Reply::stream([0; 8]);
    replies.feed(b"+IPD,8:O");
    assert_eq!(replies.next(), Some((Ok(Reply::Data { len: 8 }), 0..7)));
    assert_eq!(replies.take(8), None);
    assert_eq!(replies.feed(b"K\r\n\0\xFF> > "), 7);
    assert_eq!(replies.take(8), Some(&b"OK\r\n\0\xFF> "[..]));
    replies.feed(b"> ");
    assert_eq!(replies.next(), Some((Ok(Reply::Prompt), 15..17)));
}

#[test]
fn a_payload_in_a_stream_of_str_need_not_be_utf8() {
    let mut tokens = Plain::stream([0; 16]);
    tokens.feed(b"\xFF\xFEa \xC3\xA9a ");
    assert_eq!(tokens.take(2), Some(&b"\xFF\xFE"[..]));
    assert!(matches!(tokens.next(), Some((Ok(Plain::Word("a")), _))));
    assert_eq!(tokens.take(2), Some(&b" \xC3"[..]));
    assert!(matches!(
        tokens.next(),
        Some((Err(StreamError::InvalidUtf8), Range { start: 5, end: 6 }))
    ));
    assert!(matches!(tokens.next(), Some((Ok(Plain::Word("a")), _))));
}

#[test]
fn another_lexer_goes_on_from_the_same_place() {
    let mut tokens = Plain::stream([0; 16]);
    tokens.feed(b"-aa\na");
    assert!(matches!(tokens.next(), Some((Ok(Plain::Minus), _))));
    let mut tokens = tokens.morph::<Anchored>();
    tokens.finish();
    let rest = Vec::from_iter(std::iter::from_fn(|| tokens.next()).map(|item| format!("{item:?}")));
    assert_eq!(
        rest,
        ["(Ok(Other), 1..2)", "(Ok(Last), 2..3)", "(Ok(Other), 3..4)", "(Ok(First), 4..5)"]
    );
}

#[test]
fn a_byte_at_a_time_is_linear() {
    in_linear_time(|| {
        let text = "a".repeat(500_000);
        assert_eq!(streamed!(Plain, text, 1 << 20, 1).len(), 1);
        if kleene::__private::format::target::IS_LARGE {
            assert_eq!(streamed!(Far, text, 1 << 20, 1).len(), text.len());
        }
    });
}
