kleene::lexer! {
    enum Shadowed { Name = "[a-z]+", Let = "let", Blank = " *", Never = "a" & "b" }
}

kleene::lexer! {
    enum Faulty { Open = "(", Close = ")", Fine = "x" }
}

kleene::lexer! {
    enum Twice { Name = "a", Name = "b", #[cfg(unix)] Slash = "/" }
}

kleene::lexer! {
    enum Unknown { Name = UNDEFINED }
}

fn main() {
    // The enums exist all the same, so using them gives no further errors.
    let _ = (Shadowed::lex("let"), Faulty::Close, Twice::Name, Unknown::lex("").next());
}
