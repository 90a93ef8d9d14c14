use kleene::switch;

fn main() {
    let text = "";
    switch!(text, "[a-z]+" => 1, "let" => 2, _ => 3);
    switch!(text, "[a-z]*" => 1, "[^a-z]+" => 2);
    switch!(text, "(?s).*" => 1, _ => 2);
    switch!(text, _ => 1, "a" => 2);
    switch!(text, "a" & "b" => 1, _ => 2);
    switch!(text, "(?<word>[a-z]+)" - "let" => word.len(), _ => 2);
    switch!(text, "(?<a.b>a)" => 1, _ => 2);
    switch!(text, "(?<word>a" => 1, _ => 2);
    switch!(text, "a" if text.is_empty() => 1, _ => 2);
    switch!(text, "a" => 1 "b" => 2);
    switch!(text, "a" -> 1);
    switch!("a" => 1, _ => 2);
    switch!(text);
    switch!(text, "(?<word>a)?" => word.len(), _ => 2);
    switch!(5, "a" => 1, _ => 2);
    kleene::bytes::switch!(b"", "(?s).*" => 1);
}
