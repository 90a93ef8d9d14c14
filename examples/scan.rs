//! Scans files by the rules in `scan.rules`, and prints which rule matched, where, and its groups.
//!
//! ```text
//! cargo run --example scan -- FILE..
//! ```
//!
//! With no files it scans a sample. As `grep` does, it ends with 0 if it found anything, 1 if not, and 2 after an error.

use kleene::bytes::{Regex, RegexSet, regex_list, regex_set};
use std::fs::File;
use std::io::{self, BufRead, BufReader, ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;

/// One pass over a line tells which rules match it. Only those are then asked for their groups.
const ANY_RULE: RegexSet = regex_set![lines("examples/scan.rules")];
static RULES: &[Regex] = &regex_list![lines("examples/scan.rules")];

const SAMPLE: &str = "name = \"shop\"\nToken = \"not-a-real-one\"\nstore = \"postgres://app:hunter2@db.example/shop\"\n";

/// Returns how many matches there were. A line's bytes need not be UTF-8.
fn scan(name: &Path, input: impl BufRead, output: &mut impl Write) -> io::Result<usize> {
    let mut count = 0;
    for (number, line) in (1..).zip(input.split(b'\n')) {
        let line = line?;
        let line = line.strip_suffix(b"\r").unwrap_or(&line);
        for rule in ANY_RULE.matches(line) {
            for groups in RULES[rule].captures_iter(line) {
                let column = 1 + groups.get_match().start();
                write!(output, "{}:{number}:{column}: rule {}", name.display(), rule + 1)?;
                for (name, group) in RULES[rule].capture_names().zip(groups.iter()) {
                    if let Some((name, group)) = name.zip(group) {
                        write!(output, " {name}=\"{}\"", group.as_bytes().escape_ascii())?;
                    }
                }
                writeln!(output)?;
                count += 1;
            }
        }
    }
    Ok(count)
}

fn main() -> ExitCode {
    let (paths, output) = (Vec::from_iter(std::env::args_os().skip(1)), &mut io::stdout().lock());
    let (mut count, mut has_failed) = (0, false);
    let sample = paths.is_empty().then_some(None);
    for path in paths.iter().map(|path| Some(Path::new(path))).chain(sample) {
        let name = path.unwrap_or(Path::new("sample"));
        let outcome = match path {
            Some(path) => {
                File::open(path).and_then(|file| scan(name, BufReader::new(file), output))
            }
            None => scan(name, SAMPLE.as_bytes(), output),
        };
        match outcome {
            Ok(found) => count += found,
            Err(error) if error.kind() == ErrorKind::BrokenPipe => return ExitCode::SUCCESS,
            Err(error) => {
                eprintln!("{}: {error}", name.display());
                has_failed = true;
            }
        }
    }
    ExitCode::from(if has_failed { 2 } else { u8::from(count == 0) })
}
