//! `define!`, across crates and by the thousand.

use crate::scratch::Scratch;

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
