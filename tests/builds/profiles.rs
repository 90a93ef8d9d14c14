//! The matchers in builds unlike that of the other tests.

use crate::scratch::Scratch;

#[test]
fn unoptimised_matchers_run_on_a_small_thread() {
    let scratch = Scratch::new("small-thread", "");
    scratch.write("src/main.rs", include_str!("../programs/small_thread.rs"));
    assert_eq!(scratch.stdout(&["run"]), "");
    // Vector code is then inlined whole. Any of it that was compiled in the user's crate would have a huge frame.
    let optimised = "--config=profile.dev.package.kleene-matchers.opt-level=3";
    assert_eq!(scratch.stdout(&["run", optimised]), "");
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
