//! The programs in `examples/`, as their users run them.

use crate::scratch::Scratch;
use std::io::Write;
use std::process::{Child, Stdio};

#[test]
fn validate_skips_final_blank_lines_and_says_when_it_checked_nothing() {
    let scratch = Scratch::new("validate", "");
    scratch.write("src/main.rs", include_str!("../../examples/validate.rs"));
    let (nothing, one) =
        ("nothing was checked: the input is empty or blank\n", "1 of 1 lines are valid\n");
    let gap = "line 2: not a valid date: \"\"\n2 of 3 lines are valid\n";
    for (contents, code, report) in [
        ("2026-12-20", 0, one),
        ("2026-12-20\n\n\n", 0, one),
        ("\u{FEFF}2026-12-20\r\n \t\r\n\r\n", 0, one),
        ("2026-12-20\n\n2026-12-21\n\n", 1, gap),
        ("", 0, nothing),
        ("\u{FEFF}", 0, nothing),
        ("\n \r\n", 0, nothing),
    ] {
        scratch.write("input.txt", contents);
        let output = scratch.cargo(&["run", "--quiet", "--", "date", "input.txt"]);
        let printed = String::from_utf8(output.stdout).unwrap();
        assert_eq!((output.status.code(), &*printed), (Some(code), report), "{contents:?}");
    }
}

#[test]
fn script_lexes_strings_within_strings() {
    let scratch = Scratch::new("script", "");
    scratch.write("src/main.rs", include_str!("../../examples/script.rs"));
    let listing = scratch.stdout(&["run", "--quiet"]);
    for part in [
        "1:13 Integer(31)\n1:18 Symbol('+')\n1:20 Real(2.5)\n1:23 Symbol(';')\n2:20 Name(\"print\")\n",
        "2:59 OpenBrace\n2:61 Quote\n2:62 Text(\"m\")\n2:63 Quote\n2:64 CloseBrace\n",
        "Escape('\\n')",
        r#"3:12 Raw("C:\\\"raw\"\nand long")"#,
        "4:25 error at \"99999999999999999999\"\n",
    ] {
        assert!(listing.contains(part), "{listing}");
    }
}

#[test]
fn access_log_sums_up_a_large_log_and_names_the_lines_that_it_cannot_parse() {
    let scratch = Scratch::new("access-log", "");
    scratch.write("src/main.rs", include_str!("../../examples/access_log.rs"));
    let report = scratch.stdout(&["run", "--quiet", "--release"]);
    for part in [
        "line 200001: the text does not match the pattern\n",
        "line 200002: the field `size` does not parse",
        "status 404: 18182 requests, 2781846 bytes\n",
        "200000 of 200002 lines parsed",
    ] {
        assert!(report.contains(part), "{report}");
    }
}

#[test]
fn redact_masks_secrets_in_any_bytes_and_stops_when_its_output_is_closed() {
    let scratch = Scratch::new("redact", "");
    scratch.write("src/main.rs", include_str!("../../examples/redact.rs"));
    let start = || {
        let mut command = scratch.command(&["run", "--quiet"]);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
    };
    let finish = |mut child: Child, input: Vec<u8>| {
        let mut stdin = child.stdin.take().unwrap();
        let writer = std::thread::spawn(move || _ = stdin.write_all(&input));
        let output = child.wait_with_output().unwrap();
        writer.join().unwrap();
        assert!(output.status.success(), "{output:?}");
        (output.stdout, String::from_utf8(output.stderr).unwrap())
    };
    let input = [b"caf\xE9 Password: \"a \xFF b\" token=", &[b'7'; 200_000][..], b" end"].concat();
    let (masked, report) = finish(start(), input);
    assert_eq!(masked, b"caf\xE9 Password: [redacted] [redacted] end");
    assert!(
        report.ends_with("masked: 1, and 200006 bytes that were too long to tell\n"),
        "{report}"
    );

    let mut child = start();
    drop(child.stdout.take());
    assert!(finish(child, vec![b'x'; 1 << 20]).1.ends_with("the output was closed\n"));
}

#[test]
fn scan_names_the_rule_the_place_and_the_groups() {
    let scratch = Scratch::new("scan", "");
    scratch.write(
        "src/main.rs",
        include_str!("../../examples/scan.rs").replace("examples/scan", "scan"),
    );
    scratch.write("scan.rules", include_str!("../../examples/scan.rules"));
    scratch.write("input", b"caf\xE9\r\n  secret: \"a b c\" ftp://me:pw@host\r\n");
    let output = scratch.cargo(&["run", "--quiet", "--", "missing", "input"]);
    let expected = "input:2:3: rule 2 name=\"secret\" value=\"a b c\"\n\
        input:2:19: rule 3 scheme=\"ftp\" user=\"me\" password=\"pw\" host=\"host\"\n";
    assert_eq!((output.status.code(), str::from_utf8(&output.stdout)), (Some(2), Ok(expected)));
}
