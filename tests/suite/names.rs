//! `define!`.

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
        | lines("tests/patterns/two-lines.regex") + repeat("l", 1..) + repeat("m", 1..=2);
}

assert_equivalent!(EVERY_FORM, r"b|dc|\*|ee|f|i|gih|jk|[ab]l+m{1,2}");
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
