//! Pulls fields out of a web server's log with `record!`, and sums them up. In a release build, the pattern
//! becomes straight-line code.
//!
//! ```text
//! cargo run --release --example access_log              # 200,000 generated lines
//! cargo run --release --example access_log -- FILE
//! ```

use std::collections::BTreeMap;
use std::fmt::Write;
use std::process::ExitCode;
use std::time::Instant;

/// Of the lines that do not parse, no more than this many are shown.
const MOST_SHOWN: usize = 5;

kleene::define! {
    CLIENT = r"(?<host>\S+) \S+ (?:-|(?<user>\S+)) \[(?<time>[^\]]+)\]";
    REQUEST = r#""(?<method>[A-Z]+) (?<path>[^ ?"]+)(?:\?\S*)? [^"]*""#;
    RESPONSE = "(?<status>[0-9]{3}) (?:(?<size>[0-9]+)|-)";
}

kleene::record! {
    /// A line of the common log format. A field is an `Option` if its group may take no part.
    struct Entry<'h> {
        host: &'h str,
        user: Option<&'h str>,
        time: &'h str,
        method: &'h str,
        path: &'h str,
        status: u16,
        size: Option<u64>,
    } = CLIENT + " " + REQUEST + " " + RESPONSE + "(?: .*)?";
}

/// About 18 MB, with one line that does not match and one whose size is too large for its field.
fn generated_log() -> String {
    let mut log = String::new();
    for nth in 0..200_000_usize {
        let (host, minute, second) = (nth * 7 % 254, nth / 60 % 60, nth % 60);
        let user = if nth % 9 == 0 { "admin" } else { "-" };
        let (request, response) = match nth % 11 {
            0 => (format!("POST /login?next=/{}", nth % 1000), "302 -".to_owned()),
            1 => ("GET /favicon.ico".to_owned(), "404 153".to_owned()),
            _ => {
                (format!("GET /docs/{}.html", nth * nth % 97), format!("200 {}", nth * 31 % 50_000))
            }
        };
        let time = format!("20/Dec/2026:10:{minute:02}:{second:02} +0000");
        _ = writeln!(log, r#"192.0.2.{host} - {user} [{time}] "{request} HTTP/1.1" {response}"#);
    }
    log + "a line that some other program wrote\n"
        + "192.0.2.7 - - [20/Dec/2026:10:00:09 +0000] \"GET / HTTP/1.1\" 200 99999999999999999999\n"
}

fn main() -> ExitCode {
    let log = match std::env::args_os().nth(1).map(std::fs::read) {
        // A server logs whatever bytes it was sent.
        Some(Ok(log)) => String::from_utf8_lossy(&log).into_owned(),
        Some(Err(error)) => {
            eprintln!("cannot read the log: {error}");
            return ExitCode::FAILURE;
        }
        None => generated_log(),
    };
    let (mut by_status, mut largest) = (BTreeMap::<u16, (usize, u64)>::new(), None::<Entry>);
    let (begun, mut parsed, mut unparsed) = (Instant::now(), 0, 0);
    let lines = (1..).zip(log.trim_start_matches('\u{FEFF}').lines());
    for (number, line) in lines.filter(|(_, line)| !line.trim().is_empty()) {
        match Entry::parse(line) {
            Ok(entry) => {
                let (requests, bytes) = by_status.entry(entry.status).or_default();
                (*requests, *bytes) =
                    (*requests + 1, bytes.saturating_add(entry.size.unwrap_or(0)));
                if largest.as_ref().is_none_or(|largest| entry.size > largest.size) {
                    largest = Some(entry);
                }
                parsed += 1;
            }
            Err(error) => {
                unparsed += 1;
                if unparsed <= MOST_SHOWN {
                    println!("line {number}: {error}");
                }
            }
        }
    }
    let time = begun.elapsed();
    for (status, (requests, bytes)) in by_status {
        println!("status {status}: {requests} requests, {bytes} bytes");
    }
    if let Some(Entry { host, user, time, method, path, size: Some(size), .. }) = largest {
        println!(
            "largest: {size} bytes for {method} {path}, to {} at {time}",
            user.unwrap_or(host)
        );
    }
    println!("{parsed} of {} lines parsed, in {time:.1?}", parsed + unparsed);
    ExitCode::SUCCESS
}
