// The probes `dfa` and `ipv4` as re2c compiles them. `run.sh` turns this into `target/peer.rs`.

/*!re2c
    re2c:define:YYCTYPE = u8;
    re2c:define:YYPEEK = "text.get(cursor).copied().unwrap_or(0)";
    re2c:define:YYSKIP = "cursor += 1;";
    re2c:define:YYBACKUP = "marker = cursor;";
    re2c:define:YYRESTORE = "cursor = marker;";
    re2c:yyfill:enable = 0;
    re2c:unsafe = 0;

    octet = "25" [0-5] | "2" [0-4][0-9] | "1" [0-9][0-9] | [1-9]? [0-9];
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
