use super::{Reply, number};
use kleene::bytes::{lexer, record, switch};

pub fn reply(line: &[u8]) -> Option<Reply<'_>> {
    Some(switch!(line,
        b"OK" => Reply::Ok,
        b"ERROR" => Reply::Error,
        b"RING" => Reply::Ring,
        b"NO CARRIER" => Reply::NoCarrier,
        br"\+CME ERROR: (?<code>\d+)" => Reply::Failure(number(code)?),
        br"\+CSQ: (?<strength>\d+),(?<errors>\d+)" =>
            Reply::Signal { strength: number(strength)?, errors: number(errors)? },
        br#"\+CREG: (?<status>\d+)(?:,"(?<area>[0-9A-F]+)")?"# =>
            Reply::Registered { status: number(status)?, area },
        br#"\+COPS: \d+,\d+,"(?<name>[^"]*)""# => Reply::Operator(name),
        br#"\+CMTI: "(?<store>[A-Z]+)",(?<index>\d+)"# => Reply::Message { store, index: number(index)? },
        br"\+UUSORD: (?<socket>\d+),(?<len>\d+)" =>
            Reply::Received { socket: number(socket)?, len: number(len)? },
        br#"\+CGPADDR: \d+,"(?<a>\d+)\.(?<b>\d+)\.(?<c>\d+)\.(?<d>\d+)""# =>
            Reply::Address([number(a)?, number(b)?, number(c)?, number(d)?]),
        br"\+CPIN: (?<state>[A-Z ]+)" => Reply::Pin(state),
        _ => return None,
    ))
}

lexer! {
    /// The same replies, for a stream.
    #[allow(dead_code, reason = "the probe only counts them")]
    pub enum Line<'a> {
        Ok = b"OK\n",
        Error = b"ERROR\n",
        Ring = b"RING\n",
        NoCarrier = b"NO CARRIER\n",
        Failure { code: u32 } = br"\+CME ERROR: (?<code>\d+)\n",
        Signal { strength: u32, errors: u32 } = br"\+CSQ: (?<strength>\d+),(?<errors>\d+)\n",
        Registered { status: u32, area: Option<u16> => kleene::hex } =
            br#"\+CREG: (?<status>\d+)(?:,"(?<area>[0-9A-F]+)")?\n"#,
        Operator { name: &'a [u8] } = br#"\+COPS: \d+,\d+,"(?<name>[^"]*)"\n"#,
        Message { store: &'a [u8], index: u32 } = br#"\+CMTI: "(?<store>[A-Z]+)",(?<index>\d+)\n"#,
        Received { socket: u32, len: u32 } = br"\+UUSORD: (?<socket>\d+),(?<len>\d+)\n",
        Address { a: u32, b: u32, c: u32, d: u32 } =
            br#"\+CGPADDR: \d+,"(?<a>\d+)\.(?<b>\d+)\.(?<c>\d+)\.(?<d>\d+)"\n"#,
        Pin { state: &'a [u8] } = br"\+CPIN: (?<state>[A-Z ]+)\n",
    }
}

record! {
    /// The RMC sentence of NMEA 0183.
    #[derive(PartialEq)]
    pub struct Position<'a> {
        pub time: u32,
        pub status: &'a [u8],
        pub latitude: Option<&'a [u8]>,
        pub north: Option<&'a [u8]>,
        pub longitude: Option<&'a [u8]>,
        pub east: Option<&'a [u8]>,
        pub knots: Option<&'a [u8]>,
        pub date: u32,
        pub checksum: &'a [u8],
    } = br"\$G[PN]RMC,(?<time>\d{6})(?:\.\d+)?,(?<status>[AV]),"
        + br"(?<latitude>\d{4}\.\d+)?,(?<north>[NS])?,(?<longitude>\d{5}\.\d+)?,(?<east>[EW])?,"
        + br"(?<knots>\d+\.\d+)?,[0-9.]*,(?<date>\d{6}),[^*]*\*(?<checksum>[0-9A-F]{2})";
}

pub fn position(line: &[u8]) -> Option<Position<'_>> {
    Position::parse(line).ok()
}
