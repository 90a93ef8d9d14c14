//! The manual. Begin with the [`tutorial`].
//!
//! | For | Read |
//! | --- | --- |
//! | coming from another library | [`from_regex`], [`from_pcre2`], [`from_logos`] |
//! | matching and parsing | [`parsing`], [`lexers`], [`streams`], [`look_around`] |
//! | writing languages, and proving things of them | [`languages`], [`proofs`] |
//! | what it costs, and every option | [`builds`], [`firmware`], [`limits`], [`performance`] |
//! | working on Kleene itself | [`architecture`], [`table_format`], [`testing`], [`contributing`] |

/// Each file under `manual/` is a link to the one in the repository's `docs/`, which a package gets a copy of.
macro_rules! pages {
    ($($name:ident: $file:literal, $summary:literal;)*) => {$(
        #[doc = $summary]
        ///
        #[doc = $crate::__private::expand! { [$crate] manual_page ($file) }]
        pub mod $name {}
    )*};
}

pages! {
    tutorial: "tutorial.md", "From a first match to a record, a stream and a proof.";
    from_regex: "from-regex.md", "Search, captures, sets, the engines, and every difference from `regex`.";
    from_pcre2: "from-pcre2.md", "The syntax of PCRE2 that is taken, what differs, and rewrites for the rest.";
    look_around: "look-around.md", "What look-around and atomic groups see in each macro, their time, and their limits.";
    parsing: "parsing.md", "A `match` on patterns, and structs that parse themselves.";
    languages: "languages.md", "Operators, names, files and lists, course notation, automata and grammars.";
    proofs: "proofs.md", "Which assertion to use, context-free grammars, Kleene's theorem, drawings and lengths.";
    lexers: "lexers.md", "`lexer!`: values, fields and callbacks.";
    streams: "streams.md", "Searching and lexing text that arrives in pieces, in a fixed buffer.";
    from_logos: "from-logos.md", "The counterpart of each attribute of `logos`, and two traps.";
    firmware: "firmware.md", "`no_std`, and flash and stack on a Cortex-M.";
    builds: "builds.md", "Keeping builds quick and binaries small, with hundreds of patterns.";
    limits: "limits.md", "Every limit, and the option that raises it.";
    performance: "performance.md", "The figures, and their method.";
    architecture: "architecture.md", "From literal to table, and how to add an operator or an engine.";
    table_format: "table-format.md", "The bytes that the macros emit.";
    testing: "testing.md", "The suite, its random cases and the fuzzers.";
    contributing: "contributing.md", "What to run, what users are promised, publishing, and the corpus.";
}
