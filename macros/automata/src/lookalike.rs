//! Characters that are invisible, or that pass for ASCII, and so are shown as escapes.

use std::ops::RangeInclusive;

/// These mislead wherever they stand. `escape_debug` knows the controls and the combining marks.
#[rustfmt::skip]
const MISLEADING: &[RangeInclusive<u32>] = &[
    // Accents that pass for quotes and commas, and Latin letters with no dot or of an older shape.
    0xB4..=0xB4, 0xB8..=0xB8, 0x131..=0x131, 0x17F..=0x17F, 0x1C0..=0x1C3, 0x237..=0x237,
    0x251..=0x251, 0x261..=0x261, 0x2B9..=0x2DC,
    // Other scripts' semicolons and colons, and Cherokee and Lisu capitals.
    0x37E..=0x37E, 0x589..=0x589, 0x5C3..=0x5C3, 0x13A0..=0x13F5, 0xA4D0..=0xA4FF,
    // Blanks that count as letters or symbols.
    0x115F..=0x1160, 0x2800..=0x2800, 0x3164..=0x3164, 0xFFA0..=0xFFA0, 0xFFFC..=0xFFFC,
    // Dashes, quotes, dots, primes and operators.
    0x2010..=0x201F, 0x2024..=0x2026, 0x2032..=0x203A, 0x2043..=0x2044, 0x204E..=0x204E,
    0x2053..=0x2053, 0x2212..=0x2212, 0x2215..=0x2217, 0x2223..=0x2223, 0x2236..=0x2236, 0x223C..=0x223C,
    // Letterlike symbols such as the Kelvin sign, Roman numerals, and other forms of ASCII itself.
    0x2100..=0x214F, 0x2160..=0x217F, 0xFB00..=0xFB06, 0xFE4D..=0xFE6B, 0xFF01..=0xFF5E,
    0x1D400..=0x1D7FF, 0x1FBF0..=0x1FBF9,
];

/// Greek, Cyrillic and Armenian, each with its letters that have a twin in ASCII.
const SCRIPTS: [(RangeInclusive<char>, &str); 3] = [
    (
        '\u{370}'..='\u{3FF}',
        "\u{37F}\u{391}\u{392}\u{395}\u{396}\u{397}\u{399}\u{39A}\u{39C}\u{39D}\u{39F}\
         \u{3A1}\u{3A4}\u{3A5}\u{3A7}\u{3BD}\u{3BF}\u{3C1}\u{3F2}\u{3F3}\u{3F9}\u{3FA}",
    ),
    (
        '\u{400}'..='\u{52F}',
        "\u{405}\u{406}\u{408}\u{410}\u{412}\u{415}\u{417}\u{41A}\u{41C}\u{41D}\u{41E}\u{420}\
         \u{421}\u{422}\u{423}\u{425}\u{430}\u{435}\u{43E}\u{440}\u{441}\u{443}\u{445}\u{455}\
         \u{456}\u{458}\u{474}\u{475}\u{4AE}\u{4BB}\u{4C0}\u{4CF}\u{501}\u{51A}\u{51B}\u{51C}\u{51D}",
    ),
    ('\u{530}'..='\u{58F}', "\u{54D}\u{54F}\u{555}\u{570}\u{578}\u{57D}\u{581}\u{585}"),
];

/// Whether it can be shown as it is, in some text.
pub fn is_visible(c: char) -> bool {
    matches!(c, ' '..='~')
        || (c.escape_debug().len() == 1 && !c.is_whitespace())
            && !MISLEADING.iter().any(|range| range.contains(&c.into()))
}

/// The script in which it is a letter with a twin.
fn script_of_twin(c: char) -> Option<usize> {
    SCRIPTS.iter().position(|(script, twins)| script.contains(&c) && twins.contains(c))
}

/// Whether it can be shown as it is, even by itself.
pub fn is_unmistakable(c: char) -> bool {
    is_visible(c) && script_of_twin(c).is_none()
}

/// Escapes what might mislead, other than ASCII. A twin is left alone in a text that is plainly in its
/// script, unless its run of twins touches an ASCII letter.
pub fn disclose(text: &str, escape: fn(char) -> String) -> String {
    let is_used = SCRIPTS
        .each_ref()
        .map(|script| text.chars().any(|c| script.0.contains(&c) && is_unmistakable(c)));
    let (chars, mut shown, mut at) = (text.chars().collect::<Vec<_>>(), String::new(), 0usize);
    for run in chars.chunk_by(|&a, &b| script_of_twin(a) == script_of_twin(b)) {
        let sides = [at.wrapping_sub(1), at + run.len()];
        let is_mixed =
            sides.iter().any(|&side| chars.get(side).is_some_and(char::is_ascii_alphabetic));
        let passes = script_of_twin(run[0]).is_some_and(|script| is_mixed || !is_used[script]);
        for &c in run {
            match c.is_ascii() || (is_visible(c) && !passes) {
                true => shown.push(c),
                false => shown.push_str(&escape(c)),
            }
        }
        at += run.len();
    }
    shown
}

/// As a Rust literal or course notation writes it.
pub fn unicode_escape(c: char) -> String {
    c.escape_unicode().to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_misleads_is_escaped() {
        for (text, shown) in [
            ("Kk\u{212A}", r"Kk\u{212a}"),
            ("a\u{3164}\u{200B}\u{A0} ", r"a\u{3164}\u{200b}\u{a0} "),
            ("c\u{430}t or \u{44F}", "c\\u{430}t or \u{44F}"),
            ("\u{441}\u{43E}\u{440}", r"\u{441}\u{43e}\u{440}"),
            ("привет, é, 語, α", "привет, é, 語, α"),
        ] {
            assert_eq!(disclose(text, unicode_escape), shown);
        }
    }
}
