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
