//! `define!`.

use crate::support::scratch::Scratch;
use kleene::{assert_equivalent, dfa};

mod network {
    kleene::define! {
        /// Used before it is defined.
        pub IPV4 = OCTET + repeat(r"\." + OCTET, 3);
        OCTET = "25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9]";
        pub(crate) PORT = "[0-9]{1,5}";
        pub SAME = "a";
    }
}

mod other {
    kleene::define! {
        pub SAME = "a";
        pub(super) ENDPOINT = super::network::IPV4 + ":" + crate::names::network::PORT
    }
}

use network::IPV4 as ADDRESS;

kleene::define! {
    EVERY_FORM = (!"a" & "[ab]") | (reverse("cd") - "x") ^ literal("*") | textbook("~e", alphabet = "e") & "ee"
        | automaton { start 0; accept fn; 0 => fn: "f"; }
        | grammar { depth 1; S => "g" S "h" | "i"; }
        | pushdown { depth 1; start p; accept p; p => p: "j" push X; p => p: "k" pop X; } & ".."
        | file("tests/patterns/two-lines.regex") + repeat("l", 1..) + repeat("m", 1..=2);
}

assert_equivalent!(EVERY_FORM, r"b|dc|\*|ee|f|i|gih|jk|a\nbl+m{1,2}");
assert_equivalent!(network::SAME, other::SAME);

#[test]
fn names_cross_modules_and_serve_every_macro() {
    kleene::define!(LOCAL = "<" + ADDRESS + ">");
    kleene::lexer! { enum Token { Address = ADDRESS, Port = ":" + network::PORT } }
    assert!(dfa!(other::ENDPOINT).matches("10.0.0.1:80") && !dfa!(LOCAL).matches("<10.0.0.256>"));
    assert_eq!(
        kleene::captures!("(?<user>[a-z]+)@" + ADDRESS, "root@10.0.0.1").unwrap().user,
        "root"
    );
    assert_eq!(Token::lex("10.0.0.1:80").count(), 2);
    assert_eq!(kleene::max_len!(LOCAL), Some(17));
}

#[test]
fn names_cross_crates_by_the_hundred() {
    let scratch = Scratch::new("names", "library = { path = 'library' }");
    let runtime = concat!(env!("CARGO_MANIFEST_DIR"), "/runtime");
    scratch.write("library/Cargo.toml", format!("[package]\nname = 'library'\nedition = '2021'\n[dependencies]\nkleene = {{ path = {runtime:?} }}"));
    let chain: String =
        (1..100).map(|n| format!("/// Documented.\npub N{n} = N{} + \"a\";\n", n - 1)).collect();
    scratch.write(
        "library/src/lib.rs",
        format!(
            "pub mod words {{ kleene::define! {{ pub N0 = file(\"first.regex\"); {chain} }} }}"
        ),
    );
    let all: Vec<String> = (0..100).map(|n| format!("N{n}")).collect();
    scratch.write(
        "src/main.rs",
        format!(
            "use library::words::*; fn main() {{ print!(\"{{}}\", kleene::to_regex!({})); }}",
            all.join(" | ")
        ),
    );
    for first in ["x", "y"] {
        scratch.write("library/first.regex", first);
        assert_eq!(
            scratch.stdout(&["run"]),
            format!("{first}a{{0,99}}"),
            "editing the file must rebuild"
        );
    }
}

#[test]
fn a_name_keeps_its_text_and_its_grouping() {
    kleene::define! {
        ODD = literal("\"# \\ \r\0\u{202E}é") | r##"(?x) "\# #"##;
        BYTES = literal(b"\"#\xFF");
        EITHER = "a" | "b";
        ALIAS = EITHER;
        LONGER = ALIAS | "c";
        GROUPED = ALIAS + "c" | !ALIAS & "[a-c]";
        LESS = "[a-c]" - "a";
        RIGHT = "[a-c]" - LESS;
    }
    kleene::assert_accepts!(ODD, "\"# \\ \r\0\u{202E}é", "\"#");
    kleene::assert_accepts!(BYTES, b"\"#\xFF");
    assert_equivalent!(GROUPED, "ac|bc|c");
    assert_equivalent!(RIGHT, "a");
    assert_eq!(kleene::regex!(LONGER).as_str(), kleene::regex!("a" | "b" | "c").as_str());
}

/// A library of the names `N0` to `N{last}`. `define` gives each but the first, from its number.
fn library(last: usize, is_reversed: bool, define: fn(usize) -> String) -> String {
    let mut lines: Vec<String> = (1..=last).map(define).collect();
    if is_reversed {
        lines.reverse();
    }
    let lines = lines.join(";\n");
    format!("kleene::define! {{ {lines}; N0 = \"a\"; }}\nkleene::define!(pub LAST = N{last});")
}

/// A crate's metadata holds the tokens of all its macros, so its size stands for rustc's work.
#[test]
fn ten_times_the_names_are_about_ten_times_the_size() {
    let scratch = Scratch::new("chain", "");
    let union: fn(usize) -> String = |n| format!("pub N{n} = N{} | \"w{n}\"", n - 1);
    let private_concat: fn(usize) -> String = |n| format!("N{n} = N{} + \"w\"", n - 1);
    let independent: fn(usize) -> String = |n| format!("pub N{n} = \"w{n}\"");
    let long_word = format!("a{}", "w".repeat(3000));
    for (is_reversed, define, word) in [
        (false, union, "w1"),
        (true, union, "w3000"),
        (false, private_concat, &long_word),
        (false, independent, "w3000"),
    ] {
        let [few, many] = [300, 3000].map(|last| {
            scratch.write("src/lib.rs", library(last, is_reversed, define));
            scratch.stdout(&["build", "--lib"]);
            std::fs::metadata(Scratch::target().join("debug/libchain.rlib")).unwrap().len()
        });
        assert!(many < 13 * few, "{few} bytes grew to {many}, with {}", define(1));
        let main = format!("print!(\"{{}}\", kleene::dfa!(END).matches({word:?}))");
        scratch.write("src/main.rs", format!("use chain::LAST as END; fn main() {{ {main} }}"));
        assert_eq!(scratch.stdout(&["run"]), "true");
    }
}

#[test]
fn a_disabled_definition_is_as_if_unwritten() {
    macro_rules! with_attribute {
        (#[$meta:meta]) => {
            kleene::define! { #[$meta] PASSED = file("absent"); }
        };
    }
    with_attribute!(#[cfg(false)]);
    kleene::define! {
        #[cfg(false)] FILE = file("absent");
        #[cfg(false)] INVALID = "(" + absent::NAME;
        #[cfg(true)] #[cfg(false)] BOTH = file("absent");
        #[cfg_attr(true, doc = "", cfg(false))] INDIRECT = file("absent");
        #[cfg_attr(false, cfg(false))] KEPT = "k";
        #[cfg(test)] CHOICE = "t";
        #[cfg(not(test))] CHOICE = "n";
        #[cfg(false)] ADDRESS = "hidden";
        ALL = KEPT + CHOICE + ADDRESS;
    }
    kleene::lexer! { #[cfg(false)] enum Token { Word = file("absent") } }
    kleene::lexer! { #[cfg(true)] enum Token { Word = ALL } }
    assert!(matches!(Token::lex("kt10.0.0.1").next(), Some((Ok(Token::Word), _))));
}

#[test]
fn a_disabled_name_cannot_be_used() {
    let source = r#"kleene::define! { #[cfg(any())] A = "a"; }
        kleene::assert_finite!(A);
        kleene::define! { #[cfg(any())] B = "b"; C = B; }
        fn main() {}"#;
    let (mut errors, _) = Scratch::new("conditions", "").errors(source);
    errors.sort();
    let missing = |line, name| (line, format!("cannot find macro `{name}` in this scope"));
    assert_eq!(errors, [missing(2, "A"), missing(3, "B")]);
}

#[test]
fn a_block_may_have_more_conditions_than_rustc_has_levels() {
    let define = |n| format!("#[cfg(not(feature = \"f{n}\"))] N{n} = N{} + \"a\"", n - 1);
    let main = "fn main() { print!(\"{:?}\", kleene::max_len!(LAST)) }";
    let scratch = Scratch::new("conditions", "");
    scratch.write("src/main.rs", library(200, false, define) + main);
    assert_eq!(scratch.stdout(&["run"]), "Some(201)");
}

/// The manual's cure for a name that would shadow one from a glob, an outer scope or `std`.
mod shadowing {
    use super::*;

    mod names {
        kleene::define! { pub(super) ADDRESS = "here"; pub(super) line = "l"; pub(super) INNER = "i"; }
    }
    use names::{ADDRESS, line};

    #[test]
    fn a_name_shadows_when_it_is_imported() {
        assert!(dfa!(ADDRESS + line).matches("herel"));
        {
            use names::INNER as ADDRESS;
            assert!(dfa!(ADDRESS).matches("i"));
        }
    }
}
