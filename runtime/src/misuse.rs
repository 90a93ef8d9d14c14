//! What the `regex` crate has taught people to write, with an error that says what to write here.

/// No type has it, so `Regex::new` can never be called.
#[diagnostic::on_unimplemented(
    message = "a `Regex` is compiled while the crate builds, and has no `new`",
    label = "write `regex!(\"..\")` in place of this call",
    note = "a pattern that is not known until run time needs the `regex` crate"
)]
pub trait UseTheRegexMacro {}

/// No type has it, so `RegexSet::new` can never be called.
#[diagnostic::on_unimplemented(
    message = "a `RegexSet` is compiled while the crate builds, and has no `new`",
    label = "write `regex_set![\"..\", \"..\"]` in place of this call",
    note = "patterns that are not known until run time need the `regex` crate"
)]
pub trait UseTheRegexSetMacro {}

/// No type has it, so `Dfa::is_match` can never be called.
#[diagnostic::on_unimplemented(
    message = "a `Dfa` has no `is_match`, since it does not search",
    label = "write `matches` to test the whole text",
    note = "to search the text for a match, make a `Regex` with `regex!`"
)]
pub trait UseMatches {}

/// A `Dfa` dereferences to this, so that an `is_match` from a trait of the user's still comes first.
#[derive(Debug)]
pub struct NotARegex;

impl NotARegex {
    /// It can never be called.
    pub fn is_match(&self, _text: impl UseMatches) -> bool {
        false
    }
}

/// What `captures!` gives for a pattern with no named group. rustc shows its name when a field is asked for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct OnlyNamedGroupsAreFields;

/// As for any other result of `captures!`.
impl core::fmt::Debug for OnlyNamedGroupsAreFields {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str("Fields")
    }
}
