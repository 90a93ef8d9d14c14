//! Constants that are worked out from a language.

public! {
    $

    /// A short pattern with the same whole strings as a [language](crate#languages), as a `&str`.
    ///
    /// It has none of the outer anchors, laziness or look-around of its input, so it is no stand-in for that
    /// in a search.
    ///
    /// It comes from state elimination, or with `method = paths` from Kleene's recursion. With
    /// `syntax = textbook` it is written in course notation.
    ///
    /// ```
    /// assert_eq!(kleene::to_regex!("[a-z]+" & ".{3,8}"), "[a-z]{3,8}");
    /// assert_eq!(kleene::to_regex!("[01]*01", syntax = textbook), "(0+1)*01");
    /// ```
    to_regex! {($language:expr $(, $option:ident = $value:expr)*)};

    /// A right-linear grammar of a [language](crate#languages), as a `&str` that can stand in
    /// `grammar { .. }`.
    ///
    /// ```
    /// assert_eq!(kleene::to_grammar!("ab*"), "S0 => \"a\" S1;\nS1 => \"b\" S1 | \"\";\n");
    /// ```
    to_grammar! {($language:expr $(, $option:ident = $value:expr)*)};

    /// Graphviz source for the minimal DFA of a [language](crate#languages), as a `&str`.
    ///
    /// `stage = nfa` and `stage = subset` draw the earlier stages.
    ///
    /// ```
    /// assert!(kleene::to_dot!("[0-9]+").contains("0 -> 1 [label=\"[0-9]\"]"));
    /// ```
    to_dot! {($language:expr $(, $option:ident = $value:expr)*)};

    /// The bytes in the shortest string of a [language](crate#languages), or `None` if it has no
    /// string.
    ///
    /// ```
    /// const SHORTEST: Option<usize> = kleene::min_len!("é+|abc");
    /// assert_eq!(SHORTEST, Some(2));
    /// ```
    min_len! {($language:expr $(, $option:ident = $value:expr)*)};

    /// The bytes in the longest string of a [language](crate#languages), or `None` if it is empty or
    /// infinite.
    ///
    /// ```
    /// let buffer = [0_u8; kleene::max_len!("[0-9]{1,3}%").unwrap()];
    /// assert_eq!(buffer.len(), 4);
    /// assert_eq!(kleene::max_len!("a+"), None);
    /// ```
    max_len! {($language:expr $(, $option:ident = $value:expr)*)};

    /// The first `n` strings of a [language](crate#languages), or all if it has fewer, as a `&[&str]`.
    ///
    /// They come shortest first, and then in the order of their code points. Over bytes they are
    /// `&[u8]`.
    ///
    /// ```
    /// assert_eq!(kleene::examples!("[ab]*b", 4), ["b", "ab", "bb", "aab"]);
    /// ```
    examples! {($language:expr, $n:literal $(, $option:ident = $value:expr)*)};

    /// A length, in characters, from which every string of a [language](crate#languages) can be pumped.
    ///
    /// It is the number of states in the minimal DFA, and at least 1.
    ///
    /// ```
    /// assert_eq!(kleene::pumping_length!("(a|b)*abb"), 4);
    /// ```
    pumping_length! {($language:expr $(, $option:ident = $value:expr)*)};

    /// The `(x, y, z)` of the pumping lemma, for a string of a [language](crate#languages).
    ///
    /// `y` is not empty, `xy` is no longer than [`pumping_length!`], and all of `x y* z` is in the
    /// language.
    ///
    /// ```
    /// assert_eq!(kleene::pump!("a(bc)*d", "abcbcd"), ("a", "bc", "bcd"));
    /// ```
    pump! {($language:expr, $string:literal $(, $option:ident = $value:expr)*)};
}
