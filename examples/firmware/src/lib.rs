//! A console and an exit code through the debugger, without `core::fmt`.

#![no_std]

use cortex_m_semihosting::{debug, syscall};

/// Writes bytes to the host's console.
pub fn print(bytes: &[u8]) {
    for byte in bytes {
        // SAFETY: the call reads one byte, through a valid pointer.
        unsafe { syscall::<u8>(cortex_m_semihosting::nr::WRITEC, byte) };
    }
}

/// Writes a number in decimal.
pub fn print_number(number: usize) {
    if number >= 10 {
        print_number(number / 10);
    }
    print(&[b'0' + (number % 10) as u8]);
}

/// Stops the emulator.
pub fn exit(status: debug::ExitStatus) -> ! {
    loop {
        debug::exit(status);
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    exit(debug::EXIT_FAILURE)
}
