//! Ordinary matchers of every kind, on threads of 32 KiB. The suite builds this unoptimised, where a
//! frame has room for every temporary of all that is inlined into it.

use kleene::{Dfa, Regex, RegexSet, bytes, dfa, regex, regex_set};

const SEARCHES: &[Regex] = &[
    regex!("Holmes"),
    regex!("Holmes|Watson|Adler"),
    regex!("(?i)sherlock holmes|doctor watson|irene adler|the woman|a case|that is"),
    regex!(r"\b\w+\b"),
    regex!("[a-z]{8}"),
    regex!(r"(\w+)\s+Holmes"),
    regex!(r"(\d{4})-(\d\d)-(\d\d)"),
    regex!("([^;]*);([0-9]+);(.*)"),
    regex!(r#""([^"]*)""#),
    regex!(r"(\w+)@(\w+)\.com$"),
    regex!(r"\p{Ll}{5}ж|\p{Han}{2}\d"),
    regex!("(H).{0,99}s(.{0,99})z"),
    regex!(r"(?<=\$)(\d+)(?!%)"),
    regex!(r"(\w+)(?=.*!)"),
    regex!("(?:(a)|b|c.{0,40}!)+(c.{30})"),
    regex!("(a|b)+c", max_states = 0),
    regex!("(?=([0-9]{3}))(?>.)"),
    regex!("id=([0-9]+);", optimize = size),
    regex!("([a-z]+).*(!)", optimize = size),
];
const BYTE_SEARCHES: &[bytes::Regex] = &[bytes::regex!(r"(\w+) (\d+)"), bytes::regex!(br"\b[a-z]+\b")];
const LANGUAGES: &[Dfa] = &[
    dfa!("[0-9]{4}-[0-9]{2}"),
    dfa!("[a-z][a-z0-9]*"),
    dfa!("(?:ab|c)*"),
    dfa!(r"(?s)\w+(?:\W+\w+)*\W*"),
    dfa!("(?s)(?:.*H.{4})+.*"),
];
const SET: RegexSet = regex_set!["Holmes", r"\d+", "(?i)watson.{0,40}z", "(?<!a)b"];

kleene::lexer! { enum Token { Word = r"\w+", Quoted = r#""[^"]*""#, Price = r"\$(?=\d)", _ = r"\s+" } }
kleene::record! { struct Date { year: u16 } = r"(?<year>\d{4})-\d\d-\d\d"; }

fn search(text: &str) -> usize {
    let mut found = 0;
    for regex in SEARCHES {
        found += usize::from(regex.is_match(text));
        found += usize::from(regex.shortest_match(text).is_some());
        found += usize::from(regex.find(text).is_some());
        found += usize::from(regex.captures(text).is_some());
        found += regex.find_iter(text).count();
        found += regex.captures_iter(text).filter(|groups| groups.get(1).is_some()).count();
        found += regex.split(text).count();
        found += regex.replace_all(text, "$1").len();
    }
    found
}

fn the_rest(text: &str) -> usize {
    let in_bytes = BYTE_SEARCHES.iter().filter_map(|regex| regex.captures(text.as_bytes())).count();
    let arm = kleene::switch!(text, "(?<word>[a-z]+)" => word.len(), r"(?<name>\w+) (?s).*" => name.len(), _ => 0);
    let years = Date::find_iter(text).flatten().filter(|date| date.year > 2000).count();
    let languages = LANGUAGES.iter().filter(|language| language.matches(text)).count();
    in_bytes + arm + years + languages + SET.matches(text).iter().count() + Token::lex(text).count()
}

fn stream(text: &str) -> usize {
    let mut stream = SEARCHES[3].stream([0; 512]);
    let fed = stream.feed(text.as_bytes());
    while stream.next().is_some() {}
    fed
}

fn main() {
    let line = "Mr Holmes; 2026-12-24;7; \"жукиж 語一7\" paid $12 to Watson, amazed! abc me@example.com";
    let texts = ["abc".to_owned(), line.to_owned(), line.repeat(200), "ab".repeat(4000) + &"c".repeat(40)];
    for lanes in [64, 32, 16, 0] {
        kleene::__private::limit_vectors(lanes);
        for (text, work) in texts.iter().flat_map(|text| [(text, search as fn(&str) -> _), (text, the_rest), (text, stream)]) {
            let thread = std::thread::Builder::new().stack_size(32 << 10);
            let found = std::thread::scope(|scope| thread.spawn_scoped(scope, || work(text)).unwrap().join());
            assert!(found.unwrap() > 0);
        }
    }
}
