//! Names the syntax of PCRE2 and Oniguruma that a pattern cannot have, and says what to write instead.

use super::pcre::names_a_character;
use std::ops::Range;

pub(super) struct Refusal {
    pub(super) what: &'static str,
    pub(super) advice: &'static str,
    pub(super) place: Range<usize>,
}

/// How some syntax begins, what it is, and the advice. The first that fits is taken.
type Row = (&'static [&'static str], &'static str, &'static str);

const COMPARE: &str =
    "no finite automaton can match one: capture both parts, and compare them in your code";
const CALL: &str = "write the group's pattern again, or name it with `define!`; what nests without bound is no \
    regular language";
const OUTSIDE: &str = r"move it out of the class, as in `(?:[ab]|\R)`";

const ESCAPES: &[Row] = &[
    (
        &[r"\h"],
        r"`\h`, which has two meanings,",
        r"write `[\t\p{Zs}]` for PCRE2's horizontal space, or `[0-9a-fA-F]` for Oniguruma's hex digit",
    ),
    (
        &[r"\H"],
        r"`\H`, which has two meanings,",
        r"write `[^\t\p{Zs}]` for all but PCRE2's horizontal space, or `[^0-9a-fA-F]` for all but a hex digit",
    ),
    (&[r"\V"], r"`\V`, for all but vertical space,", r"write `[^\n-\r\x85\x{2028}\x{2029}]`"),
    (
        &[r"\K"],
        r"`\K`, which resets the start of the match,",
        r"write `(?<=a)b` for `a\Kb`, since a look-behind may have any length, or put a group round `b`",
    ),
    (
        &[r"\G"],
        r"`\G`, for the end of the last match,",
        "write `^`, and search the rest of the text; or cut the text into tokens with `lexer!`",
    ),
    (
        &[r"\X"],
        r"`\X`, for a grapheme cluster,",
        r"write `(?>\P{M}\p{M}*)` for a character and its marks, or spell out the rules with `\p{gcb=..}`",
    ),
    (
        &[r"\y", r"\Y"],
        "a boundary of grapheme clusters",
        r"write `(?!\p{M})` for where no mark follows",
    ),
    (
        &[r"\C-", r"\M-"],
        "a control or meta escape of Oniguruma",
        r"write `\cX`, or the code as `\x81`",
    ),
    (&[r"\C"], r"`\C`, for one byte,", "write `(?s-u:.)`, in a macro of `kleene::bytes`"),
    (&[r"\O"], r"`\O`, for any character,", "write `(?s:.)`"),
    (&[r"\g<", r"\g'"], "a call of a group", CALL),
    (&[r"\g", r"\k"], "a back-reference", COMPARE),
    (
        &[r"\l", r"\L", r"\F"],
        "a change of case",
        "write the letters as they are meant, or `(?i:..)`",
    ),
    (
        &[r"\c"],
        r"`\c` without a printable ASCII character after it",
        r"write `\cA`, or the code as `\x01`",
    ),
    (&[r"\o"], r"`\o` without an octal number in braces", r"write `\o{101}`"),
    (&[r"\b"], r"`\b` in a class, for a backspace,", r"write `\x08`"),
    (&[r"\R"], r"`\R` in a class", OUTSIDE),
    (&[r"\N"], r"`\N` in a class", r"write `[^\n]` within it"),
    (&[r"\Z"], r"`\Z` in a class", r"move it out of the class, as in `(?:[ab]|\Z)`"),
];

const PROPERTIES: &[Row] = &[
    (&[r"\p{^", r"\P{^"], "a `^` that negates a property", r"write `\P{L}` for `\p{^L}`"),
    (&[r"\p{L&}", r"\P{L&}"], "`L&`, for a letter with case,", r"write `\p{LC}`"),
    (
        &[
            r"\p{Xan}", r"\p{Xsp}", r"\p{Xps}", r"\p{Xwd}", r"\P{Xan}", r"\P{Xsp}", r"\P{Xps}",
            r"\P{Xwd}",
        ],
        "a property of PCRE2's own",
        r"write `[\pL\pN]` for `Xan`, `\s` for `Xsp` and `Xps`, and `[\pL\pN_]` for `Xwd`",
    ),
];

const GROUPS: &[Row] = &[
    (
        &["(?("],
        "a conditional group",
        "write `(?:(?=c)a|(?!c)b)` for `(?(?=c)a|b)`, and `(?:<a>|a)` for `(<)?a(?(1)>)`",
    ),
    (&["(?|"], "a branch reset group", "give the groups one name, as in `(?:(?<x>a)|(?<x>b))`"),
    (&["(?["], "an extended class", r"write `&&`, `--` or `~~` within a class, as in `[\w--\d]`"),
    (&["(?P="], "a back-reference", COMPARE),
    (
        &[
            "(?&", "(?P>", "(?+", "(?0", "(?1", "(?2", "(?3", "(?4", "(?5", "(?6", "(?7", "(?8",
            "(?9",
        ],
        "a call of a group",
        CALL,
    ),
    (
        &["(?-1", "(?-2", "(?-3", "(?-4", "(?-5", "(?-6", "(?-7", "(?-8", "(?-9"],
        "a call of a group",
        CALL,
    ),
    (&["(?C", "(?{", "(??{"], "a callout to code", "capture the text, and test it after the match"),
    (&["(?~"], "the absent operator", "write `(?:(?!end)(?s:.))*` for `(?~end)`"),
    (
        &["(?*", "(?<*", "(*napla", "(*naplb", "(*non_atomic"],
        "a non-atomic look-around",
        "write `(?=` or `(?<=`, which match alike",
    ),
    (&["(?#"], "a comment that is not closed", "end it with `)`"),
    (
        &["(?'"],
        "a name that is not closed",
        "write a named group as `(?'name'..)` or `(?<name>..)`",
    ),
    (&["(?^"], "`^`, which resets the flags,", "turn them off, as in `(?-imsx)`"),
    (&["(*atomic"], "an atomic group by name", "write `(?>`"),
    (
        &["(*pla", "(*plb", "(*nla", "(*nlb", "(*positive_", "(*negative_"],
        "a look-around by name",
        "write `(?=`, `(?!`, `(?<=` or `(?<!`",
    ),
    (
        &["(*sr", "(*asr", "(*script_run"],
        "a script run",
        r"write a branch for each script, as in `\p{Latin}+|\p{Greek}+`",
    ),
    (
        &["(*UTF", "(*UCP"],
        "an option for Unicode",
        "remove it: Unicode is on, except in a byte string, where `(?u)` turns it on",
    ),
    (
        &["(*CR", "(*LF", "(*ANY", "(*BSR", "(*NUL"],
        "an option for line ends",
        r"write `(?R)` for `\r\n` to end a line too",
    ),
    (&["(*LIMIT", "(*NO"], "an option of the engine", "remove it: every search takes linear time"),
    (&["(*FAIL", "(*F)"], "the verb `(*FAIL)`", "write `(?!)`"),
    (
        &["(*ACCEPT", "(*COMMIT", "(*PRUNE", "(*SKIP", "(*THEN", "(*MARK", "(*:"],
        "a verb that controls backtracking",
        "write an atomic group `(?>..)`; for `a(*SKIP)(*FAIL)|b` write `a|(b)`, and keep the matches that have the group",
    ),
];

const FLAGS: &[Row] = &[
    (&["J"], "the flag `J`", "remove it: groups may share a name, if no match can set two of them"),
    (&["n"], "the flag `n`", "write `(?:` for each group that is not to capture"),
    (&["a"], "the flag `a`, for ASCII classes,", r"write `(?-u:\w)` or `[[:alpha:]]`"),
];

/// What is at the place of a parser's error, if it is syntax of another dialect.
pub(super) fn refusal(text: &str, place: Range<usize>) -> Option<Refusal> {
    let (before, rest) = text.split_at(place.start);
    let find = |rows: &[Row], start: usize| {
        rows.iter().find_map(|&(openers, what, advice)| {
            let opener = openers.iter().find(|opener| text[start..].starts_with(**opener))?;
            let place = start..place.end.max(start + opener.len());
            Some(Refusal { what, advice, place })
        })
    };
    let named = |what, advice| Some(Refusal { what, advice, place: place.clone() });
    if let Some(escape) = rest.strip_prefix('\\') {
        return match escape.as_bytes() {
            _ if names_a_character(escape) => {
                named("a character by its name", r"write its code, as in `\x{E9}`")
            }
            [b'1'..=b'7', b'0'..=b'7', ..] => named(
                "a back-reference, or an octal code without its `0`,",
                r"write `\o{101}` for the code `\101`; no finite automaton can match a back-reference",
            ),
            [b'b', b'{', ..] => None,
            _ => find(ESCAPES, place.start).or_else(|| find(PROPERTIES, place.start)),
        };
    }
    let opener =
        ["(", "(?", "(?-", "(?<"].into_iter().find_map(|opener| before.strip_suffix(opener));
    let flags =
        before.trim_end_matches(|letter: char| letter.is_ascii_alphabetic() || letter == '-');
    (opener.and_then(|before| find(GROUPS, before.len())))
        .or_else(|| find(FLAGS, place.start).filter(|_| flags.ends_with("(?")))
}
