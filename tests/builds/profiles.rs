//! The matchers in builds unlike that of the other tests.

use crate::scratch::Scratch;

#[test]
fn debug_matchers_run_on_a_small_thread_and_take_the_loops_of_an_optimised_runtime() {
    let scratch = Scratch::new("small-thread", "");
    scratch.write("src/main.rs", include_str!("../programs/small_thread.rs"));
    assert_eq!(scratch.stdout(&["run"]), "");
    // Vector code is then inlined whole. Any of it that was compiled in the user's crate would have a huge frame.
    let optimised = "--config=profile.dev.package.kleene-matchers.opt-level=3";
    assert_eq!(scratch.stdout(&["run", optimised]), "");
    scratch.stdout(&["rustc", optimised, "--", "--emit=llvm-ir=user.ll", "-Ccodegen-units=1"]);
    let code = std::fs::read_to_string(scratch.folder().join("user.ll")).unwrap();
    let (of_lexers, others): (Vec<_>, Vec<_>) =
        loops_in(&code).partition(|name| name.starts_with("lexer::"));
    assert!(!of_lexers.is_empty(), "no loop was recognised");
    assert!(
        others.iter().all(|name| name.contains("Scratch")),
        "`instances.rs` lacks some of {others:#?}"
    );
}

/// The functions of `kleene-matchers` that are never inlined, and that this LLVM code defines.
fn loops_in(code: &str) -> impl Iterator<Item = &str> {
    code.split("\n\n").filter_map(|item| {
        let [name, attributes, head] = Vec::from_iter(item.lines().take(3)).try_into().ok()?;
        let is_loop = attributes.contains(" noinline ") && head.starts_with("define");
        Some(name.split_once("kleene_matchers::")?.1).filter(|_| is_loop)
    })
}

#[test]
fn there_is_no_vector_code_under_miri() {
    let scratch = Scratch::new("miri", "");
    let main = r#"let found = kleene::regex!("a[a-z]+").find("ak").map(|found| found.range());
        print!("{:?} {found:?}", kleene::__private::VECTORS)"#;
    scratch.write("src/main.rs", format!("fn main() {{ {main} }}"));
    let mut cargo = scratch.command(&["run", "--target-dir=target"]);
    let output = cargo.env("RUSTFLAGS", "--cfg miri -D warnings").output().unwrap();
    assert_eq!(output.stdout, b"None Some(0..2)", "{}", String::from_utf8_lossy(&output.stderr));
}
