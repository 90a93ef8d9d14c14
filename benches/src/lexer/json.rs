//! JSON: short punctuation between strings and numbers.

use crate::random::Random;

lexers! {
    OpenBrace = r"\{", CloseBrace = r"\}", OpenBracket = r"\[", CloseBracket = r"\]", Colon = ":", Comma = ",",
    True = "true", False = "false", Null = "null",
    Number = r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?",
    String = r#""(?:[^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#,
    _ = r"[ \t\r\n]+";
}

pub fn text(is_indented: bool) -> String {
    let (mut text, random) = (String::new(), &mut Random::new());
    while text.len() < 2 << 20 {
        write_object(&mut text, 0, is_indented, random);
    }
    text
}

fn write_object(text: &mut String, depth: usize, is_indented: bool, random: &mut Random) {
    let line = |depth: usize| {
        if is_indented { format!("\n{}", "  ".repeat(depth)) } else { String::new() }
    };
    text.push('{');
    for nth in 0..3 + random.below(6) {
        let key = random.pick(&[
            "id",
            "name",
            "created_at",
            "tags",
            "description",
            "x",
            "is_active",
            "parent",
        ]);
        *text += &format!(
            "{}{}\"{key}\":{}",
            if nth > 0 { "," } else { "" },
            line(depth + 1),
            if is_indented { " " } else { "" }
        );
        match random.below(if depth < 3 { 10 } else { 9 }) {
            0 => *text += random.pick(&["true", "false", "null"]),
            1 | 2 => *text += &random.below(100_000).to_string(),
            3 => *text += &format!("-{}.{}", random.below(180), random.below(1_000_000)),
            4 => {
                *text += &format!(
                    "[{}]",
                    (0..random.below(6))
                        .map(|_| random.below(500).to_string())
                        .collect::<Vec<_>>()
                        .join(",")
                )
            }
            5 => {
                *text += &format!(
                    "\"{}\\n{}\"",
                    random.word("abcdefghijklmnop  é", 5..=60),
                    random.word("abc ", 0..=9)
                )
            }
            6..=8 => *text += &format!("\"{}\"", random.word("abcdefghijklmnop ", 2..=20)),
            _ => write_object(text, depth + 1, is_indented, random),
        }
    }
    *text += &format!("{}}}", line(depth));
}
