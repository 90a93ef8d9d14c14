//! Look-ahead and look-behind, in every macro.

mod corpus;
mod interface;
mod properties;
