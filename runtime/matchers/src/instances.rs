//! Compiles the loops of searches and kernels in this crate, where that is optimised and has debug assertions.
//!
//! That is a `dev` build whose dependencies have a higher `opt-level`. The loops are generic, and so would be compiled in the
//! user's crate, unoptimised. But rustc uses an instance that a dependency already has, if it is `inline(never)`. Nothing calls these
//! functions, so only the instances that a program uses are linked. A lexer's loop is generic over its enum, and so cannot be here.

use crate::compact::Table;
use crate::kernel::Kernel;
use crate::search::{
    AroundFinder, Attempts, CompactProgram, ForwardDfa, GroupVm, OverrunGuard, Parts, Pass,
    Prefilter, ReverseDfa, Sequence, Skipper, SpanVm, StartVm, TaggedDfa, program::Program,
};
use core::hint::black_box;

/// Each of these picks among all the instances of its loop.
#[inline(never)]
pub fn of_searches(
    parts @ Parts { search, symbols, .. }: Parts,
    pass: kleene_format::set::Pass<'static>,
) {
    black_box((
        Prefilter::of(search),
        Sequence::of(search),
        Program::interpreted(search, symbols),
        Pass::new(pass),
    ));
    black_box((
        ForwardDfa::new(parts, &None),
        ReverseDfa::new(parts),
        OverrunGuard::new(parts),
        Attempts::new(parts),
    ));
    black_box((
        SpanVm::new(parts),
        StartVm::new(parts),
        GroupVm::new(parts),
        TaggedDfa::new(parts),
    ));
    black_box((AroundFinder::new(parts, Skipper::NONE), CompactProgram::of_search(parts)));
}

#[inline(never)]
pub fn of_kernels(
    table: &Table,
    kernel: kleene_format::kernel::Kernel<'static>,
    text: &[u8],
) -> bool {
    black_box(Kernel::new(table, kernel)).matches(text)
}
