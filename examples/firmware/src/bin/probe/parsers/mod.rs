//! Two parsers that a driver would have, each written in four ways. All four accept the same lines.

#[cfg(feature = "peers")]
pub mod by_hand;
pub mod by_kleene;
#[cfg(feature = "peers")]
pub mod by_nom;

#[cfg(feature = "peers")]
pub use by_kleene::Position;

/// What a cellular modem says.
#[derive(PartialEq)]
pub enum Reply<'a> {
    Ok,
    Error,
    Ring,
    NoCarrier,
    Failure(u32),
    Signal { strength: u32, errors: u32 },
    Registered { status: u32, area: Option<&'a [u8]> },
    Operator(&'a [u8]),
    Message { store: &'a [u8], index: u32 },
    Received { socket: u32, len: u32 },
    Address([u32; 4]),
    Pin(&'a [u8]),
}

/// Lines of which all but the last are replies.
pub const REPLIES: &str = "OK\nERROR\nRING\nNO CARRIER\n+CME ERROR: 30\n+CSQ: 21,99\n+CREG: 2\n\
    +CREG: 5,\"1A2F\"\n+COPS: 0,0,\"Field Mobile\"\n+CMTI: \"SM\",14\n+UUSORD: 3,1024\n\
    +CGPADDR: 1,\"10.64.201.7\"\n+CPIN: SIM PIN\n+CSQ: 21\n";

/// Lines of which all but the last are positions.
pub const POSITIONS: &str = "$GNRMC,081836.00,A,3751.6512,S,14507.3604,E,0.52,360.0,130926,,,A*4F\n\
    $GPRMC,235947,V,,,,,,,041226,,,N*51\n\
    $GPRMC,081837,A,3751.6512,S,14507.36,X,0.52,,130926,,*0C\n";

/// The value of some digits, unless it is too large.
pub fn number(digits: &[u8]) -> Option<u32> {
    let push = |high: u32, digit: &u8| high.checked_mul(10)?.checked_add((digit & 15).into());
    digits.iter().try_fold(0, push)
}

/// How many lines parse.
#[inline(always)]
pub fn count<'a, T>(text: &'a str, parse: fn(&'a [u8]) -> Option<T>) -> usize {
    let lines = text.as_bytes().split(|&byte| byte == b'\n');
    lines.filter(|line| core::hint::black_box(parse)(line).is_some()).count()
}

/// How many lines all the parsers make the same of. Each line is also tried cut short at every place.
#[cfg(feature = "peers")]
pub fn count_agreed<'a, T: PartialEq>(
    text: &'a str,
    first: impl Fn(&'a [u8]) -> Option<T>,
    second: impl Fn(&'a [u8]) -> Option<T>,
    third: impl Fn(&'a [u8]) -> Option<T>,
    fourth: impl Fn(&'a [u8]) -> Option<T>,
) -> usize {
    let agree = |line: &'a [u8]| {
        [second(line), third(line), fourth(line)].iter().all(|other| *other == first(line))
    };
    let lines = text.as_bytes().split(|&byte| byte == b'\n');
    lines.filter(|line| (0..=line.len()).filter_map(|len| line.get(..len)).all(agree)).count()
}
