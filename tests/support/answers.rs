//! Holds every method of a `Regex` to what an oracle says of one haystack.

use crate::load::{GROUPS, Search};
use crate::shape::Groups;
use crate::spans;
use kleene::{Haystack, Regex};
use std::ops::Range;

/// What an oracle finds in one haystack.
pub struct Answers {
    /// The matches of an iterator.
    pub all: Vec<Groups>,
    /// The searches from some offsets, of which the first is 0.
    pub from: Vec<Answer>,
}

pub struct Answer {
    pub start: usize,
    pub first: Option<Groups>,
    /// The least end of a match, if the oracle can tell.
    pub shortest: Option<usize>,
}

/// The offsets to search from: each near the start, and a few near the middle and the end.
pub fn starts(len: usize) -> Vec<usize> {
    let near_start = if len < 100 { 6 } else { 1 };
    let mut starts = Vec::from_iter((0..=near_start).chain([len / 2, len.saturating_sub(2), len]));
    starts.retain(|&start| start <= len);
    starts.sort_unstable();
    starts.dedup();
    starts
}

/// `str` or `[u8]`, with the methods that each has for itself.
trait Text: Haystack {
    /// `replacen`, with `<$0>` for each match.
    fn bracket(&self, regex: &Regex<GROUPS, Self>, limit: usize) -> Vec<u8>;
    /// `replace_all`, with no text for each.
    fn remove(&self, regex: &Regex<GROUPS, Self>) -> Vec<u8>;
}

impl Text for str {
    fn bracket(&self, regex: &Regex<GROUPS>, limit: usize) -> Vec<u8> {
        let replaced = if limit == 1 {
            regex.replace(self, "<$0>")
        } else {
            regex.replacen(self, limit, "<$0>")
        };
        replaced.into_owned().into()
    }

    fn remove(&self, regex: &Regex<GROUPS>) -> Vec<u8> {
        regex.replace_all(self, "").into_owned().into()
    }
}

impl Text for [u8] {
    fn bracket(&self, regex: &Regex<GROUPS, Self>, limit: usize) -> Vec<u8> {
        let replaced = if limit == 1 {
            regex.replace(self, b"<$0>")
        } else {
            regex.replacen(self, limit, b"<$0>")
        };
        replaced.into_owned()
    }

    fn remove(&self, regex: &Regex<GROUPS, Self>) -> Vec<u8> {
        regex.replace_all(self, b"").into_owned()
    }
}

/// Checks each search on each haystack that has answers.
pub fn check(searches: &[Search], bytes: bool, cases: &[(&[u8], Answers)]) {
    for search in searches {
        let (over_bytes, over_str) = (search.over_bytes(), search.over_str());
        for (haystack, answers) in cases {
            let engines = || search.tables.engines();
            let case = || {
                format!(
                    "{:?} on \"{}\", with {:?}",
                    over_str.as_str(),
                    haystack.escape_ascii(),
                    engines()
                )
            };
            match bytes {
                true => answers.compare(&over_bytes, *haystack, &case),
                false => answers.compare(&over_str, str::from_utf8(haystack).unwrap(), &case),
            }
        }
    }
}

fn whole(groups: &Groups) -> Range<usize> {
    groups[0].clone().unwrap()
}

impl Answers {
    fn compare<H: ?Sized + Text>(
        &self,
        regex: &Regex<GROUPS, H>,
        text: &H,
        case: &dyn Fn() -> String,
    ) {
        for answer in &self.from {
            answer.compare(regex, text, case);
        }
        let found = Vec::from_iter(regex.captures_iter(text).map(|groups| spans!(groups)));
        assert_eq!(found, self.all, "`captures_iter` of {}", case());
        let spans = Vec::from_iter(self.all.iter().map(whole));
        let found = Vec::from_iter(regex.find_iter(text).map(|found| found.range()));
        assert_eq!(found, spans, "`find_iter` of {}", case());

        let bytes: &[u8] = text.as_ref();
        // The text between the first so many matches, and after them.
        let between = |matches: usize| {
            let (spans, mut from) = (spans.iter().take(matches), 0);
            let mut pieces = Vec::from_iter(
                spans.map(|span| &bytes[std::mem::replace(&mut from, span.end)..span.start]),
            );
            pieces.push(&bytes[from..]);
            pieces
        };
        let split: Vec<&[u8]> = regex.splitn(text, 3).map(H::as_ref).collect();
        assert_eq!(split, between(2), "`splitn` of {}", case());
        for limit in [1, 3] {
            let pieces = between(limit);
            let mut expected = pieces[0].to_vec();
            for (span, piece) in spans.iter().zip(&pieces[1..]) {
                expected.extend([b"<", &bytes[span.clone()], b">", piece].concat());
            }
            assert_eq!(text.bracket(regex, limit), expected, "`replacen` of {}", case());
        }
        // These are thin over `find_iter`, so a long text would show nothing more.
        if bytes.len() < 500 {
            let split: Vec<&[u8]> = regex.split(text).map(H::as_ref).collect();
            assert_eq!(split, between(usize::MAX), "`split` of {}", case());
            assert_eq!(text.remove(regex), split.concat(), "`replace_all` of {}", case());
        }
    }
}

impl Answer {
    fn compare<H: ?Sized + Text>(
        &self,
        regex: &Regex<GROUPS, H>,
        text: &H,
        case: &dyn Fn() -> String,
    ) {
        let Self { start, ref first, shortest } = *self;
        let (groups, span, is_match, end) = match start {
            0 => (
                regex.captures(text),
                regex.find(text),
                regex.is_match(text),
                regex.shortest_match(text),
            ),
            _ => (
                regex.captures_at(text, start),
                regex.find_at(text, start),
                regex.is_match_at(text, start),
                regex.shortest_match_at(text, start),
            ),
        };
        assert_eq!(
            (
                &groups.map(|groups| spans!(groups)),
                span.map(|span| span.range()),
                is_match,
                end.is_some()
            ),
            (first, first.as_ref().map(whole), first.is_some(), first.is_some()),
            "{} from {start}",
            case()
        );
        assert_eq!(end, shortest.or(end), "`shortest_match` of {} from {start}", case());
    }
}
