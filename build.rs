//! Marks the corpus tests as ignored unless `KLEENE_CORPUS` names the corpus.

fn main() {
    println!("cargo::rerun-if-env-changed=KLEENE_CORPUS");
    println!("cargo::rustc-check-cfg=cfg(corpus)");
    if std::env::var_os("KLEENE_CORPUS").is_some_and(|path| !path.is_empty()) {
        println!("cargo::rustc-cfg=corpus");
    }
}
