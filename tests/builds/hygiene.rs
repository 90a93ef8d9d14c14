//! The macros work wherever they are put, and always expand the same way.

use crate::scratch::Scratch;
use std::process::Command;

const USES: &str = include_str!("../programs/hygiene.rs");

/// Programs are code only where debug assertions are off.
fn with_emitted_code(package: &str) -> String {
    format!("--config=profile.dev.package.{package}.debug-assertions=false")
}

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
        for command in ["run", "clippy"] {
            assert_eq!(scratch.stdout(&[command, &with_emitted_code("hygiene")]), "");
        }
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

#[test]
fn names_work_in_edition_2015_and_where_unused_imports_are_forbidden() {
    for edition in ["2015", "2024"] {
        let scratch = Scratch::new("editions", "");
        scratch.set_edition(edition);
        scratch.write("src/main.rs", include_str!("../programs/any_edition.rs"));
        assert_eq!(scratch.stdout(&["run"]), "");
        assert_eq!(scratch.stdout(&["run", &with_emitted_code("editions")]), "");
    }
}

/// Other build systems than Cargo run rustc with a relative `CARGO_MANIFEST_DIR`, or with none.
#[test]
fn a_file_is_found_and_watched_without_cargo() {
    let scratch = Scratch::new("elsewhere", "");
    scratch.write("src/main.rs", "fn main() {}");
    scratch.write("data/pattern.regex", "a+");
    let built = Scratch::target().join("debug");
    let library = scratch.library("kleene");
    for (variable, path) in [(None, "data/pattern.regex"), (Some("data"), "pattern.regex")] {
        let source = format!("kleene::assert_equivalent!(file({path:?}), \"aa*\"); fn main() {{}}");
        scratch.write("src/main.rs", source);
        let mut rustc = Command::new("rustc");
        rustc.current_dir(scratch.folder()).env_remove("CARGO_MANIFEST_DIR");
        rustc.envs(variable.map(|folder| ("CARGO_MANIFEST_DIR", folder)));
        rustc.args(["src/main.rs", "--edition=2024", "--emit=dep-info=-,metadata"]);
        rustc.arg("-L").arg(built.join("deps")).arg(format!("--extern=kleene={library}"));
        let output = rustc.output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        assert!(String::from_utf8_lossy(&output.stdout).contains("pattern.regex"));
    }
}
