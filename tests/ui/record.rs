use kleene::record;

struct Opaque;

record! { struct Misspelt { yaer: u16 } = "(?<year>[0-9]+)"; }
record! { struct Unsure { unit: char } = "[0-9]+(?<unit>[kM])?"; }
record! { struct NoLifetime { name: &str } = "(?<name>.*)"; }
record! { struct Unparsed { value: Opaque } = "(?<value>.*)"; }
record! { struct Generic<const N: usize> { value: u8 } = "(?<value>.*)"; }
record! { struct Tuple(u8) = "(.*)"; }
record! { struct NoPattern { value: u8 } }
record! { struct Unclosed { value: u8 } = "(?<value>.*"; }
record! { struct Boolean { value: u8 } = "(?<value>.*)" - "0"; }
record! { enum Kind { A } = "a"; }

fn main() {
    let _ = Misspelt::parse("").map(|record| record.yaer);
    let _ = Unclosed::find_iter("").count();
}
