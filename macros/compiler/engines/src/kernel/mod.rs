//! What a minimal DFA offers each way of running it.

mod byte_roles;
mod encoded;
mod functions;
mod positions;
mod runs;

pub(crate) use byte_roles::ByteRoles;
pub(crate) use encoded::EncodedDfa;
pub(crate) use functions::Functions;
pub(crate) use positions::Positions;
pub(crate) use runs::Runs;
