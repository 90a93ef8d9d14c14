use kleene::*;

assert_equivalent!("0[1-9]|1[0-2]", "0[1-9]|1[0-9]");
assert_equivalent!(r"\d+", "[0-9]+");
assert_equivalent!(br"\xFF?", b"");
assert_not_equivalent!("a+", "a" + "a*");
assert_subset!(r#"["\\]{2}"#, r#"\\\\"#);
assert_disjoint!("[a-z]+", "if|else");
assert_empty!("(aaa)*" & "a(aa)*");
assert_finite!("a(bc)*d");
assert_accepts!("[0-9]+", "1", "1\n");
assert_rejects!("[0-9]*", "a", "");
assert_same_matches!("2|20", "20|2");
assert_same_matches!(r"\bb", "b");
assert_same_captures!("^(.*)=(.*)$", "^(.*?)=(.*)$");
assert_same_captures!("(?<year>a)", "(?<month>a)");
assert_equivalent!("^(?:yes|no)$", "^yes|no$");
assert_subset!(grammar { S => "a" S "b" | "c"; }, "a?cb?");
assert_finite!(grammar { S => "<" T ">"; T => "a" T "b" | "c"; });
assert_subset!("ab", grammar { S => "a" S "b" | ""; });
assert_empty!(grammar { S => S r"a\b" | "a"; });
assert_finite!("a", whole = true);
assert_equivalent!("[ab]*a[ab]{9}", "[ab]*a[ab]{8}[ab]", max_work = 1000);

fn main() {
    to_regex!("abcdefgh", max_length = 5);
}
