//! Compiles and runs the code in the README and in the manual.

macro_rules! pages {
    ($($name:ident: $path:literal,)*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!($path)]
        mod $name {}
    )*};
}

pages! {
    readme: "../README.md",
    crate_readme: "../runtime/README.md",
    architecture: "architecture.md",
    builds: "builds.md",
    contributing: "contributing.md",
    firmware: "firmware.md",
    from_logos: "from-logos.md",
    from_pcre2: "from-pcre2.md",
    from_regex: "from-regex.md",
    languages: "languages.md",
    lexers: "lexers.md",
    limits: "limits.md",
    look_around: "look-around.md",
    parsing: "parsing.md",
    performance: "performance.md",
    proofs: "proofs.md",
    streams: "streams.md",
    table_format: "table-format.md",
    testing: "testing.md",
    tutorial: "tutorial.md",
}
