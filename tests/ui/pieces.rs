use kleene::*;

define! { WORDS = "one|two"; PAIR = "(" + WORDS + ")"; }

fn main() {
    regex!("(?x) ( " + WORDS + " ) ..");
    regex!(group("name", WORDS));
    regex!(group(a, WORDS) + group(a, WORDS));
    regex!(group(a, "(?<a>x)"));
    regex!(group());
    regex!(flags("g", WORDS));
    regex!(flags("ii", WORDS));
    regex!(flags(i, WORDS));
    regex!(flags("i"));
    regex!(flags("-u", "."));
    regex_set!["a", "(", "b" & "c", "["];
    regex_set!["a" "b"];
}
