//! Copies standard input to standard output, and masks secrets, in fixed memory however long the input is.
//!
//! ```text
//! echo 'user=ann password="open sesame" id=7' | cargo run --example redact
//! ```

use kleene::bytes::{Piece, Regex, regex};
use std::io::{self, BufWriter, ErrorKind, Read, Write};
use std::process::ExitCode;

/// It reads bytes, so that input which is not UTF-8 is searched and copied like any other. A match that has a `label`
/// keeps that.
const SECRET: Regex = regex!(
    br#"(?<label>(?i:password|passwd|secret|token|api[_-]?key)"?[ \t]{0,8}[=:][ \t]{0,8})(?:"[^"\n]*"?|[^\s,;&]+)"#
        | br"(?<label>(?i:authorization: (?:basic|bearer) ))\S+"
        | br"AKIA[0-9A-Z]{16}|gh[opsu]_[0-9A-Za-z]{36}"
        | br"(?s)-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----.*?(?:-----END [A-Z ]{0,20}PRIVATE KEY-----|\z)"
);
const MASK: &[u8] = b"[redacted]";
const BUFFER_BYTES: usize = 1 << 16;

/// What became of the input.
#[derive(Default)]
struct Tally {
    secrets: u64,
    /// Bytes that were masked since they began as a secret does, and were more than the buffer holds.
    overlong: u64,
}

fn redact(input: &mut impl Read, output: &mut impl Write) -> io::Result<Tally> {
    let (mut search, mut tally) = (SECRET.stream([0; BUFFER_BYTES]), Tally::default());
    let mut is_masking = false;
    loop {
        let count = match input.read(search.space()) {
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            outcome => outcome?,
        };
        match count {
            0 => search.finish(),
            _ => search.filled(count),
        }
        while let Some(piece) = search.next() {
            let was_masking = std::mem::replace(&mut is_masking, piece.is_err());
            match piece {
                Ok(Piece::Between(text)) => output.write_all(text)?,
                Ok(Piece::Match(groups)) => {
                    output.write_all(groups.name("label").map_or(b"", |label| label.as_bytes()))?;
                    output.write_all(MASK)?;
                    tally.secrets += 1;
                }
                Err(_) => {
                    output.write_all(if was_masking { b"" } else { MASK })?;
                    tally.overlong += search.span().end - search.span().start;
                }
            }
        }
        // Whoever reads the output should not wait for input that has not been typed yet.
        output.flush()?;
        if count == 0 {
            return Ok(tally);
        }
    }
}

fn main() -> ExitCode {
    let outcome = redact(&mut io::stdin().lock(), &mut BufWriter::new(io::stdout().lock()));
    // `eprintln!` would panic if standard error were closed too.
    let report = |message: String| _ = writeln!(io::stderr(), "redact: {message}");
    match outcome {
        Ok(Tally { secrets, overlong: 0 }) => report(format!("secrets masked: {secrets}")),
        Ok(Tally { secrets, overlong }) => {
            report(format!(
                "secrets masked: {secrets}, and {overlong} bytes that were too long to tell"
            ));
        }
        Err(error) if error.kind() == ErrorKind::BrokenPipe => {
            report("the output was closed".into())
        }
        Err(error) => {
            report(error.to_string());
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
