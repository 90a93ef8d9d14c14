use super::{Position, Reply, number};

/// What is left of a line.
struct Rest<'a>(&'a [u8]);

impl<'a> Rest<'a> {
    /// Passes `word`, if that comes next.
    #[inline(never)]
    fn has(&mut self, word: &[u8]) -> bool {
        let split = self.0.split_at_checked(word.len());
        let split = split.filter(|(head, _)| head.iter().zip(word).all(|(a, b)| a == b));
        split.map(|(_, rest)| self.0 = rest).is_some()
    }

    /// At least `fewest` bytes that fit, and then `end`.
    #[inline(never)]
    fn field(&mut self, fewest: usize, fits: fn(&u8) -> bool, end: &[u8]) -> Option<&'a [u8]> {
        let field;
        (field, self.0) = self.0.split_at_checked(self.0.iter().take_while(|b| fits(b)).count())?;
        (field.len() >= fewest && self.has(end)).then_some(field)
    }

    #[inline(never)]
    fn digits(&mut self, end: &[u8]) -> Option<&'a [u8]> {
        self.field(1, u8::is_ascii_digit, end)
    }

    #[inline(never)]
    fn number(&mut self, end: &[u8]) -> Option<u32> {
        number(self.digits(end)?)
    }

    /// A decimal with so many digits before its point, or none. Then a comma.
    #[inline(never)]
    fn decimal(&mut self, whole: Option<usize>) -> Option<Option<&'a [u8]>> {
        let all = self.0;
        if self.has(b",") {
            return Some(None);
        }
        let len = self.digits(b".")?.len();
        let decimal = all.get(..len + 1 + self.digits(b",")?.len());
        whole.is_none_or(|whole| whole == len).then_some(decimal)
    }

    /// One of two letters, or none. Then a comma.
    #[inline(never)]
    fn letter(&mut self, letters: [u8; 2]) -> Option<Option<&'a [u8]>> {
        match self.field(0, u8::is_ascii_uppercase, b",")? {
            [] => Some(None),
            field @ &[letter] if letter == letters[0] || letter == letters[1] => Some(Some(field)),
            _ => None,
        }
    }
}

fn is_hex(byte: &u8) -> bool {
    matches!(byte, b'0'..=b'9' | b'A'..=b'F')
}

pub fn reply(line: &[u8]) -> Option<Reply<'_>> {
    let rest = &mut Rest(line);
    let reply = if rest.has(b"OK") {
        Reply::Ok
    } else if rest.has(b"ERROR") {
        Reply::Error
    } else if rest.has(b"RING") {
        Reply::Ring
    } else if rest.has(b"NO CARRIER") {
        Reply::NoCarrier
    } else if rest.has(b"+CME ERROR: ") {
        Reply::Failure(rest.number(b"")?)
    } else if rest.has(b"+CSQ: ") {
        Reply::Signal { strength: rest.number(b",")?, errors: rest.number(b"")? }
    } else if rest.has(b"+CREG: ") {
        let status = rest.number(b"")?;
        let area = if rest.has(b",\"") { Some(rest.field(1, is_hex, b"\"")?) } else { None };
        Reply::Registered { status, area }
    } else if rest.has(b"+COPS: ") {
        rest.digits(b",")?;
        rest.digits(b",\"")?;
        Reply::Operator(rest.field(0, |&byte| byte != b'"', b"\"")?)
    } else if rest.has(b"+CMTI: \"") {
        let store = rest.field(1, u8::is_ascii_uppercase, b"\",")?;
        Reply::Message { store, index: rest.number(b"")? }
    } else if rest.has(b"+UUSORD: ") {
        Reply::Received { socket: rest.number(b",")?, len: rest.number(b"")? }
    } else if rest.has(b"+CGPADDR: ") {
        rest.digits(b",\"")?;
        let mut octet = |end| rest.number(end);
        Reply::Address([octet(b".")?, octet(b".")?, octet(b".")?, octet(b"\"")?])
    } else if rest.has(b"+CPIN: ") {
        Reply::Pin(rest.field(1, |&byte| byte == b' ' || byte.is_ascii_uppercase(), b"")?)
    } else {
        return None;
    };
    rest.0.is_empty().then_some(reply)
}

pub fn position(line: &[u8]) -> Option<Position<'_>> {
    let rest = &mut Rest(line);
    let six = |digits: &[u8]| number(digits).filter(|_| digits.len() == 6);
    (rest.has(b"$GPRMC,") || rest.has(b"$GNRMC,")).then_some(())?;
    let time = six(rest.digits(b"")?)?;
    (rest.has(b",") || (rest.has(b".") && rest.digits(b",").is_some())).then_some(())?;
    let status = rest.letter(*b"AV")??;
    let (latitude, north) = (rest.decimal(Some(4))?, rest.letter(*b"NS")?);
    let (longitude, east) = (rest.decimal(Some(5))?, rest.letter(*b"EW")?);
    let knots = rest.decimal(None)?;
    rest.field(0, |&byte| byte == b'.' || byte.is_ascii_digit(), b",")?;
    let date = six(rest.digits(b",")?)?;
    rest.field(0, |&byte| byte != b'*', b"*")?;
    let checksum = rest.field(2, is_hex, b"").filter(|sum| sum.len() == 2 && rest.0.is_empty())?;
    Some(Position { time, status, latitude, north, longitude, east, knots, date, checksum })
}
