//! What a minimal DFA offers each way of running it.

mod encoded;
mod functions;
mod positions;

pub(crate) use encoded::EncodedDfa;
pub(crate) use functions::Functions;
pub(crate) use positions::Positions;
