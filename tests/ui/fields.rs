#![deny(deprecated)]

use kleene::{bytes, define, lexer, record};

define! { DIGITS = "[0-9]+"; }

record! { struct NoConverter { area: u16 => } = "(?<area>[0-9]+)"; }
record! { struct NoOption { area: u16 => |text| text.len() } = "(?<area>.*)"; }
record! { struct NoInteger { area: f32 => kleene::hex } = "(?<area>.*)"; }

record! { struct Cell { lac: u16, id: u16 => kleene::hex } = "(?<lac>[0-9A-F]{4}),(?<id>[0-9A-F]{4})"; }
bytes::record! { struct Frame { id: u8, len: u16, text: u32 } = br"(?s)(?<id>.)(?<len>..)(?<text>..)"; }
lexer! { enum Hex { Whole(u32) = "[0-9a-f]+", Part { n: u8 } = "x(?<n>[0-9a-f]+)" } }

lexer! { enum Misspelt { Reg { m: u8 } = "r(?<n>[0-9]+)" } }
lexer! { enum Unsure { Reg { n: u8 } = "r" + repeat(group(n, DIGITS), ..=1) } }
lexer! { enum NoLifetime { Name { text: &str } = "(?<text>[a-z]+)" } }
lexer! { enum Unclosed { Reg { n: u8 } = "r(?<n>[0-9]+" } }
lexer! { enum Boolean { Reg { n: u8 } = "r(?<n>[0-9]+)" - "r0" } }
lexer! { enum Called { Reg { n: u8 } = "r(?<n>[0-9]+)" => |_| None } }
lexer! { enum Anchored { Reg { n: u8 } = r"r(?<n>[0-9]+)\b(?=;);?" } }

fn main() {
    let _ = matches!(Misspelt::lex("").next(), Some((Ok(Misspelt::Reg { m: 0 }), _)));
}
