//! Claims about languages. Each is an item or a statement, and leaves no code behind.

public! {
    $

    /// Proves that two [languages](crate#languages) have the same whole strings.
    ///
    /// If not, the build fails with a shortest string that only one of them has.
    ///
    /// For patterns that are searched for, compare `containing(a)` with `containing(b)`. If an operand has an
    /// anchor or `\b` and that would fail, the build warns, unless the option `whole = true` is given. So do
    /// [`assert_empty!`](crate::assert_empty!) and the other assertions on two languages.
    ///
    /// ```
    /// kleene::assert_equivalent!("b*a(b*a)*", "[ab]*a");
    /// ```
    ///
    /// ```compile_fail
    /// // "13" matches the second but not the first
    /// kleene::assert_equivalent!("0[1-9]|1[0-2]", "0[1-9]|1[0-9]");
    /// ```
    assert_equivalent! {($first:expr, $second:expr $(, $option:ident = $value:expr)*)};

    /// Proves that some string is in only one of two [languages](crate#languages).
    ///
    /// ```
    /// kleene::assert_not_equivalent!(r"\d", "[0-9]");
    /// ```
    ///
    /// ```compile_fail
    /// kleene::assert_not_equivalent!("a+", "aa*");
    /// ```
    assert_not_equivalent! {($first:expr, $second:expr $(, $option:ident = $value:expr)*)};

    /// Proves that every string of the first [language](crate#languages) is in the second.
    ///
    /// The first may be context-free.
    ///
    /// ```
    /// kleene::assert_subset!(grammar { S => "a" S "b" | ""; }, "(..)*");
    /// kleene::assert_subset!("[a-z]{3,8}", r"\w+");
    /// ```
    ///
    /// ```compile_fail
    /// // "" matches the first but not the second
    /// kleene::assert_subset!("[a-z]*", r"\w+");
    /// ```
    assert_subset! {($first:expr, $second:expr $(, $option:ident = $value:expr)*)};

    /// Proves that no string is in both [languages](crate#languages), of which one may be context-free.
    ///
    /// ```
    /// kleene::assert_disjoint!(".*a.{100}", ".*b.{100}");
    /// ```
    ///
    /// ```compile_fail
    /// // "0" matches both
    /// kleene::assert_disjoint!("0[0-7]*", "[0-9]+");
    /// ```
    assert_disjoint! {($first:expr, $second:expr $(, $option:ident = $value:expr)*)};

    /// Proves that a [language](crate#languages) has no string. It may be context-free.
    ///
    /// ```
    /// kleene::assert_empty!("(aaa)*" & "a(aaa)*");
    /// ```
    ///
    /// ```compile_fail
    /// // "aaa" matches
    /// kleene::assert_empty!("(aaa)*" & "a(aa)*");
    /// ```
    assert_empty! {($language:expr $(, $option:ident = $value:expr)*)};

    /// Proves that a [language](crate#languages) has finitely many strings. It may be context-free.
    ///
    /// If not, the build fails with a string and the part of it that can be repeated.
    ///
    /// ```
    /// kleene::assert_finite!("[0-9]+" & ".{0,5}");
    /// ```
    ///
    /// ```compile_fail
    /// kleene::assert_finite!("a(bc)*d");
    /// ```
    assert_finite! {($language:expr $(, $option:ident = $value:expr)*)};

    /// Checks that a [language](crate#languages) has each of the given strings. It may be context-free.
    ///
    /// ```
    /// kleene::assert_accepts!("-?[0-9]+", "0", "-12");
    /// ```
    ///
    /// ```compile_fail
    /// kleene::assert_accepts!("-?[0-9]+", "+1");
    /// ```
    assert_accepts! {($language:expr, $($string:literal),+ $(, $option:ident = $value:expr)*)};

    /// Checks that a [language](crate#languages) has none of the given strings. It may be context-free.
    ///
    /// ```
    /// kleene::assert_rejects!("-?[0-9]+", "", "-", "1.5");
    /// ```
    ///
    /// ```compile_fail
    /// kleene::assert_rejects!("-?[0-9]+", "-0");
    /// ```
    assert_rejects! {($language:expr, $($string:literal),+ $(, $option:ident = $value:expr)*)};

    /// Kleene's theorem, part (b): derives a regex from a machine, and proves it equivalent to a claim.
    ///
    /// A failure shows the derived regex beside the counterexample. The option `method` is that of
    /// [`to_regex!`](crate::to_regex!).
    ///
    /// ```
    /// kleene::assert_kleene!(
    ///     automaton { start even; accept even; even => odd: "a"; odd => even: "a"; },
    ///     "(aa)*",
    /// );
    /// ```
    ///
    /// ```compile_fail
    /// kleene::assert_kleene!(automaton { start p; accept q; p => q: "a"; q => q: "a"; }, "a*");
    /// ```
    assert_kleene! {($machine:expr, $claim:expr $(, $option:ident = $value:expr)*)};

    /// Proves that searching for two patterns finds the same span, in any haystack and from any offset.
    ///
    /// Groups are not compared: [`assert_same_captures!`](crate::assert_same_captures!) does that.
    ///
    /// ```
    /// kleene::assert_same_matches!("20|2", "20?");
    /// ```
    ///
    /// Neither this nor [`assert_equivalent!`] implies the other, because a search prefers the earlier
    /// alternative. It may never find some strings of a language:
    ///
    /// ```
    /// kleene::assert_same_matches!("ab|abc", "ab");
    /// kleene::assert_not_equivalent!("ab|abc", "ab");
    /// ```
    ///
    /// And it may tell equivalent patterns apart:
    ///
    /// ```compile_fail
    /// // in "20" the first finds 0..1 and the second finds 0..2
    /// kleene::assert_same_matches!("2|20", "20|2");
    /// ```
    assert_same_matches! {($first:expr, $second:expr $(, $option:ident = $value:expr)*)};

    /// Proves that two patterns have the same groups, by number and name, and that a search gives each
    /// group the same span, in any haystack and from any offset.
    ///
    /// ```
    /// kleene::assert_same_captures!(r"(?<key>\w+)=(\d+|)", r"(?<key>\w\w*)=(\d*)");
    /// ```
    ///
    /// If not, the build fails with a shortest haystack, the group, and both its spans.
    ///
    /// ```compile_fail
    /// // in "==" group 1 captures 0..1 in the first and 0..0 in the second
    /// kleene::assert_same_captures!("^(.*)=(.*)$", "^(.*?)=(.*)$");
    /// ```
    assert_same_captures! {($first:expr, $second:expr $(, $option:ident = $value:expr)*)};
}
