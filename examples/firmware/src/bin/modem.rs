//! A GPS modem's two serial lines: NMEA 0183 sentences from the receiver, and AT commands from the
//! host.

#![no_std]
#![no_main]

use cortex_m_semihosting::debug::EXIT_SUCCESS;
use kleene::bytes::{Dfa, captures, dfa, lexer};
use kleene::{Run, Status, assert_disjoint, define, max_len};
use kleene_firmware::{exit, print, print_number};

define! {
    /// The standard allows 82 bytes, line end included.
    SENTENCE = br"\$G[PNL][A-Z]{3}," + br"[ -~&&[^$*]]{0,70}" + br"\*[0-9A-F]{2}\r\n";

    RESET = br"(?i)ATZ|AT&F";
    RATE = br"(?i)AT\+RATE";
    BAUD = br"(?i)AT\+(?:IPR|BAUD)";
}

// No text is two commands, so the order of their rules cannot matter.
assert_disjoint!(RESET, RATE | BAUD);
assert_disjoint!(RATE, BAUD);

lexer! {
    #[derive(Clone, Copy)]
    enum Token { Reset = RESET, Rate = RATE, Baud = BAUD, Set = b"=", Query = br"\?", Number = b"[0-9]+", _ = br"[ \r\n]+" }
}

const VALID: Dfa = dfa!(SENTENCE);
const CAPACITY: usize = max_len!(SENTENCE).unwrap();

/// Stands in for the UART: a good sentence, a garbled one, one with a wrong checksum, and a good
/// one.
const FROM_RECEIVER: &[u8] =
    b"$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47\r\n\
    $GPG\xFFA,noise\r\n\
    $GPGLL,4916.45,N,12311.12,W,225444,A*30\r\n\
    $GPGLL,4916.45,N,12311.12,W,225444,A*31\r\n";
const FROM_HOST: &[u8] = b"ATZ\r\nat+baud=9600\r\nAT+RATE?\r\n!";

/// What an interrupt handler would keep between bytes.
struct Receiver {
    run: Run,
    buffer: [u8; CAPACITY],
    len: usize,
}

impl Receiver {
    const IDLE: Self = Self { run: VALID.start(), buffer: [0; CAPACITY], len: 0 };

    fn receive(&mut self, byte: u8) {
        if byte == b'$' {
            (self.run, self.len) = (VALID.start(), 0);
        } else if self.len == 0 {
            return;
        }
        self.run.push(byte);
        // A sentence that is still valid always fits.
        if let Some(slot) = self.buffer.get_mut(self.len) {
            *slot = byte;
        }
        self.len += 1;
        match self.run.status() {
            Status::Incomplete => return,
            Status::Match => report(self.buffer.get(..self.len).unwrap_or_default()),
            Status::Rejected => {
                print(b"rejected at byte ");
                print_number(self.len);
            }
        }
        print(b"\n");
        self.len = 0;
    }
}

fn report(sentence: &[u8]) {
    let Some(frame) = captures!(br"^\$(?<body>(?<kind>[A-Z]+)[^*]*)\*(?<checksum>..)", sentence)
    else {
        return;
    };
    print(frame.kind);
    let hex = |sum: u8, &digit: &u8| sum << 4 | char::from(digit).to_digit(16).unwrap_or(0) as u8;
    if frame.body.iter().fold(0, |sum, byte| sum ^ byte) != frame.checksum.iter().fold(0, hex) {
        return print(b": wrong checksum");
    }
    if let Some(fix) =
        captures!(br",(?<latitude>[0-9.]+,[NS]),(?<longitude>[0-9.]+,[EW])", frame.body)
    {
        [b": at ", fix.latitude, b" ", fix.longitude].into_iter().for_each(print);
    }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    print(b"buffer of ");
    print_number(CAPACITY);
    print(b" bytes\n");
    let mut receiver = Receiver::IDLE;
    core::hint::black_box(FROM_RECEIVER).iter().for_each(|&byte| receiver.receive(byte));

    for (token, span) in Token::lex(core::hint::black_box(FROM_HOST)) {
        print(match token {
            Ok(Token::Reset) => b"reset ",
            Ok(Token::Rate) => b"rate ",
            Ok(Token::Baud) => b"baud ",
            Ok(Token::Set) => b"set ",
            Ok(Token::Query) => b"query ",
            Ok(Token::Number) => b"number ",
            Err(_) => b"error ",
        });
        print(FROM_HOST.get(span).unwrap_or_default());
        print(b"\n");
    }
    exit(EXIT_SUCCESS)
}
