kleene::lexer! {
    enum Lifetimes<'h> {
        Elided(&str) = "a",
        Forever(&'static str) = "b",
        Fine(&'h str) = "c",
    }
}

kleene::lexer! { enum NoLifetime { Name(&'h str) = "a" } }

kleene::lexer! { enum Generic<'h, T> { Name(&'h str) = "a", Other(T) } }

kleene::lexer! {
    enum Shapes {
        Two(u8, u8) = "a",
        _(u8) = "c",
        _,
        NoRule => |_| Some(()),
        NoCallback = "d" =>,
        Discriminant = 7,
        NoArrow = "e" |lexer| Some(lexer.bump(1)),
        NoComma = "g" Next = "h",
        NoEquals "f",
    }
}

struct Point;

kleene::lexer! {
    enum Types<'h> {
        NoParser(Point) = "a",
        NoText(&'h u8) = "b",
        NoOption(u8) = "c" => |_| 7,
        NoField = "d" => |_| Some(7_u8),
        NoArgument = "e" => || Some(()),
    }
}

kleene::lexer! { enum Options { A = "a" }, anchors = whole }

kleene::lexer! { enum Overlapping { Name = "[a-z]+", Hex = "[0-9a-f]+" }, overlap = deny }

fn main() {
    // The enums exist all the same, so using them gives no further errors.
    let _ = (Lifetimes::lex("").next(), NoLifetime::Name(""), Generic::<u8>::lex(""), Options::lex(""));
    let _ = (Shapes::Two(1, 2), Shapes::NoEquals, Types::lex_partial("").next());
}
