// Some of the probes as re2c compiles them. `run.sh` turns this into `target/peer.rs`.

use crate::parsers::{Position, Reply, number};

/// The place of a tag that has not been passed.
const NONE: usize = usize::MAX;

/*!re2c
    re2c:define:YYCTYPE = u8;
    re2c:define:YYPEEK = "text.get(cursor).copied().unwrap_or(0)";
    re2c:define:YYSKIP = "cursor += 1;";
    re2c:define:YYBACKUP = "marker = cursor;";
    re2c:define:YYRESTORE = "cursor = marker;";
    re2c:define:YYSHIFT = "cursor = cursor.wrapping_add_signed(@@{shift});";
    re2c:define:YYSTAGP = "@@{tag} = cursor;";
    re2c:define:YYSTAGN = "@@{tag} = NONE;";
    re2c:define:YYSHIFTSTAG = "@@{tag} = @@{tag}.wrapping_add_signed(@@{shift});";
    re2c:tags = 1;
    re2c:yyfill:enable = 0;
    re2c:unsafe = 0;

    octet = "25" [0-5] | "2" [0-4][0-9] | "1" [0-9][0-9] | [1-9]? [0-9];
    digits = [0-9]+;
*/

pub fn pair(text: &[u8]) -> bool {
    let (mut cursor, mut marker) = (0, 0);
    /*!re2c
        [a-z]+ "=" [0-9]+ ";" { return cursor == text.len(); }
        * { return false; }
    */
}

pub fn ipv4(text: &[u8]) -> bool {
    let (mut cursor, mut marker) = (0, 0);
    /*!re2c
        octet ("." octet){3} { return cursor == text.len(); }
        * { return false; }
    */
}

pub fn reply(text: &[u8]) -> Option<Reply<'_>> {
    let (mut cursor, mut marker) = (0, 0);
    let [mut a, mut b, mut c, mut d, mut e] = [0_usize; 5];
    /*!stags:re2c:reply format = "let mut @@ = NONE;"; */
    let value = |start: usize, end: usize| number(text.get(start..end)?);
    let whole = |end: usize, reply| (end == text.len()).then_some(reply);
    /*!local:re2c:reply
        "OK" { return whole(cursor, Reply::Ok); }
        "ERROR" { return whole(cursor, Reply::Error); }
        "RING" { return whole(cursor, Reply::Ring); }
        "NO CARRIER" { return whole(cursor, Reply::NoCarrier); }
        "+CME ERROR: " @a digits { return whole(cursor, Reply::Failure(value(a, cursor)?)); }
        "+CSQ: " @a digits @b "," digits {
            return whole(cursor, Reply::Signal { strength: value(a, b)?, errors: value(b + 1, cursor)? });
        }
        "+CREG: " @a digits @b (",\"" [0-9A-F]+ "\"")? {
            return whole(cursor, Reply::Registered { status: value(a, b)?, area: text.get(b + 2..cursor - 1) });
        }
        "+COPS: " digits "," digits ",\"" @a [^"\x00]* "\"" {
            return whole(cursor, Reply::Operator(text.get(a..cursor - 1)?));
        }
        "+CMTI: \"" @a [A-Z]+ @b "\"," digits {
            return whole(cursor, Reply::Message { store: text.get(a..b)?, index: value(b + 2, cursor)? });
        }
        "+UUSORD: " @a digits @b "," digits {
            return whole(cursor, Reply::Received { socket: value(a, b)?, len: value(b + 1, cursor)? });
        }
        "+CGPADDR: " digits ",\"" @a digits @b "." digits @c "." digits @d "." digits @e "\"" {
            return whole(cursor, Reply::Address([value(a, b)?, value(b + 1, c)?, value(c + 1, d)?, value(d + 1, e)?]));
        }
        "+CPIN: " @a [A-Z ]+ { return whole(cursor, Reply::Pin(text.get(a..cursor)?)); }
        * { return None; }
    */
}

pub fn position(text: &[u8]) -> Option<Position<'_>> {
    let (mut cursor, mut marker) = (0, 0);
    let [mut a, mut b, mut c, mut d, mut e, mut f, mut g, mut h] = [0_usize; 8];
    /*!stags:re2c:position format = "let mut @@ = NONE;"; */
    let field = |start: usize, next: usize| text.get(start..next - 1).filter(|field| !field.is_empty());
    /*!local:re2c:position
        "$G" [PN] "RMC," [0-9]{6} ("." digits)? "," @a [AV] "," @b ([0-9]{4} "." digits)? "," @c [NS]? ","
        @d ([0-9]{5} "." digits)? "," @e [EW]? "," @f (digits "." digits)? "," @g [0-9.]* "," @h [0-9]{6} ","
        [^*\x00]* "*" [0-9A-F]{2} {
            return Some(Position {
                time: number(text.get(7..13)?)?,
                status: field(a, b)?,
                latitude: field(b, c),
                north: field(c, d),
                longitude: field(d, e),
                east: field(e, f),
                knots: field(f, g),
                date: number(text.get(h..h + 6)?)?,
                checksum: text.get(cursor - 2..).filter(|rest| rest.len() == 2)?,
            });
        }
        * { return None; }
    */
}
