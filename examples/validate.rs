//! Checks records against compiled formats.
//!
//! ```text
//! cargo run --release --example validate                  # an embedded sample
//! cargo run --release --example validate -- FORMAT FILE   # each line of a file; `-` is stdin
//! ```

use kleene::{Dfa, dfa};
use std::io::{self, BufRead, BufReader, Write};
use std::process::ExitCode;
use std::{env, fs};

kleene::define! {
    OCTET = "25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9]";
    NUMBER = "0|[1-9][0-9]*";
    TAG = NUMBER | "[0-9]*[A-Za-z-][0-9A-Za-z-]*";
    SEMVER = NUMBER + repeat(r"\." + NUMBER, 2)
        + repeat("-" + TAG + repeat(r"\." + TAG, 0..), 0..=1)
        + r"(?:\+[0-9A-Za-z-]+(?:\.[0-9A-Za-z-]+)*)?";

    CODE = "[0-9A-F]{4,6}";
    CATEGORY = "L[ultmo]|M[nce]|N[dlo]|P[cdseifo]|S[mcko]|Z[slp]|C[cfso]";
    DECOMPOSITION = "(?:<[A-Za-z]+> )?" + CODE + repeat(" " + CODE, 0..);
    /// The fifteen fields of a line of UnicodeData.txt.
    UNICODE_DATA = CODE + ";(?:[A-Z0-9 -]+|<[A-Za-z0-9 ,]+>);" + CATEGORY + ";[0-9]{1,3};[A-Z]{1,3};"
        + repeat(DECOMPOSITION, 0..=1) + ";[0-9]?;[0-9]?;(?:-?[0-9]+(?:/[0-9]+)?)?;[YN];[A-Z0-9 ()-]*;"
        + repeat(";" + repeat(CODE, 0..=1), 3);
}

struct Format {
    name: &'static str,
    matcher: Dfa,
    samples: [&'static str; 2],
}

const FORMATS: &[Format] = &[
    Format {
        name: "date",
        matcher: dfa!("[0-9]{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12][0-9]|3[01])"),
        samples: ["2026-12-20", "2026-13-01"],
    },
    Format {
        name: "uuid",
        matcher: dfa!("(?i-u)[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}"),
        samples: ["123e4567-e89b-12d3-a456-426614174000", "123e4567-e89b-12d3-a456"],
    },
    Format {
        name: "ipv4",
        matcher: dfa!(OCTET + repeat(r"\." + OCTET, 3)),
        samples: ["192.168.0.1", "256.1.1.1"],
    },
    Format {
        name: "email",
        matcher: dfa!(r"[A-Za-z0-9._%+-]+@[A-Za-z0-9.-]+\.[A-Za-z]{2,}"),
        samples: ["info@example.org", "info@example"],
    },
    Format {
        name: "identifier",
        matcher: dfa!(r"[\p{XID_Start}_]\p{XID_Continue}*"),
        samples: ["größe_2", "2nd"],
    },
    Format { name: "semver", matcher: dfa!(SEMVER), samples: ["1.0.0-rc.1+build.5", "1.02.0"] },
    Format {
        name: "unicode-data",
        matcher: dfa!(UNICODE_DATA),
        samples: [
            "0041;LATIN CAPITAL LETTER A;Lu;0;L;;;;;N;;;;0061;",
            "0041;LATIN CAPITAL LETTER A;Lu",
        ],
    },
];

fn main() -> ExitCode {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let output = &mut io::stdout().lock();
    let outcome = match &arguments[..] {
        [] => show_samples(output).map(|()| true),
        [name, path] => match FORMATS.iter().find(|format| name == format.name) {
            Some(format) if path == "-" => check(format, io::stdin().lock(), output),
            Some(format) => fs::File::open(path)
                .and_then(|file| check(format, BufReader::new(file), output))
                .map_err(|error| io::Error::other(format!("{}: {error}", path.display()))),
            None => Err(usage(&format!("there is no format {name:?}"))),
        },
        _ => Err(usage("usage: validate [FORMAT FILE]")),
    };
    match outcome {
        Ok(all_valid) => ExitCode::from(u8::from(!all_valid)),
        Err(error) => {
            eprintln!("{error}");
            ExitCode::from(2)
        }
    }
}

fn usage(problem: &str) -> io::Error {
    let names: Vec<&str> = FORMATS.iter().map(|format| format.name).collect();
    io::Error::other(format!("{problem}\nthe formats are {}", names.join(", ")))
}

fn show_samples(output: &mut impl Write) -> io::Result<()> {
    for Format { name, matcher, samples } in FORMATS {
        writeln!(
            output,
            "{name}: {} states, {} bytes",
            matcher.state_count(),
            matcher.table_bytes()
        )?;
        for sample in samples {
            writeln!(
                output,
                "  {:8} {sample}",
                if matcher.matches(sample) { "valid" } else { "invalid" }
            )?;
        }
    }
    Ok(())
}

/// Reports each bad line, and returns whether there was none. Blank lines at the end are no records.
fn check(format: &Format, input: impl BufRead, output: &mut impl Write) -> io::Result<bool> {
    let (mut lines, mut bad) = (0, 0);
    // Blank lines wait here until a record follows them.
    let mut waiting = Vec::new();
    for (line, number) in input.split(b'\n').zip(1..) {
        let line = line?;
        let line = decode(&line, number)
            .map_err(|cause| io::Error::other(format!("{cause}; save it as UTF-8")))?;
        if line.trim().is_empty() {
            waiting.push(line.to_owned());
            continue;
        }
        if number == 1 && line.contains('\r') {
            return Err(io::Error::other("lines end in CR alone; save the file with LF or CRLF"));
        }
        for line in waiting.iter().map(String::as_str).chain([line]) {
            lines += 1;
            if !format.matcher.matches(line) {
                bad += 1;
                let shown: String = line.chars().take(200).collect();
                writeln!(output, "line {lines}: not a valid {}: {shown:?}", format.name)?;
            }
        }
        waiting.clear();
    }
    match lines {
        0 => writeln!(output, "nothing was checked: the input is empty or blank")?,
        _ => writeln!(output, "{} of {lines} lines are valid", lines - bad)?,
    }
    Ok(bad == 0)
}

/// A line without its carriage return, and the first without a byte-order mark.
fn decode(line: &[u8], number: usize) -> Result<&str, String> {
    let line = match line {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] if number == 1 => {
            return Err("the file is UTF-32".into());
        }
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, _, 0, ..] | [_, 0, _, 0, ..] if number == 1 => {
            return Err("the file is UTF-16".into());
        }
        [0xEF, 0xBB, 0xBF, rest @ ..] if number == 1 => rest,
        _ => line,
    };
    str::from_utf8(line.strip_suffix(b"\r").unwrap_or(line)).map_err(|error| {
        format!(
            "line {number} is not UTF-8: it has the byte 0x{:02X}, as a legacy code page would",
            line[error.valid_up_to()]
        )
    })
}
