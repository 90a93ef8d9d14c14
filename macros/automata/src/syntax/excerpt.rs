//! Shows a place in a pattern. A macro cannot point inside a literal, so the message does.

use crate::lookalike::{is_visible, unicode_escape};
use std::ops::Range;

/// Characters shown on each side of the place.
const MARGIN: usize = 36;

/// The line of `text` that holds `place`, indented, and a line of carets under it.
pub(super) fn excerpt(text: &str, place: Range<usize>) -> String {
    let line_start = text[..place.start].rfind('\n').map_or(0, |at| at + 1);
    let line_end = text[place.start..].find('\n').map_or(text.len(), |at| place.start + at);
    let end = place.end.min(line_end);

    let before = &text[line_start..place.start];
    let before = match before.char_indices().nth_back(MARGIN) {
        Some((cut, _)) => format!("…{}", visible(&before[cut..])),
        None => visible(before),
    };
    let [marked, after] = [&text[place.start..end], &text[end..line_end]].map(|part| {
        match part.char_indices().nth(MARGIN) {
            Some((cut, _)) => format!("{}…", visible(&part[..cut])),
            None => visible(part),
        }
    });
    let (indent, carets) = (" ".repeat(width(&before)), "^".repeat(width(&marked).max(1)));
    format!("    {before}{marked}{after}\n    {indent}{carets}")
}

/// Escapes what a terminal would act on or hide, and what passes for ASCII.
fn visible(text: &str) -> String {
    let shown = |c: char| match c {
        _ if is_visible(c) => c.to_string(),
        _ if c.is_ascii() => c.escape_debug().to_string(),
        _ => unicode_escape(c),
    };
    text.chars().map(shown).collect()
}

/// Columns in a terminal, where East Asian scripts and emoji take two.
fn width(text: &str) -> usize {
    let is_wide = |c: char| {
        matches!(c as u32, 0x1100..=0x115F | 0x2E80..=0xA4CF | 0xAC00..=0xD7A3 | 0xF900..=0xFAFF
            | 0xFF00..=0xFF60 | 0x1F300..=0x1FAFF | 0x20000..=0x3FFFD)
    };
    text.chars().map(|c| 1 + usize::from(is_wide(c))).sum()
}
