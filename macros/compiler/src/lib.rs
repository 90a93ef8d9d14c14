//! The automata theory behind the `kleene` crate. Use that crate: this one has no stable interface.
//!
//! Data flows one way, through modules named for its stages, and imports run against it. The stages
//! are in three crates, so that a user's build can compile them side by side:
//!
//! ```text
//! kleene-automata                                                kleene-engines
//! expr → syntax, machine → tree → nfa → classes → dfa → around → kernel, search → plan → tables → explain
//!                                                            └→ product → language → context_free
//!                                                               → proof, convert, lexer, switch
//!                                                               kleene-languages
//! ```
//!
//! One function for each macro takes it through them in turn. Those of `dfa!`, `lexer!` and `switch!`
//! need all three crates, and so are here.

#![forbid(unsafe_code)]

mod driver;

pub use driver::{CompiledLexer, compile_dfa, compile_lexer, compile_switch};
pub use kleene_automata::arena::Arena;
pub use kleene_automata::engine::{Engine, Role};
pub use kleene_automata::error::{Error, Result};
pub use kleene_automata::flag_setting::FlagSetting;
pub use kleene_automata::groups::{Field, GroupInfo, named_groups};
pub use kleene_automata::id::Origin;
pub use kleene_automata::options::{Anchors, Options};
pub use kleene_automata::syntax::ending::ends_in_bare_space;
pub use kleene_automata::syntax::pattern::Reported;
pub use kleene_automata::syntax::seams::{SeamReview, Seams};
pub use kleene_automata::{collect, expr, id, limits};
pub use kleene_engines::driver::{
    CompiledRegex, CompiledSet, Scope, Template, compile_regex, compile_set,
};
pub use kleene_engines::explain::explain;
pub use kleene_engines::plan::ByTarget;
pub use kleene_engines::tables::{DfaTables, SearchTables, SetTables};
pub use kleene_languages::convert;
pub use kleene_languages::language::{check_definition, infer_bytes};
pub use kleene_languages::lexer::Rule;
pub use kleene_languages::proof::{Claim, PossessiveReview, Usage, caveat, prove};
pub use kleene_languages::switch::Arm;
