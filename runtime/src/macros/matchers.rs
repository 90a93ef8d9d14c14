//! The macros that make matchers, and the one that names languages.

public! {
    $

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
    dfa! {($language:expr $(, $option:ident = $value:expr)*)}, and over bytes __bytes_dfa as bytes_dfa;

    /// Compiles a pattern to a [`Regex`](crate::Regex), which searches as `regex::Regex` does.
    ///
    /// ```
    /// const VERSION: kleene::Regex = kleene::regex!(r"v(\d+)\.(\d+)");
    /// assert_eq!(VERSION.find("rust v1.89").unwrap().as_str(), "v1.89");
    /// ```
    ///
    /// The pattern may be built from names, `literal`, `+`, `|`, `repeat`, `group` and `flags`.
    ///
    /// No pattern is refused for the size of its DFA. One whose DFA would explode, or pass the option
    /// `max_states`, gets other engines, which work in a fixed amount of stack.
    /// [`explain!`](crate::explain!) tells which. `max_states = 0` builds nothing but the NFA, which is
    /// the slowest form. `optimize = size` gives the smallest.
    ///
    /// ```
    /// assert!(kleene::regex!("(0|1)*1(0|1){20}").is_match("100000000000000000000"));
    /// assert!(kleene::regex!("[0-9]+", max_states = 0).is_match("42"));
    /// ```
    regex! {($pattern:expr $(, $option:ident = $value:expr)*)}, and over bytes __bytes_regex as bytes_regex;

    /// Compiles patterns to a [`RegexSet`](crate::RegexSet), which tells which of them a haystack has.
    ///
    /// ```
    /// kleene::define! { IPV4 = r"\d+(?:\.\d+){3}"; }
    /// const KINDS: kleene::RegexSet = kleene::regex_set![r"\d+", "(?i)error", IPV4];
    /// assert!(KINDS.matches("ERROR at 10.0.0.1").matched_all());
    /// ```
    ///
    /// Each pattern is as in [`regex!`], whose options may follow the last. `lines("rules.txt")` gives one for each line of a
    /// file. No set is refused for the size of its DFA.
    regex_set! {($($pattern:expr),* $(, $option:ident = $value:expr)*)}, and over bytes __bytes_regex_set as bytes_regex_set;

    /// Compiles patterns to an array of [`Regex`](crate::Regex), each with room for as many groups as any of them has.
    ///
    /// It takes the arguments of [`regex_set!`], so a set's index finds its pattern.
    ///
    /// ```
    /// const ANY: kleene::RegexSet = kleene::regex_set![r"(\d+) ms", r"(\d+) kB"];
    /// const EACH: [kleene::Regex; 2] = kleene::regex_list![r"(\d+) ms", r"(\d+) kB"];
    ///
    /// let rule = ANY.matches("took 12 kB").iter().next().unwrap();
    /// assert_eq!(&EACH[rule].captures("took 12 kB").unwrap()[1], "12");
    /// ```
    regex_list! {($($pattern:expr),* $(, $option:ident = $value:expr)*)}, and over bytes __bytes_regex_list as bytes_regex_list;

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
    explain! {($pattern:expr $(, $option:ident = $value:expr)*)}, and over bytes __bytes_explain as bytes_explain;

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
    define! {($($(#[$attribute:meta])* $visibility:vis $name:ident = $language:expr;)*)};
}
