//! Pulls fields out of a web server's log, with typed captures.
//!
//! ```text
//! cargo run --example access_log              # an embedded sample
//! cargo run --example access_log -- FILE
//! ```

use std::process::ExitCode;

const SAMPLE: &str = r#"192.0.2.7 - - [20/Dec/2026:10:00:01 +0000] "GET /index.html HTTP/1.1" 200 5120
192.0.2.9 - admin [20/Dec/2026:10:00:04 +0000] "POST /login?next=/home HTTP/1.1" 302 -
a line that some other program wrote
"#;

kleene::define! {
    CLIENT = r"^(?<host>\S+) \S+ (?:-|(?<user>\S+)) \[(?<time>[^\]]+)\]";
    REQUEST = r#""(?<method>[A-Z]+) (?<path>[^ ?"]+)(?:\?\S*)? [^"]*""#;
    RESPONSE = "(?<status>[0-9]{3}) (?:(?<size>[0-9]+)|-)";
}

fn main() -> ExitCode {
    let log = match std::env::args_os().nth(1).map(std::fs::read_to_string) {
        Some(Ok(log)) => log,
        Some(Err(error)) => {
            eprintln!("cannot read the log: {error}");
            return ExitCode::FAILURE;
        }
        None => SAMPLE.to_owned(),
    };
    for (number, line) in (1..).zip(log.trim_start_matches('\u{FEFF}').lines()) {
        let Some(entry) = kleene::captures!(CLIENT + " " + REQUEST + " " + RESPONSE, line) else {
            println!("line {number} is not in the common log format");
            continue;
        };
        // `user` and `size` are options, because their groups may take no part.
        let (who, size) = (entry.user.unwrap_or(entry.host), entry.size.unwrap_or("no"));
        println!(
            "{}: {who} got {} and {size} bytes for {} {}",
            entry.time, entry.status, entry.method, entry.path
        );
    }
    ExitCode::SUCCESS
}
