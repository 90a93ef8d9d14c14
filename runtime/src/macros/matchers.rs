//! The macros that make matchers, and the one that names languages.

/// Compiles a [language](crate#languages) to a [`Dfa`](crate::Dfa), which matches whole strings.
///
/// ```
/// use kleene::{Dfa, dfa};
///
/// const NAME: Dfa = dfa!(r"[a-z_]\w*" - "fn|let|mut");
/// assert!(NAME.matches("letter"));
/// assert!(!NAME.matches("let"));
/// ```
///
/// A DFA of more than 65,536 states is a compile error, unless the option `max_states` allows it.
///
/// ```compile_fail
/// kleene::dfa!("[ab]*a[ab]{4}", max_states = 16);
/// ```
#[macro_export]
macro_rules! dfa {
    ($($input:tt)*) => { $crate::__private::expand! { [$crate] dfa ($($input)*) } };
}

/// Compiles a pattern to a [`Regex`](crate::Regex), which searches as `regex::Regex` does.
///
/// ```
/// const VERSION: kleene::Regex = kleene::regex!(r"v(\d+)\.(\d+)");
/// assert_eq!(VERSION.find("rust v1.89").unwrap().as_str(), "v1.89");
/// ```
///
/// The pattern may be built from names, `literal`, `+`, `|` and `repeat`.
///
/// No pattern is refused for the size of its DFA. One whose DFA would explode, or pass the option
/// `max_states`, gets other engines, which work in a fixed amount of stack.
/// [`explain!`](crate::explain!) tells which. `max_states = 0` builds nothing but the NFA: the
/// smallest and slowest form.
///
/// ```
/// assert!(kleene::regex!("(0|1)*1(0|1){20}").is_match("100000000000000000000"));
/// assert!(kleene::regex!("[0-9]+", max_states = 0).is_match("42"));
/// ```
#[macro_export]
macro_rules! regex {
    ($($input:tt)*) => { $crate::__private::expand! { [$crate] regex ($($input)*) } };
}

/// Says which prefilter and engines [`regex!`] gives a pattern on this target, their states and bytes,
/// whether iteration is sure to be linear, and the option that might help.
///
/// It takes the same arguments, and gives a `&str` for people to read. The wording may change.
///
/// ```
/// const REPORT: &str = kleene::explain!(r"\w+\s+Holmes");
/// println!("{REPORT}");
/// assert!(REPORT.contains("DFA"));
/// ```
#[macro_export]
macro_rules! explain {
    ($($input:tt)*) => { $crate::__private::expand! { [$crate] explain ($($input)*) } };
}

/// Searches a text, and gives a field for each named group of the first match.
///
/// A field is a `&str` if its group takes part in every match, and otherwise an `Option<&str>`. A
/// group whose name is a keyword is read as `r#type`. The pattern and the options are those of
/// [`regex!`].
///
/// ```
/// let text = "due 2026-12";
/// let date = kleene::captures!(r"(?<year>\d{4})-(?<month>\d\d)(?:-(?<day>\d\d))?", text).unwrap();
/// assert_eq!((date.year, date.month, date.day), ("2026", "12", None));
/// ```
///
/// A misspelt group is a compile error.
///
/// ```compile_fail
/// kleene::captures!(r"(?<year>\d{4})", "2026").unwrap().yaer;
/// ```
#[macro_export]
macro_rules! captures {
    ($($input:tt)*) => { $crate::__private::expand! { [$crate] captures ($($input)*) } };
}

/// Defines an enum of tokens, whose function `lex` cuts a text into them with one minimal DFA.
///
/// Each rule is a [language](crate#languages), and what a rule named `_` matches is skipped. The
/// longest match wins, and then the earlier rule. Where nothing matches, a
/// [`LexError`](crate::LexError) covers one character and lexing goes on.
///
/// ```
/// kleene::lexer! {
///     #[derive(Debug, Clone, Copy, PartialEq)]
///     pub enum Token { Let = "let", Name = "[a-z]+", Number = "[0-9]+", _ = r"\s+" }
/// }
/// let tokens: Vec<_> = Token::lex("let letter 1").collect();
/// assert_eq!(tokens, [(Ok(Token::Let), 0..3), (Ok(Token::Name), 4..10), (Ok(Token::Number), 11..12)]);
/// ```
///
/// A variant may hold the token's text, a value that is parsed from it, or what a callback makes of the
/// [`Lexer`](crate::Lexer). If parsing fails, or a callback gives `None`, the token is an error.
///
/// ```
/// kleene::lexer! {
///     #[derive(Debug, PartialEq)]
///     enum Token<'h> {
///         Name(&'h str) = "[a-z]+",
///         Number(u8) = "[0-9]+",
///         Hex(u32) = "0x[0-9a-f]+" => |lexer| u32::from_str_radix(&lexer.slice()[2..], 16).ok(),
///         _ = r"\s+|(?s)/\*.*?\*/",
///     }
/// }
/// let tokens: Vec<_> = Token::lex("a /* b */ 0xff 256").map(|(token, _)| token.ok()).collect();
/// assert_eq!(tokens, [Some(Token::Name("a")), Some(Token::Hex(255)), None]);
/// ```
///
/// | More | Meaning |
/// | --- | --- |
/// | `Token::lex_partial(text)` | stops before a token that more input could change, and leaves that in the [`remainder`](crate::Lexer::remainder) |
/// | a variant with no rule | is never given by the lexer |
/// | a rule with a lazy repeat | ends where a search would end it |
/// | `enum .. { .. }, anchors = text` | anchors and `\b` see the whole text, and not just the token |
/// | `enum .. { .. }, overlap = deny` | two rules may share words only if the earlier is a special case of the later |
///
/// A rule that matches the empty string, or can never win, is a compile error.
///
/// ```compile_fail
/// kleene::lexer! { enum Token { Name = "[a-z]+", Let = "let" } }
/// ```
#[macro_export]
macro_rules! lexer {
    ($($input:tt)*) => { $crate::__private::expand! { [$crate] lexer ($($input)*) } };
}

/// Names [languages](crate#languages), so that a proof speaks of the very pattern that ships.
///
/// A name is an item: it has a visibility and doc comments, and is imported with `use`, from
/// another crate too if it is `pub`. The names of one block may use each other in any order.
///
/// ```
/// kleene::define! {
///     OCTET = "25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9]";
///     /// Four octets, with no leading zeros.
///     IPV4 = OCTET + repeat(r"\." + OCTET, 3);
/// }
/// kleene::assert_subset!(IPV4, "[0-9.]{7,15}");
/// assert!(kleene::dfa!(IPV4).matches("192.168.0.1"));
/// ```
///
/// Names live among the macros, so rustc reports an undefined one as a macro that it cannot find.
/// A definition whose `cfg` is false is not read, and gives no name.
///
/// rustc does not let a name that a macro made shadow one from a glob import, an outer scope or
/// `std`, and calls its use ambiguous. Define it in a module of its own, and import it by name:
///
/// ```
/// mod names {
///     kleene::define! { pub(crate) line = ".*"; }
/// }
/// use names::line;
/// kleene::assert_accepts!(line, "text");
/// ```
#[macro_export]
macro_rules! define {
    ($($input:tt)*) => { $crate::__private::expand! { [$crate] define ($($input)*) } };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_dfa {
    ($($input:tt)*) => { $crate::__private::expand! { [$crate] bytes_dfa ($($input)*) } };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_regex {
    ($($input:tt)*) => { $crate::__private::expand! { [$crate] bytes_regex ($($input)*) } };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_explain {
    ($($input:tt)*) => { $crate::__private::expand! { [$crate] bytes_explain ($($input)*) } };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_captures {
    ($($input:tt)*) => { $crate::__private::expand! { [$crate] bytes_captures ($($input)*) } };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_lexer {
    ($($input:tt)*) => { $crate::__private::expand! { [$crate] bytes_lexer ($($input)*) } };
}
