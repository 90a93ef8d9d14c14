//! The macros that turn text into values.

public! {
    $

    /// Searches a text, and gives a field for each named group of the first match.
    ///
    /// A field is a `&str` if its group takes part in every match, and otherwise an `Option<&str>`. A
    /// group whose name is a keyword is read as `r#type`. The pattern and the options are those of
    /// [`regex!`](crate::regex!).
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
    captures! {($pattern:expr, $text:expr $(, $option:ident = $value:expr)*)}, and over bytes __bytes_captures as bytes_captures;

    /// A `match` on whole-string [languages](crate#languages), decided in one pass of one minimal DFA.
    ///
    /// The first arm that matches wins. A named group is a variable in its arm, typed as a field of
    /// [`captures!`](crate::captures!) is. An arm with none may be any language.
    ///
    /// ```
    /// fn page(path: &str) -> Option<String> {
    ///     Some(kleene::switch!(path,
    ///         "/" => "home".to_owned(),
    ///         r"/user/(?<id>[0-9]+)" => format!("user {}", id.parse::<u32>().ok()?),
    ///         "/[a-z]+" - "/admin" => "a page".to_owned(),
    ///         _ => return None,
    ///     ))
    /// }
    /// assert_eq!(page("/user/7").unwrap(), "user 7");
    /// assert_eq!(page("/admin"), None);
    /// ```
    ///
    /// An arm that can never win is a compile error, which gives a word and the arm that takes it.
    ///
    /// ```compile_fail
    /// kleene::switch!("", "[a-z]+" => 1, "let" => 2, _ => 3);
    /// ```
    ///
    /// Without `_`, the arms must cover every string, or the error gives a shortest one that they miss. The
    /// options of [`dfa!`](crate::dfa!) may follow the last arm.
    ///
    /// ```
    /// assert_eq!(kleene::switch!("x", "[0-9]+" => "number", !"[0-9]+" => "text"), "text");
    /// ```
    switch! {(
        $text:expr,
        $($language:expr => $body:expr,)*
        $(_ => $otherwise:expr,)?
        $($option:ident = $value:expr),*
    )}, and over bytes __bytes_switch as bytes_switch;

    /// Defines a struct that parses itself, with each field from the group of the same name.
    ///
    /// A field is a `&str`, or any type that implements `FromStr`, or has a converter: `area: u16 => kleene::hex`. That is a path
    /// or a closure from the group's text to an `Option`. A field is inside `Option` if its group may take
    /// no part. The pattern and the options are those of [`regex!`](crate::regex!).
    ///
    /// ```
    /// kleene::record! {
    ///     #[derive(Debug, PartialEq)]
    ///     pub struct Server<'h> { pub host: &'h str, pub port: Option<u16> }
    ///         = r"(?<host>[a-z.]+)(?::(?<port>[0-9]+))?";
    /// }
    /// assert_eq!(Server::parse("a.b:80"), Ok(Server { host: "a.b", port: Some(80) }));
    /// assert_eq!(Server::find_iter("x:1, y, z:99999").flatten().count(), 2);
    /// ```
    ///
    /// | The struct gets | Which gives |
    /// | --- | --- |
    /// | `parse(text)` | a `Result` with a [`ParseError`](crate::ParseError). The whole text must match. |
    /// | `find_iter(text)` | an iterator of those, one for each match |
    /// | `FromStr`, if it has no lifetime | the same as `parse` |
    ///
    /// A field with no group, or without the `Option` that it needs, is a compile error.
    ///
    /// ```compile_fail
    /// kleene::record! { struct Size { unit: char } = "[0-9]+(?<unit>[kM])?"; }
    /// ```
    record! {(
        $(#[$attribute:meta])*
        $visibility:vis struct $name:ident $(<$text:lifetime>)? {
            $($field_visibility:vis $field:ident: $type:ty $(=> $converter:expr)?),*
        } = $pattern:expr $(, $option:ident = $value:expr)*;
    )}, and over bytes __bytes_record as bytes_record;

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
    /// assert_eq!(
    ///     tokens,
    ///     [(Ok(Token::Let), 0..3), (Ok(Token::Name), 4..10), (Ok(Token::Number), 11..12)]
    /// );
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
    /// | `Reg { n: u8 } = "r(?<n>[0-9]+)"` | takes each field from the group of its name, as [`record!`](crate::record!) does |
    /// | [`Token::stream(buffer)`](crate::Lex::stream) | lexes a text that arrives in pieces |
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
    lexer! {(
        $(#[$attribute:meta])*
        $visibility:vis enum $name:ident $(<$text:lifetime>)? {
            $($variant:ident $(($type:ty))? $({ $($field:ident: $field_type:ty),* })?
                $(= $language:expr $(=> $callback:expr)?)?,)*
            $(_ = $skipped:expr,)*
        } $(, $option:ident = $value:expr)*
    )}, and over bytes __bytes_lexer as bytes_lexer;
}
