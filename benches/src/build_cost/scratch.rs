//! Small crates that a benchmark writes, builds and runs.

use std::cell::Cell;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

pub fn checkout() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the benchmarks are inside the checkout")
}

pub fn kleene_dependency() -> String {
    format!("kleene = {{ path = {:?} }}", checkout().join("runtime"))
}

/// A crate of its own, under this one's `target`.
pub struct Scratch {
    folder: PathBuf,
    edits: Cell<usize>,
}

impl Scratch {
    pub fn new(name: &str, dependencies: &str) -> Self {
        let (folder, edits) = (checkout().join("benches/target/scratch").join(name), Cell::new(0));
        let scratch = Self { folder, edits };
        let manifest = format!(
            "[package]\nname = '{name}'\nedition = '2024'\n[dependencies]\n{dependencies}\n[workspace]\n"
        );
        scratch.write("Cargo.toml", &manifest);
        scratch.cargo("fn main() {}", &["fetch"]);
        scratch
    }

    pub fn write(&self, file: &str, text: &str) {
        fs::create_dir_all(self.folder.join("src"))
            .and_then(|()| fs::write(self.folder.join(file), text))
            .expect("`target` is writable");
    }

    fn program(&self, profile: &str) -> PathBuf {
        self.folder
            .join("target")
            .join(profile)
            .join(self.folder.file_name().expect("it has a name"))
    }

    /// What the last build in that profile prints.
    pub fn run(&self, profile: &str, arguments: &[&str]) -> String {
        let output = Command::new(self.program(profile))
            .args(arguments)
            .current_dir(&self.folder)
            .output()
            .expect("it was built");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8_lossy(&output.stdout).into_owned()
    }

    /// The size of a stripped release binary, with LTO.
    pub fn release_bytes(&self, source: &str) -> f64 {
        self.cargo(
            source,
            &[
                "build",
                "--release",
                "--config=profile.release.lto=true",
                "--config=profile.release.strip=true",
            ],
        );
        fs::metadata(self.program("release")).expect("it was built").len() as f64
    }

    /// The seconds that a debug build of everything takes.
    pub fn clean_build(&self, source: &str, profile: &[&str]) -> f64 {
        self.cargo(source, &["clean"]);
        // Cargo builds a path dependency incrementally, and one from a registry not.
        self.cargo(source, &[&["build", "--config=build.incremental=false"], profile].concat())
            / 1e3
    }

    /// The seconds that Cargo takes after an edit above `source`, which moves all of that down a line.
    pub fn after_edit(&self, source: &str, arguments: &[&str]) -> f64 {
        let edits = self.edits.get() + 1;
        self.edits.set(edits);
        let edited =
            format!("pub fn edited() -> usize {{{}{edits} }}\n{source}", "\n".repeat(edits));
        self.cargo(&edited, arguments) / 1e3
    }

    /// Saves `source` anew, and returns the milliseconds that Cargo then takes.
    pub fn cargo(&self, source: &str, arguments: &[&str]) -> f64 {
        self.write("src/main.rs", source);
        let start = Instant::now();
        let output = Command::new(env!("CARGO"))
            .args(arguments)
            .current_dir(&self.folder)
            .env_remove("CARGO_TARGET_DIR")
            .output()
            .expect("Cargo runs");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        start.elapsed().as_secs_f64() * 1e3
    }
}
