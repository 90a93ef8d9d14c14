//! Finds whether a pattern is nothing but a few strings, which masks can test whole.

use super::probes::mask;
use super::window::Window;
use crate::search::extent::Extents;
use crate::tuning::prefilters::MAX_LITERALS;
use kleene_automata::id::ByteClassId;
use kleene_automata::tree::Node;
use kleene_format::mask::{MAX_WINDOW, Mask};

/// What each byte of a string can be.
pub(super) type Spelt = Vec<ByteClassId>;

/// The strings that `node` matches in order of priority, if they are few, short and not empty.
pub(super) fn strings(node: &Node, extents: &mut Extents) -> Option<Vec<Spelt>> {
    extend(vec![Vec::new()], node, extents)
        .filter(|all| !all.is_empty() && all.iter().all(|string| !string.is_empty()))
}

fn extend(mut strings: Vec<Spelt>, node: &Node, extents: &mut Extents) -> Option<Vec<Spelt>> {
    match node {
        Node::Empty => {}
        &Node::Set(set) => {
            let bytes = extents.exact_spelling(set)?;
            for string in &mut strings {
                string.extend_from_slice(&bytes);
            }
        }
        Node::Concat(parts) => {
            strings =
                parts.iter().try_fold(strings, |so_far, part| extend(so_far, part, extents))?
        }
        Node::Group(_, inner) => strings = extend(strings, inner, extents)?,
        Node::Union(alternatives) => {
            for string in std::mem::take(&mut strings) {
                for alternative in alternatives.iter() {
                    strings.append(&mut extend(vec![string.clone()], alternative, extents)?);
                    if strings.len() > MAX_LITERALS {
                        return None;
                    }
                }
            }
        }
        Node::Look(_) | Node::Around(_) | Node::Atomic(_) | Node::Repeat(_) | Node::Graph(_) => {
            return None;
        }
    }
    strings.iter().all(|string| string.len() <= u8::MAX.into()).then_some(strings)
}

/// Whether a mask and a value tell exactly whether each byte fits.
pub(super) fn are_maskable(strings: &[Spelt], extents: &Extents) -> bool {
    strings
        .iter()
        .flatten()
        .all(|&class| extents[class].bytes.len() == 1 << extents[class].common_bits.0.count_zeros())
}

/// A string's length and masks.
pub(super) fn masks(string: &Spelt, extents: &Extents) -> (u8, Vec<Mask>) {
    (
        string.len() as u8,
        string.chunks(MAX_WINDOW).map(|part| mask(&Window::EMPTY.then(part), extents)).collect(),
    )
}
