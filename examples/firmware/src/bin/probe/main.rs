//! One matcher in an otherwise empty image, for `run.sh` to measure. `PROBE` picks it at build
//! time.
//!
//! The image prints the matcher's answer and the bytes of stack that it took.

#![no_std]
#![no_main]

mod parsers;

use core::hint::black_box;
use cortex_m_semihosting::debug::EXIT_SUCCESS;
use kleene::{Dfa, Lex, Piece, Status, dfa, regex};
use kleene_firmware::{exit, print, print_number};
#[cfg(feature = "peers")]
use parsers::{by_hand, by_nom, count_agreed};
use parsers::{by_kleene, count};

const NAME: &[u8] = match option_env!("PROBE") {
    Some(name) => name.as_bytes(),
    None => b"",
};

/// A thousand bytes: the lines of a parser, over and over, or else letters and then `=1;`.
const INPUT: &str = match str::from_utf8(
    &const {
        let lines = match NAME {
            [b'r', b'e', b'p', b'l', b'y', ..] => parsers::REPLIES.as_bytes(),
            [b'p', b'o', b's', b'i', b't', b'i', b'o', b'n', ..] => parsers::POSITIONS.as_bytes(),
            _ => &[],
        };
        let (mut bytes, mut at) = ([b'a'; 1000], 0);
        (bytes[997], bytes[998], bytes[999]) = (b'=', b'1', b';');
        while at < bytes.len() && !lines.is_empty() {
            bytes[at] = lines[at % lines.len()];
            at += 1;
        }
        bytes
    },
) {
    Ok(text) => text,
    Err(_) => "",
};

kleene::define! {
    OCTET = "25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9]";
    PAIR = "([a-z]+)=([0-9]+);";
    WIDE_PAIR = r"(\w+)=(\w+);";
}
const IPV4: Dfa = dfa!(OCTET + repeat(r"\." + OCTET, 3));
kleene::lexer! { enum Token { Name = "[a-z]+", Number = "[0-9]+", Equals = "=", End = ";", _ = " +" } }
kleene::lexer! { enum Setting { Key = "[a-z]+(?==.*;)", Value = "(?<=a=)[0-9]+", _ = "[=;]" } }
kleene::record! { struct Pair<'h> { key: &'h str, value: u32 } = "(?<key>[a-z]+)=(?<value>[0-9]+);"; }
kleene::bytes::record! { struct Reading<'h> { key: &'h [u8], value: i16 } = b"(?<key>[a-z]+)=(?<value>-?[0-9]+);"; }

#[cfg(feature = "peers")]
#[allow(warnings, reason = "it is generated")]
mod re2c {
    include!("../../../target/peer.rs");
}

fn stream(dfa: &Dfa, text: &str) -> usize {
    let mut run = dfa.start();
    // As in an interrupt handler, nothing is known of the run between bytes.
    text.bytes().for_each(|byte| black_box(&mut run).push(byte));
    (run.status() == Status::Match).into()
}

/// How many items of a stream fit a pattern, when it is fed a byte at a time.
macro_rules! count_items {
    ($stream:expr, $text:expr, $wanted:pat) => {{
        let (mut stream, mut count) = ($stream, 0);
        for byte in $text.bytes() {
            // As in an interrupt handler, nothing is known of what it holds.
            black_box(&mut stream).feed(&[byte]);
            while let Some(item) = stream.next() {
                count += usize::from(matches!(black_box(&item), $wanted));
            }
        }
        count
    }};
}

fn group_len(regex: &kleene::Regex, text: &str) -> usize {
    regex.captures(text).and_then(|groups| groups.get(1)).map_or(0, |group| group.len())
}

const PROBE: fn(&str) -> usize = match NAME {
    b"" => |text| text.len(),
    b"ipv4" => |text| IPV4.matches(text).into(),
    b"ipv4-twice" => {
        |text| usize::from(IPV4.matches(text)) + usize::from(IPV4.matches(black_box("10.0.0.1")))
    }
    b"dfa" => |text| dfa!(PAIR).matches(text).into(),
    b"dfa-unicode" => |text| dfa!(WIDE_PAIR).matches(text).into(),
    b"dfa-look-ahead" => |text| dfa!("(?=.*[0-9])(?=.*[a-z]).{8,}").matches(text).into(),
    b"run" => |text| stream(&dfa!(PAIR), text),
    b"lexer" => |text| Token::lex(text).filter(|(token, _)| token.is_ok()).count(),
    b"lexer-look-around" => |text| Setting::lex(text).filter(|(token, _)| token.is_ok()).count(),
    b"is-match" => |text| regex!(PAIR).is_match(text).into(),
    b"find" => |text| regex!("a?" + PAIR + ".?|x.*y").find(text).map_or(0, |found| found.len()),
    b"find-unicode" => |text| regex!(WIDE_PAIR).find(text).map_or(0, |found| found.len()),
    b"find-bytes" => |text| {
        let both = [kleene::bytes::regex!(r"\b\w+\s*\d?="), kleene::bytes::regex!(r"\b(?-u:.)+;")];
        black_box(&both).iter().filter_map(|regex| regex.find(text.as_bytes())).count()
    },
    b"find-look-around" => {
        |text| regex!("(?<![a-z])[a-z]+(?==.*;)").find(text).map_or(0, |found| found.len())
    }
    b"captures" => |text| group_len(&regex!(PAIR), text),
    b"set" => |text| kleene::regex_set![PAIR, "[0-9];", "error"].matches(text).iter().count(),
    b"switch" => {
        |text| kleene::switch!(text, "[0-9]+" => 0, "(?<key>[a-z]+)=[0-9]+;" => key.len(), _ => 1)
    }
    b"record" => |text| Pair::parse(text).map_or(0, |pair| pair.key.len() + pair.value as usize),
    b"record-bytes" => |text| {
        Reading::find_iter(text.as_bytes())
            .flatten()
            .map(|pair| pair.key.len() + pair.value as usize)
            .sum()
    },
    b"reply-stream" => |text| count_items!(by_kleene::Line::stream([0; 64]), text, (Ok(_), _)),
    b"reply-search" => |text| {
        count_items!(
            kleene::bytes::regex!(br"\+CSQ: (\d+),\d+\n").stream([0; 64]),
            text,
            Ok(Piece::Match(_))
        )
    },
    b"nfa-find" => |text| regex!(PAIR, max_states = 0).find(text).map_or(0, |found| found.len()),
    b"nfa-captures" => |text| group_len(&regex!(PAIR, max_states = 0), text),
    #[cfg(feature = "peers")]
    b"re2c-ipv4" => |text| re2c::ipv4(text.as_bytes()).into(),
    #[cfg(feature = "peers")]
    b"re2c-dfa" => |text| re2c::pair(text.as_bytes()).into(),
    b"reply-kleene" => |text| count(text, by_kleene::reply),
    #[cfg(feature = "peers")]
    b"reply-hand" => |text| count(text, by_hand::reply),
    #[cfg(feature = "peers")]
    b"reply-nom" => |text| count(text, by_nom::reply),
    #[cfg(feature = "peers")]
    b"reply-re2c" => |text| count(text, re2c::reply),
    #[cfg(feature = "peers")]
    b"reply-agreed" => {
        |text| count_agreed(text, by_kleene::reply, by_hand::reply, by_nom::reply, re2c::reply)
    }
    b"position-kleene" => |text| count(text, by_kleene::position),
    #[cfg(feature = "peers")]
    b"position-hand" => |text| count(text, by_hand::position),
    #[cfg(feature = "peers")]
    b"position-nom" => |text| count(text, by_nom::position),
    #[cfg(feature = "peers")]
    b"position-re2c" => |text| count(text, re2c::position),
    #[cfg(feature = "peers")]
    b"position-agreed" => |text| {
        count_agreed(text, by_kleene::position, by_hand::position, by_nom::position, re2c::position)
    },
    // This one can panic, which shows that the search for panics finds them.
    b"control" => |text| text.as_bytes()[black_box(0)].into(),
    _ => panic!("there is no such probe"),
};

const PAINT: u32 = 0xC0FF_EE11;
const PAINTED_WORDS: usize = 1024;

#[cortex_m_rt::entry]
fn main() -> ! {
    let below = |words: usize| cortex_m::register::msp::read() as usize - 4 * words;
    for words in 1..=PAINTED_WORDS {
        // SAFETY: this is RAM below the stack pointer, which nothing is using: no interrupt is
        // enabled.
        unsafe { (below(words) as *mut u32).write_volatile(PAINT) };
    }
    let answer = black_box(PROBE)(black_box(INPUT));
    let mut deepest = 0;
    for words in 1..=PAINTED_WORDS {
        // SAFETY: as above.
        let is_touched = unsafe { (below(words) as *const u32).read_volatile() } != PAINT;
        deepest = core::hint::select_unpredictable(is_touched, words, deepest);
    }
    print_number(answer);
    print(b" ");
    print_number(4 * deepest);
    print(b"\n");
    exit(EXIT_SUCCESS)
}
