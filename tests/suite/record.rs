//! `record!`.

use kleene::{ParseError, bytes, record};
use std::net::Ipv4Addr;

kleene::define! { IPV4 = r"[0-9]+(?:\.[0-9]+){3}"; }

record! {
    #[derive(Debug, PartialEq)]
    struct Server<'h> { port: Option<u16>, host: &'h str } = r"(?<host>[a-z.]+?)(:(?<port>[0-9]+))?(?<unused>/)?";

    /// Two addresses.
    #[derive(Debug, PartialEq)]
    pub(crate) struct Span { from: Ipv4Addr, to: Ipv4Addr, r#type: Option<char>, note: std::option::Option<String>, }
        = group(from, IPV4) + "-" + group(to, IPV4) + "(?<type>!)?(?<note>.*)", max_states = 0;

    #[cfg(any())]
    struct Absent { field: Missing } = file("missing");
}

fn field(name: &'static str, span: std::ops::Range<usize>) -> ParseError {
    ParseError::Field { name, span }
}

#[test]
fn the_whole_text_must_match() {
    assert_eq!(Server::parse("a.b:80"), Ok(Server { host: "a.b", port: Some(80) }));
    assert_eq!(Server::parse("a.b/"), Ok(Server { host: "a.b", port: None }));
    assert_eq!(Server::parse("a.b:80\n"), Err(ParseError::NoMatch));
    assert_eq!(Server::parse(" a.b"), Err(ParseError::NoMatch));
    assert_eq!(Server::parse("a.b:65536"), Err(field("port", 4..9)));
}

#[test]
fn an_iterator_gives_each_match_with_spans_in_the_whole_text() {
    fn servers(log: &str) -> impl Iterator<Item = Result<Server<'_>, ParseError>> {
        Server::find_iter(log)
    }
    let server = |host, port| Ok(Server { host, port });
    assert_eq!(
        Vec::from_iter(servers("é a:1 b:99999 cd")),
        [server("a", Some(1)), Err(field("port", 9..14)), server("c", None), server("d", None)]
    );
}

#[test]
fn a_record_with_no_lifetime_is_from_str_and_so_a_field() {
    record! { struct Rule<'a> { name: &'a str, span: Span } = "(?<name>[a-z]+) (?<span>.*)"; }
    let (from, to) = (Ipv4Addr::new(1, 2, 3, 4), Ipv4Addr::BROADCAST);
    let rule = Rule::parse("all 1.2.3.4-255.255.255.255!").unwrap();
    assert_eq!(
        (rule.name, rule.span),
        ("all", Span { from, to, r#type: Some('!'), note: Some(String::new()) })
    );
    assert_eq!("1.2.3.4-1.2.3.256".parse::<Span>(), Err(field("to", 8..17)));
    assert_eq!(Rule::parse("all 1").err(), Some(field("span", 4..5)));
    assert_eq!(field("to", 8..17).to_string(), "the field `to` does not parse, at 8..17");
}

#[test]
fn over_bytes_a_field_is_a_slice_or_is_read_as_utf8() {
    bytes::record! {
        #[derive(Debug, PartialEq)]
        struct Frame<'h> { name: &'h str, level: i8, data: Option<&'h [u8]> } = b"(?<name>[^:]*):(?<level>[^:]*)(?::(?<data>.+))?";
        #[derive(Debug, PartialEq)]
        struct Count { count: u8 } = b"(?<count>.*)";
    }
    assert_eq!(Frame::parse(b"a:-1:\xFF"), Ok(Frame { name: "a", level: -1, data: Some(b"\xFF") }));
    assert_eq!(Frame::parse(b"\xFF:1"), Err(field("name", 0..1)));
    assert_eq!(Frame::parse(b"a:\xFF"), Err(field("level", 2..3)));
    assert_eq!("7".parse(), Ok(Count { count: 7 }));
}

#[test]
fn a_record_may_have_many_fields_or_none() {
    macro_rules! letters {
        ($($name:ident)*) => {
            record! { #[allow(non_snake_case)] struct Letters { $($name: char),* } = "" $(+ group($name, "."))*; }
            let found = Letters::parse(concat!($(stringify!($name)),*)).unwrap();
            assert_eq!([$(found.$name.to_string()),*], [$(stringify!($name)),*]);
        };
    }
    letters!(a b c d e f g h i j k l m n o p q r s t u v w x y z A B C D E F G H I J K L M N);
    record! { struct Blank {} = r"(\s)*"; }
    assert!(Blank::parse(" ").is_ok() && Blank::parse("a").is_err());
}
