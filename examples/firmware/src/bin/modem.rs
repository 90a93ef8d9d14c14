//! The driver of a cellular modem. An interrupt handler feeds a stream each byte, and the main loop takes replies from it.

#![no_std]
#![no_main]

use core::cell::RefCell;
use cortex_m::interrupt::{self, Mutex};
use cortex_m_semihosting::debug::EXIT_SUCCESS;
use kleene::bytes::{TokenStream, lexer};
use kleene::{StreamError, define};
use kleene_firmware::{exit, print, print_number};

define! { END = b"\r\n"; }

lexer! {
    enum Reply<'h> {
        Ok = b"OK" + END,
        Failure { code: Option<u16> } = br"(?:ERROR|\+CME ERROR: (?<code>\d+))" + END,
        Signal { strength: u8, errors: u8 } = br"\+CSQ: (?<strength>\d+),(?<errors>\d+)" + END,
        Cell { area: u16 => kleene::hex, name: &'h [u8] } =
            br#"\+CELL: "(?<area>[0-9A-F]{4})","(?<name>[^"\r\n]*)""# + END,
        /// The modem waits for a message, and so sends no line end.
        Prompt = b"> ",
        /// So many bytes follow, which may be anything.
        Data { len: usize } = br"\+IPD,(?<len>\d+):",
        _ = END,
    }
}

/// The longest reply that is understood.
const CAPACITY: usize = 48;

/// Its lifetime is never used: each reply borrows from the buffer.
type Replies = TokenStream<Reply<'static>, [u8; CAPACITY]>;

static REPLIES: Mutex<RefCell<Replies>> = Mutex::new(RefCell::new(TokenStream::new([0; CAPACITY])));

fn with_replies<T>(work: impl FnOnce(&mut Replies) -> T) -> Option<T> {
    interrupt::free(|lock| Some(work(&mut *REPLIES.borrow(lock).try_borrow_mut().ok()?)))
}

/// What the UART's interrupt handler does. It returns whether there was room.
fn receive(byte: u8) -> bool {
    with_replies(|replies| replies.feed(&[byte])) == Some(1)
}

/// What the main loop keeps.
#[derive(Default)]
struct Driver {
    /// The bytes of a payload that are still to come, and the sum of those that have.
    awaited: usize,
    sum: usize,
    /// The bytes that have been passed over since the last reply, and whether a line was too long.
    skipped: usize,
    overflowed: bool,
}

impl Driver {
    /// Deals with the next item, and returns whether there was one.
    fn poll(&mut self, replies: &mut Replies) -> bool {
        if self.awaited > 0 {
            let Some(part) = replies.take(self.awaited.min(CAPACITY)) else { return false };
            self.sum = part.iter().fold(self.sum, |sum, &byte| sum + usize::from(byte));
            self.awaited -= part.len();
            if self.awaited == 0 {
                line(b"payload whose sum is ", self.sum, b"");
            }
            return true;
        }
        match replies.next() {
            Some((Ok(reply), _)) => self.handle(reply),
            Some((Err(error), span)) => {
                self.skipped += (span.end - span.start) as usize;
                self.overflowed |= error == StreamError::TooLong;
            }
            None => return false,
        }
        true
    }

    fn handle(&mut self, reply: Reply) {
        if self.skipped > 0 {
            let cause: &[u8] = if self.overflowed { b" bytes: too long" } else { b" bytes: noise" };
            line(b"skipped ", self.skipped, cause);
        }
        *self = Self::default();
        match reply {
            Reply::Ok => print(b"ok\n"),
            Reply::Failure { code: None } => print(b"failure\n"),
            Reply::Failure { code: Some(code) } => line(b"failure ", code.into(), b""),
            Reply::Signal { strength, errors } => {
                line(
                    b"signal ",
                    strength.into(),
                    if errors == 99 { b"" } else { b", with errors" },
                );
            }
            Reply::Cell { area, name } => {
                print(name);
                line(b" in area ", area.into(), b"");
            }
            Reply::Prompt => print(b"ready for a message\n"),
            Reply::Data { len } => self.awaited = len,
        }
    }
}

fn line(before: &[u8], number: usize, after: &[u8]) {
    print(before);
    print_number(number);
    print(after);
    print(b"\n");
}

/// Stands in for the UART. The payload is longer than the buffer, and looks like replies.
const FROM_MODEM: &[u8] = b"\r\n+CSQ: 21,99\r\n\r\nOK\r\n\
    \xFF\x00+CS\xF8\r\n+CELL: \"1A2B\",\"Field Mobile\"\r\n\
    \r\n> \r\n+CME ERROR: 30\r\n\
    +IPD,53:OK\r\nERROR\r\n\x00\x01\x02+IPD,9:0123456789012345678901234567OK\r\n\r\nOK\r\n\
    +CELL: \"0100\",\"A name that goes on and on, past the end of the buffer > OK\"\r\n\
    +CSQ: 300,0\r\nERROR\r\n";

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut driver = Driver::default();
    for &byte in core::hint::black_box(FROM_MODEM) {
        if !receive(byte) {
            print(b"overrun\n");
        }
        while with_replies(|replies| driver.poll(replies)) == Some(true) {}
    }
    exit(EXIT_SUCCESS)
}
