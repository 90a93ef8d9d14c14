//! The plan of a `switch!`: one DFA that picks the arm, or one compact program that tries each in turn.
//!
//! After the DFA, an arm that binds has an engine of its own for its groups. The program finds them as it goes, so for
//! size it is chosen whenever an arm binds. It needs every arm to be a pattern that is proved linear.

use super::dfa::encode;
use crate::kernel::EncodedDfa;
use crate::overrides::Overrides;
use crate::search::ArmPrograms;
use kleene_automata::context::Context;
use kleene_automata::dfa::MinimalDfa;

pub(crate) struct SwitchPlan {
    pub(crate) dfa: EncodedDfa,
    pub(crate) programs: Option<ArmPrograms>,
}

impl SwitchPlan {
    pub(crate) fn new(
        cx: &Context,
        (minimal, arms): (MinimalDfa, usize),
        programs: Option<ArmPrograms>,
        overrides: Overrides,
    ) -> Self {
        Self { dfa: encode(cx, minimal, Some(arms), overrides), programs }
    }
}
