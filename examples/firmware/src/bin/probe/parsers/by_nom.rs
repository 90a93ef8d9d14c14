use super::{Position, Reply, number};
use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{take_while, take_while_m_n, take_while1};
use nom::combinator::{opt, recognize};
use nom::sequence::{delimited, preceded, terminated};

/// An error that says nothing takes least flash, and so do parts that are not inlined.
type Parsed<'a, T> = nom::IResult<&'a [u8], T, ()>;

fn tag<'a>(word: &'static str) -> impl Fn(&'a [u8]) -> Parsed<'a, ()> {
    #[inline(never)]
    fn pass<'a>(word: &str, rest: &'a [u8]) -> Parsed<'a, ()> {
        nom::bytes::complete::tag(word).map(drop).parse(rest)
    }
    move |rest| pass(word, rest)
}

#[inline(never)]
fn run(fewest: usize, most: usize, fits: fn(u8) -> bool, rest: &[u8]) -> Parsed<'_, &[u8]> {
    take_while_m_n(fewest, most, fits)(rest)
}

fn digits(rest: &[u8]) -> Parsed<'_, &[u8]> {
    run(1, usize::MAX, |byte| byte.is_ascii_digit(), rest)
}

#[inline(never)]
fn integer(rest: &[u8]) -> Parsed<'_, u32> {
    digits.map_opt(number).parse(rest)
}

fn is_hex(byte: u8) -> bool {
    matches!(byte, b'0'..=b'9' | b'A'..=b'F')
}

pub fn reply(line: &[u8]) -> Option<Reply<'_>> {
    let then = |end| terminated(integer, tag(end));
    let area = opt(delimited(tag(",\""), take_while1(is_hex), tag("\"")));
    let name = terminated(take_while(|byte| byte != b'"'), tag("\""));
    let store = terminated(take_while1(|byte: u8| byte.is_ascii_uppercase()), tag("\","));
    let state = take_while1(|byte: u8| byte == b' ' || byte.is_ascii_uppercase());
    let octets = (then("."), then("."), then("."), then("\""));
    let mut replies = alt((
        tag("OK").map(|()| Reply::Ok),
        tag("ERROR").map(|()| Reply::Error),
        tag("RING").map(|()| Reply::Ring),
        tag("NO CARRIER").map(|()| Reply::NoCarrier),
        preceded(tag("+CME ERROR: "), integer).map(Reply::Failure),
        preceded(tag("+CSQ: "), (then(","), integer))
            .map(|(strength, errors)| Reply::Signal { strength, errors }),
        preceded(tag("+CREG: "), (integer, area))
            .map(|(status, area)| Reply::Registered { status, area }),
        preceded((tag("+COPS: "), digits, tag(","), digits, tag(",\"")), name).map(Reply::Operator),
        preceded(tag("+CMTI: \""), (store, integer))
            .map(|(store, index)| Reply::Message { store, index }),
        preceded(tag("+UUSORD: "), (then(","), integer))
            .map(|(socket, len)| Reply::Received { socket, len }),
        preceded((tag("+CGPADDR: "), digits, tag(",\"")), octets)
            .map(|octets| Reply::Address(octets.into())),
        preceded(tag("+CPIN: "), state).map(Reply::Pin),
    ));
    let (rest, reply) = replies.parse(line).ok()?;
    rest.is_empty().then_some(reply)
}

#[inline(never)]
fn decimal(fewest: usize, most: usize, rest: &[u8]) -> Parsed<'_, Option<&[u8]>> {
    let whole = |rest| run(fewest, most, |byte| byte.is_ascii_digit(), rest);
    terminated(opt(recognize((whole, tag("."), digits))), tag(",")).parse(rest)
}

#[inline(never)]
fn letter(fits: fn(u8) -> bool, rest: &[u8]) -> Parsed<'_, Option<&[u8]>> {
    terminated(opt(|rest| run(1, 1, fits, rest)), tag(",")).parse(rest)
}

pub fn position(line: &[u8]) -> Option<Position<'_>> {
    let six = || (|rest| run(6, 6, |byte| byte.is_ascii_digit(), rest)).map_opt(number);
    let head = alt((tag("$GPRMC,"), tag("$GNRMC,")));
    let (rest, time) =
        delimited(head, six(), (opt((tag("."), digits)), tag(","))).parse(line).ok()?;
    let (rest, status) = letter(|byte| matches!(byte, b'A' | b'V'), rest).ok()?;
    let (rest, latitude) = decimal(4, 4, rest).ok()?;
    let (rest, north) = letter(|byte| matches!(byte, b'N' | b'S'), rest).ok()?;
    let (rest, longitude) = decimal(5, 5, rest).ok()?;
    let (rest, east) = letter(|byte| matches!(byte, b'E' | b'W'), rest).ok()?;
    let (rest, knots) = decimal(1, usize::MAX, rest).ok()?;
    let course = take_while(|byte: u8| byte == b'.' || byte.is_ascii_digit());
    let others = (tag(","), take_while(|byte| byte != b'*'), tag("*"));
    let (rest, date) = delimited((course, tag(",")), six(), others).parse(rest).ok()?;
    let ([], checksum) = run(2, 2, is_hex, rest).ok()? else { return None };
    Some(Position {
        time,
        status: status?,
        latitude,
        north,
        longitude,
        east,
        knots,
        date,
        checksum,
    })
}
