//! Taking the fields out of a line, against PCRE2's JIT.

use crate::corpus;
use crate::measure::{Row, Table, is_wanted};
use crate::pcre2::Code;
use crate::random::Random;
use std::hint::black_box;

/// A pattern's name, the pattern, and the digest of its groups in a line.
type Format = (&'static str, &'static str, fn(&str) -> usize);

macro_rules! format_of {
    ($name:literal, $pattern:literal) => {
        ($name, $pattern, |line| digest(kleene::regex!($pattern).captures(line)))
    };
}

const FORMATS: &[Format] = include!(concat!(env!("OUT_DIR"), "/lines.rs"));
/// Those that have atomic groups or possessive repeats, which the others are without.
const SHIPPED: &[Format] = include!(concat!(env!("OUT_DIR"), "/shipped.rs"));

/// Headers and templates of lazy fields, as log parsers write them, each with a line to vary.
const HEADERS: &[(Format, &str)] = &[
    (
        format_of!("Hadoop's file system", r"^(.*?)\s+(.*?)\s+(.*?)\s+(.*?)\s+(.*?):\s+(.*?)$"),
        "081109 203615 148 INFO dfs.DataNode$PacketResponder: responder 1 for block blk_38865049064139660 ends",
    ),
    (
        format_of!("Spark", r"^(.*?)\s+(.*?)\s+(.*?)\s+(.*?):\s+(.*?)$"),
        "17/06/09 20:10:40 INFO executor.Backend: Registered signal handlers for [TERM, HUP, INT]",
    ),
    (
        format_of!("Apache's errors", r"^\[(.*?)\]\s+\[(.*?)\]\s+(.*?)$"),
        "[Sun Dec 04 04:47:44 2005] [notice] worker started with /etc/httpd/conf/workers2.properties",
    ),
    (
        format_of!("OpenSSH", r"^(.*?)\s+(.*?)\s+(.*?)\s+(.*?)\s+sshd\[(.*?)\]:\s+(.*?)$"),
        "Dec 10 06:55:46 gateway `sshd`[24200]: Failed password for guest from 192.0.2.186 port 38926",
    ),
    (
        format_of!("syslog", r"^(.*?)\s+(.*?)\s+(.*?)\s+(.*?)\s+(.*?)(\[(.*?)\])?:\s+(.*?)$"),
        "Jun 14 15:16:01 combo login(pam_unix)[19939]: authentication failure; uid=0 euid=0 tty=NODEV",
    ),
    (
        format_of!("ZooKeeper", r"^(.*?)\s+(.*?)\s+-\s+(.*?)\s+\[(.*?):(.*?)@(.*?)\]\s+-\s+(.*?)$"),
        "2015-07-29 17:41:44,747 - INFO  [QuorumPeer:FastLeaderElection@774] - Notification time out: 3200",
    ),
    (
        format_of!("fields between bars", r"^(.*?)\|(.*?)\|(.*?)\|(.*?)$"),
        "20171223-22:15:29:606|Step_LSC|30002312|onStandStepChanged 3579",
    ),
    (
        format_of!("a header of three fields", r"^(.*?)\s+(.*?):\s+(.*?)$"),
        "WARN storage.BlockManager: Putting block rdd_42_7 failed, and it will be tried again",
    ),
    (
        format_of!("a template of a transfer", r"^Receiving block (.*?) src: (.*?) dest: (.*?)$"),
        "`Receiving block` blk_5792489080791696128 `src`: /10.251.30.6:33145 `dest`: /10.251.30.6:50010",
    ),
    (
        format_of!(
            "a template of a task",
            r"^Finished task (.*?) in stage (.*?) \(TID (.*?)\)\. (.*?) bytes.*$"
        ),
        "`Finished task` 12.0 `in stage` 24.0 (`TID` 1012). 2703 `bytes` result sent to driver",
    ),
];

const LINES_A_HEADER: usize = 2000;

pub fn run() -> Vec<Table> {
    let kinds = [
        ("lnav's log formats", of_corpus("lnav/")),
        ("Recog's banners", of_corpus("recog/")),
        ("grok's formats", of_corpus("grok/")),
        ("Headers of lazy fields", HEADERS.iter().map(with_varied_lines).collect()),
    ];
    let random = &mut Random::new();
    let all = kinds.iter().flat_map(|kind| &kind.1).filter(|(format, _)| is_wanted(format.0));
    let damaged = all
        .map(|(format, lines)| {
            race(format, &Vec::from_iter(lines.iter().map(|line| damaged(line, random))))
        })
        .collect();
    let mut tables = Vec::from_iter(kinds.iter().map(|(title, rows)| {
        let wanted = rows.iter().filter(|(format, _)| is_wanted(format.0));
        let rows = match rows.is_empty() {
            true => vec![Row::ignored(title)],
            false => wanted.map(|(format, lines)| race(format, lines)).collect(),
        };
        table(title, rows)
    }));
    tables.push(table("The same lines, damaged", damaged));
    tables.push(as_shipped());
    tables
}

fn as_shipped() -> Table {
    let race = |((name, _, plain), lines): &(Format, Vec<String>)| {
        let &(_, _, shipped) =
            SHIPPED.iter().find(|format| format.0 == *name && is_wanted(name))?;
        let sum =
            |digest: fn(&str) -> usize| lines.iter().map(|line| digest(black_box(line))).sum();
        Some(Row::race(name, lines.len(), &[&|| sum(shipped), &|| sum(*plain)]))
    };
    let rows = of_corpus("").iter().filter_map(race).collect();
    Table { engines: &["Kleene", "their plain forms"], ..table("Formats with atomic groups", rows) }
}

fn table(title: &'static str, rows: Vec<Row>) -> Table {
    Table { title, unit: "ns a line", engines: &["Kleene", "PCRE2 JIT"], rows, is_summarised: true }
}

fn of_corpus(kind: &str) -> Vec<(Format, Vec<String>)> {
    let rows = corpus("lines/rows.jsonl").unwrap_or_default();
    let with_lines = |(row, format): (&str, &Format)| {
        let mut row: serde_json::Value = serde_json::from_str(row).expect("a row is JSON");
        (*format, serde_json::from_value(row["lines"].take()).expect("a row has lines"))
    };
    rows.lines().zip(FORMATS).filter(|row| row.1.0.starts_with(kind)).map(with_lines).collect()
}

/// Each word and number gets another length, but for those between backticks.
fn with_varied_lines(&(format, line): &(Format, &str)) -> (Format, Vec<String>) {
    let random = &mut Random::new();
    let mut vary = |_| {
        let mut varied = String::new();
        for (nth, part) in line.split('`').enumerate() {
            for character in part.chars() {
                let may_vary = nth % 2 == 0 && character.is_alphanumeric() && !varied.is_empty();
                let copies = if may_vary { [0, 1, 1, 1, 1, 2][random.below(6)] } else { 1 };
                varied.extend(std::iter::repeat_n(character, copies));
            }
        }
        varied
    };
    (format, (0..LINES_A_HEADER).map(&mut vary).collect())
}

/// The line with one character changed, or cut off there.
fn damaged(line: &str, random: &mut Random) -> String {
    let mut characters = Vec::from_iter(line.chars());
    let at = random.below(characters.len().max(1));
    match (random.below(2), characters.get_mut(at)) {
        (0, Some(character)) => *character = char::from(b' ' + random.below(95) as u8),
        _ => characters.truncate(at),
    }
    String::from_iter(characters)
}

fn race(&(name, pattern, ours): &Format, lines: &[String]) -> Row {
    let code = Code::new(pattern, true, false);
    let lines = Vec::from_iter(lines.iter().filter(|line| !code.gives_up_on(line)));
    let theirs = |line: &str| {
        let groups = code.groups_at(line, 0).unwrap_or_default();
        groups
            .iter()
            .enumerate()
            .filter(|group| group.1[0] != usize::MAX)
            .map(|(number, &span)| of_group(number, span))
            .sum::<usize>()
    };
    Row::race(
        name,
        lines.len(),
        &[&|| lines.iter().map(|line| ours(black_box(line))).sum(), &|| {
            lines.iter().map(|line| theirs(black_box(line))).sum()
        }],
    )
}

#[inline(always)]
fn digest<const N: usize>(groups: Option<kleene::Captures<N>>) -> usize {
    let Some(groups) = &groups else { return 0 };
    let digests = groups.iter().enumerate().map(|(number, group)| {
        group.map_or(0, |group| of_group(number, [group.start(), group.end()]))
    });
    digests.sum()
}

/// Two engines whose sums of these agree are all but sure to have found the same groups.
fn of_group(number: usize, [start, end]: [usize; 2]) -> usize {
    (2 * number + 1) * (1 + start + (end << 16))
}
