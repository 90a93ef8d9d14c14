use super::{Reply, number};
use kleene::bytes::{record, switch};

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
