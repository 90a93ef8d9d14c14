const MANY: kleene::Regex = kleene::regex!("(a)(b)(c)(d)(e)(f)(g)(h)(i)(j)(k)(l)(m)(n)(o)(p)(q)");

fn main() {
    kleene::captures!("(?<a.b>a)", "a");
    kleene::captures!("(?<self>a)", "a");
    kleene::captures!("(?<year>[0-9]+)", "1956").unwrap().yaer;
}
