//! Pulls fields out of a web server's log, with `record!`.
//!
//! ```text
//! cargo run --example access_log              # an embedded sample
//! cargo run --example access_log -- FILE
//! ```

use std::process::ExitCode;

const SAMPLE: &str = r#"192.0.2.7 - - [20/Dec/2026:10:00:01 +0000] "GET /index.html HTTP/1.1" 200 5120
192.0.2.9 - admin [20/Dec/2026:10:00:04 +0000] "POST /login?next=/home HTTP/1.1" 302 -
a line that some other program wrote
192.0.2.7 - - [20/Dec/2026:10:00:09 +0000] "GET / HTTP/1.1" 200 99999999999999999999
"#;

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
        match Entry::parse(line) {
            Ok(Entry { host, user, time, method, path, status, size }) => {
                let (who, size) = (user.unwrap_or(host), size.unwrap_or(0));
                println!("{time}: {who} got {status} and {size} bytes for {method} {path}");
            }
            Err(error) => println!("line {number}: {error}"),
        }
    }
    ExitCode::SUCCESS
}
