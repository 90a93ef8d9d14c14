//! The matchers over `&[u8]`, with the meaning of `regex::bytes`.
//!
//! A pattern in a string has Unicode on, and may turn it off with `(?-u)` to match any byte. A
//! pattern in a byte string has Unicode off, and links no Unicode tables.
//!
//! ```
//! use kleene::bytes::{Regex, regex};
//!
//! const C_STRING: Regex = regex!(br"(?<text>[^\x00]+)\x00");
//! assert_eq!(&C_STRING.captures(b"\0caf\xE9\0").unwrap()["text"], b"caf\xE9");
//! ```

pub use crate::dfa::bytes::Dfa;
#[cfg(feature = "alloc")]
pub use crate::regex::replace::bytes::{NoExpand, Replacer, ReplacerRef};
#[doc(no_inline)]
pub use crate::{
    CaptureNames, LexError, ParseError, Run, SetMatches, SetMatchesIntoIter, SetMatchesIter,
    Status, StreamError, big_endian, hex, little_endian,
};

/// [`dfa!`](crate::dfa!) over bytes. It gives a [`Dfa`].
///
/// ```
/// const SENTENCE: kleene::bytes::Dfa = kleene::bytes::dfa!(br"\$GP[A-Z]{3},.*");
/// assert!(SENTENCE.matches(b"$GPGGA,\xFF"));
/// ```
#[doc(inline)]
pub use crate::macros::matchers::bytes_dfa as dfa;

/// [`regex!`](crate::regex!) over bytes. It gives a [`Regex`].
///
/// ```
/// assert_eq!(kleene::bytes::regex!(br"\xFF\xD8").find(b"..\xFF\xD8").unwrap().start(), 2);
/// ```
#[doc(inline)]
pub use crate::macros::matchers::bytes_regex as regex;

/// [`explain!`](crate::explain!) for a [`regex!`] over bytes.
///
/// ```
/// assert!(kleene::bytes::explain!(br"\x7FELF").contains("whole matches"));
/// ```
#[doc(inline)]
pub use crate::macros::matchers::bytes_explain as explain;

/// [`captures!`](crate::captures!) over bytes. Its fields are `&[u8]` and `Option<&[u8]>`.
///
/// ```
/// let reply = kleene::bytes::captures!(br"\+CSQ: (?<signal>\d+)", b"+CSQ: 21,0").unwrap();
/// assert_eq!(reply.signal, b"21");
/// ```
#[doc(inline)]
pub use crate::macros::parsers::bytes_captures as captures;

/// [`regex_set!`](crate::regex_set!) over bytes. It gives a [`RegexSet`].
///
/// ```
/// assert!(kleene::bytes::regex_set![br"^\x7FELF", b"^MZ"].matches(b"MZ\x90").iter().eq([1]));
/// ```
#[doc(inline)]
pub use crate::macros::matchers::bytes_regex_set as regex_set;

/// [`regex_list!`](crate::regex_list!) over bytes. It gives an array of [`Regex`].
///
/// ```
/// let [elf, pe] = kleene::bytes::regex_list![br"^\x7FELF", b"^MZ"];
/// assert!(pe.is_match(b"MZ\x90") && !elf.is_match(b"MZ\x90"));
/// ```
#[doc(inline)]
pub use crate::macros::matchers::bytes_regex_list as regex_list;

/// [`switch!`](crate::switch!) over bytes. Its variables are `&[u8]` and `Option<&[u8]>`.
///
/// ```
/// let digits =
///     kleene::bytes::switch!(b"+CSQ: 21", br"\+CSQ: (?<signal>\d+)" => signal.len(), _ => 0);
/// assert_eq!(digits, 2);
/// ```
#[doc(inline)]
pub use crate::macros::parsers::bytes_switch as switch;

/// [`record!`](crate::record!) over bytes. A field is `&[u8]`, or else is read as UTF-8.
///
/// ```
/// kleene::bytes::record! {
///     struct Frame<'h> { port: u8, data: &'h [u8] } = br"(?s)(?<port>\d+):(?<data>.*)";
/// }
/// let frame = Frame::parse(b"7:\xFF").unwrap();
/// assert_eq!((frame.port, frame.data), (7, &b"\xFF"[..]));
/// ```
#[doc(inline)]
pub use crate::macros::parsers::bytes_record as record;

/// [`lexer!`](crate::lexer!) over bytes. Where no rule matches, the error covers one byte.
///
/// ```
/// kleene::bytes::lexer! {
///     #[derive(Debug, PartialEq)]
///     enum Reply { Ok = b"OK", Error = b"ERROR", _ = b"\r\n" }
/// }
/// assert!(Reply::lex(b"\r\nOK\r\n").eq([(Ok(Reply::Ok), 2..4)]));
/// ```
#[doc(inline)]
pub use crate::macros::parsers::bytes_lexer as lexer;

/// [`Regex`](crate::Regex) over bytes.
///
/// ```
/// const HIGH: kleene::bytes::Regex = kleene::bytes::regex!(br"[\x80-\xFF]");
/// assert!(HIGH.is_match(b"caf\xE9"));
/// ```
pub type Regex<const N: usize = 16> = crate::Regex<N, [u8]>;

/// [`RegexSet`](crate::RegexSet) over bytes.
///
/// ```
/// const REPLIES: kleene::bytes::RegexSet = kleene::bytes::regex_set![b"OK", b"ERROR"];
/// assert!(REPLIES.is_match(b"\r\nOK\r\n"));
/// ```
pub type RegexSet<const WORDS: usize = 16> = crate::RegexSet<WORDS, [u8]>;

/// [`Match`](crate::Match) over bytes.
///
/// ```
/// let found: kleene::bytes::Match = kleene::bytes::regex!("b+").find(b"abb").unwrap();
/// assert_eq!(found.as_bytes(), b"bb");
/// ```
pub type Match<'h> = crate::Match<'h, [u8]>;

/// [`Captures`](crate::Captures) over bytes.
///
/// ```
/// let groups: kleene::bytes::Captures = kleene::bytes::regex!("a(b)").captures(b"ab").unwrap();
/// assert_eq!(&groups[1], b"b");
/// ```
pub type Captures<'h, const N: usize = 16> = crate::Captures<'h, N, [u8]>;

/// [`Matches`](crate::Matches) over bytes. An empty match may fall inside a character.
///
/// ```
/// let matches: kleene::bytes::Matches = kleene::bytes::regex!("").find_iter("é".as_bytes());
/// assert_eq!(matches.count(), 3);
/// ```
pub type Matches<'r, 'h> = crate::Matches<'r, 'h, [u8]>;

/// [`CaptureMatches`](crate::CaptureMatches) over bytes.
///
/// ```
/// let mut pairs: kleene::bytes::CaptureMatches =
///     kleene::bytes::regex!("(.)=").captures_iter(b"a=b=");
/// assert_eq!(&pairs.nth(1).unwrap()[1], b"b");
/// ```
pub type CaptureMatches<'r, 'h, const N: usize = 16> = crate::CaptureMatches<'r, 'h, N, [u8]>;

/// [`SubCaptureMatches`](crate::SubCaptureMatches) over bytes.
///
/// ```
/// let found = kleene::bytes::regex!("(a)|(b)").captures(b"a").unwrap();
/// let groups: kleene::bytes::SubCaptureMatches = found.iter();
/// assert_eq!(groups.flatten().count(), 2);
/// ```
pub type SubCaptureMatches<'c, 'h, const N: usize = 16> = crate::SubCaptureMatches<'c, 'h, N, [u8]>;

/// [`Split`](crate::Split) over bytes.
///
/// ```
/// let fields: kleene::bytes::Split = kleene::bytes::regex!(",").split(b"a,b");
/// assert!(fields.eq([b"a", b"b"]));
/// ```
pub type Split<'r, 'h> = crate::Split<'r, 'h, [u8]>;

/// [`SplitN`](crate::SplitN) over bytes.
///
/// ```
/// let fields: kleene::bytes::SplitN = kleene::bytes::regex!(",").splitn(b"a,b,c", 2);
/// assert_eq!(fields.last().unwrap(), b"b,c");
/// ```
pub type SplitN<'r, 'h> = crate::SplitN<'r, 'h, [u8]>;

/// [`Lexer`](crate::Lexer) over bytes.
///
/// ```
/// kleene::bytes::lexer! { enum Bit { Zero = b"0", One = b"1" } }
/// let bits: kleene::bytes::Lexer<Bit> = Bit::lex(b"101");
/// assert_eq!(bits.count(), 3);
/// ```
pub type Lexer<'h, T> = crate::Lexer<'h, T, [u8]>;

/// A part of a stream of bytes.
///
/// ```
/// use kleene::bytes::{Piece, regex};
///
/// let mut search = regex!(br"\x00").stream([0; 16]);
/// search.feed(b"\xFF\0");
/// assert!(matches!(search.next(), Some(Ok(Piece::Between(b"\xFF")))));
/// ```
pub type Piece<'h, const N: usize = 16> = crate::Piece<'h, N, [u8]>;

/// A search of bytes that arrive in pieces.
///
/// ```
/// let mut search: kleene::bytes::SearchStream<[u8; 16]> =
///     kleene::bytes::regex!(b"x").stream([0; 16]);
/// assert_eq!(search.feed(b"\xFF"), 1);
/// ```
pub type SearchStream<B, const N: usize = 16> = crate::SearchStream<B, N, [u8]>;

/// The tokens of bytes that arrive in pieces.
///
/// ```
/// kleene::bytes::lexer! { enum Token { Digit = b"[0-9]" } }
/// let mut tokens = kleene::bytes::TokenStream::<Token, _>::new([0; 16]);
/// assert_eq!(tokens.feed(b"\xFF"), 1);
/// ```
pub type TokenStream<T, B> = crate::TokenStream<T, B, [u8]>;
