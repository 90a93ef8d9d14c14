//! Small crates of their own, for what only a real build can show.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{env, fs};

/// The crates share a target folder, so they take turns. That also keeps their timings apart.
static TURN: Mutex<()> = Mutex::new(());

pub struct Scratch {
    folder: PathBuf,
    _turn: MutexGuard<'static, ()>,
}

impl Scratch {
    /// A crate that depends on `kleene`, and on whatever `more` adds to its manifest's
    /// dependencies.
    pub fn new(name: &str, more: &str) -> Self {
        let (checkout, folder) = (
            Path::new(env!("CARGO_MANIFEST_DIR")),
            Path::new(env!("CARGO_TARGET_TMPDIR")).join(name),
        );
        let scratch = Self { folder, _turn: TURN.lock().unwrap_or_else(PoisonError::into_inner) };
        let runtime = checkout.join("runtime");
        scratch.write(
            "Cargo.toml",
            format!(
                "[package]\nname = '{name}'\nedition = '2024'\n[workspace]\n[profile.release]\nstrip = true\n\
                 [dependencies]\nkleene = {{ path = {runtime:?} }}\n{more}"
            ),
        );
        scratch.write("Cargo.lock", fs::read(checkout.join("Cargo.lock")).unwrap());
        scratch
    }

    pub fn write(&self, path: &str, contents: impl AsRef<[u8]>) {
        let path = self.folder.join(path);
        fs::create_dir_all(path.parent().unwrap())
            .and_then(|()| fs::write(path, contents))
            .unwrap();
    }

    pub fn set_edition(&self, edition: &str) {
        let manifest = fs::read_to_string(self.folder.join("Cargo.toml")).unwrap();
        self.write("Cargo.toml", manifest.replace("'2024'", &format!("'{edition}'")));
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn target() -> PathBuf {
        Path::new(env!("CARGO_TARGET_TMPDIR")).join("scratch-target")
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(arguments).current_dir(&self.folder);
        cargo.env("CARGO_TARGET_DIR", Self::target()).env("CARGO_NET_OFFLINE", "true");
        cargo
    }

    pub fn cargo(&self, arguments: &[&str]) -> Output {
        self.command(arguments).output().unwrap()
    }

    /// What a command that must succeed prints.
    pub fn stdout(&self, arguments: &[&str]) -> String {
        let output = self.cargo(arguments);
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    /// The path of a dependency's library, as a build leaves it.
    pub fn library(&self, name: &str) -> String {
        let artifacts = self.stdout(&["build", "--message-format=json"]);
        let mut artifacts =
            artifacts.lines().map(|line| line.parse::<serde_json::Value>().unwrap());
        let library = artifacts.find(|artifact| artifact["target"]["name"] == name).unwrap();
        library["filenames"][0].as_str().unwrap().to_owned()
    }

    /// The line and the message of each error in `source`, and the time that checking it took.
    pub fn errors(&self, source: &str) -> (Vec<(usize, String)>, Duration) {
        self.write("src/main.rs", "fn main() {}");
        self.stdout(&["check"]);
        self.write("src/main.rs", source);
        let start = Instant::now();
        let (output, time) = (self.cargo(&["check", "--message-format=json"]), start.elapsed());
        let errors = diagnostics(&output, "error");
        assert_eq!(
            errors.is_empty(),
            output.status.success(),
            "{}",
            String::from_utf8_lossy(&output.stderr)
        );
        (errors, time)
    }

    /// The line and the message of each warning in `source`, which must compile. They are in order
    /// of line, and one that rustc was given twice is here twice.
    pub fn warnings(&self, source: &str) -> Vec<(usize, String)> {
        self.write("src/main.rs", source);
        // The variable lets this one crate use a flag of the nightly compiler.
        let mut cargo = self.command(&["rustc", "--profile=check", "--message-format=json", "--"]);
        cargo.arg("-Zdeduplicate-diagnostics=no");
        let output =
            cargo.env("RUSTC_BOOTSTRAP", self.folder.file_name().unwrap()).output().unwrap();
        assert!(output.status.success(), "{:?}", diagnostics(&output, "error"));
        let mut warnings = diagnostics(&output, "warning");
        warnings.sort();
        warnings
    }
}

fn diagnostics(output: &Output, level: &str) -> Vec<(usize, String)> {
    (str::from_utf8(&output.stdout).unwrap().lines())
        .map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap()["message"].take())
        .filter(|message| message["level"] == level)
        .map(|message| {
            (
                message["spans"][0]["line_start"].as_u64().unwrap_or(0) as usize,
                message["message"].as_str().unwrap().to_owned(),
            )
        })
        .collect()
}
