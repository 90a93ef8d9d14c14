//! The macros work wherever they are put, and always expand the same way.

use crate::support::scratch::Scratch;

const USES: &str = include_str!("../hygiene/uses.rs");

fn crate_in(edition: &str) -> Scratch {
    let (scratch, runtime) =
        (Scratch::new("hygiene", ""), concat!(env!("CARGO_MANIFEST_DIR"), "/runtime"));
    let package = |name| {
        format!(
            "[package]\nname = '{name}'\nedition = '{edition}'\n[dependencies]\nautomata = {{ package = 'kleene', path = {runtime:?} }}\n"
        )
    };
    scratch.write("Cargo.toml", package("hygiene") + "facade = { path = 'facade' }\n[workspace]");
    scratch.write("facade/Cargo.toml", package("facade"));
    scratch.write("facade/src/lib.rs", "pub use automata as inner;");
    scratch.write("pattern.regex", "[a-z]+\n");
    scratch.write("src/main.rs", USES);
    scratch
}

#[test]
fn every_macro_works_in_every_edition() {
    for edition in ["2018", "2021", "2024"] {
        let scratch = crate_in(edition);
        assert_eq!(scratch.stdout(&["run"]), "");
        assert_eq!(scratch.stdout(&["clippy"]), "");
    }
}

#[test]
fn a_crate_that_sees_only_a_facade_can_use_the_macros() {
    let scratch = crate_in("2024");
    scratch.write("Cargo.toml", "[package]\nname = 'hygiene'\nedition = '2024'\n[dependencies]\nfacade = { path = 'facade' }\n[workspace]");
    scratch.write(
        "src/main.rs",
        USES.replace("::automata::", "::facade::inner::")
            .replace("!(automata,", "!(facade::inner,"),
    );
    assert_eq!(scratch.stdout(&["run"]), "");
}

#[test]
fn the_expansion_is_the_same_on_every_run() {
    let scratch = crate_in("2024");
    let expand = || {
        scratch.write("src/main.rs", USES);
        // The variable lets this one crate use a flag of the nightly compiler.
        let mut cargo = scratch.command(&["rustc", "--profile=check", "--", "-Zunpretty=expanded"]);
        String::from_utf8(cargo.env("RUSTC_BOOTSTRAP", "hygiene").output().unwrap().stdout).unwrap()
    };
    let first = expand();
    assert!(first.contains("KLEENE_TABLE") && first.contains("__kleene_DIGITS_"), "{first}");
    assert!(first == expand() && first == expand());
}
