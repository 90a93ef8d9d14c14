//! A GPS modem's two serial lines: NMEA 0183 sentences from the receiver, and AT commands from the
//! host.

#![no_std]
#![no_main]

use cortex_m_semihosting::debug::EXIT_SUCCESS;
use kleene::bytes::{Dfa, Lexer, captures, dfa, lexer};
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
    enum Token { Reset = RESET, Rate = RATE, Baud = BAUD, Set = b"=", Query = br"\?", Number(u32) = b"[0-9]+" => decimal, _ = br"[ \r\n]+" }
}

fn decimal(lexer: &mut Lexer<Token>) -> Option<u32> {
    let append = |sum: u32, &digit: &u8| sum.checked_mul(10)?.checked_add(u32::from(digit & 0xF));
    lexer.slice().iter().try_fold(0, append)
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
/// The bytes that its UART hands over at a time.
const PIECE: usize = 3;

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

/// The bytes from the host that are not yet tokens.
struct Commands {
    buffer: [u8; 16],
    len: usize,
}

impl Commands {
    /// A token may end in a later piece than it begins in.
    fn receive(&mut self, piece: &[u8]) {
        for (slot, &byte) in self.buffer.iter_mut().skip(self.len).zip(piece) {
            (*slot, self.len) = (byte, self.len + 1);
        }
        // A token that leaves no room for another piece has to be taken as it is.
        let (buffer, may_go_on) = (self.buffer, self.len + PIECE <= self.buffer.len());
        let text = buffer.get(..self.len).unwrap_or_default();
        let mut lexer = if may_go_on { Token::lex_partial(text) } else { Token::lex(text) };
        while let Some((token, _)) = lexer.next() {
            announce(token.ok(), lexer.slice());
        }
        self.buffer.iter_mut().zip(lexer.remainder()).for_each(|(slot, &byte)| *slot = byte);
        self.len = lexer.remainder().len();
    }
}

fn announce(token: Option<Token>, text: &[u8]) {
    print(match token {
        Some(Token::Reset) => b"reset ",
        Some(Token::Rate) => b"rate ",
        Some(Token::Baud) => b"baud ",
        Some(Token::Set) => b"set ",
        Some(Token::Query) => b"query ",
        Some(Token::Number(_)) => b"number ",
        None => b"error ",
    });
    match token {
        Some(Token::Number(value)) => print_number(value as usize),
        _ => print(text),
    }
    print(b"\n");
}

#[cortex_m_rt::entry]
fn main() -> ! {
    print(b"buffer of ");
    print_number(CAPACITY);
    print(b" bytes\n");
    let mut receiver = Receiver::IDLE;
    core::hint::black_box(FROM_RECEIVER).iter().for_each(|&byte| receiver.receive(byte));

    let mut commands = Commands { buffer: [0; _], len: 0 };
    core::hint::black_box(FROM_HOST).chunks(PIECE).for_each(|piece| commands.receive(piece));
    exit(EXIT_SUCCESS)
}
