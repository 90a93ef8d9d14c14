//! Look-around, atomic groups and the rest of the syntax that `regex` lacks, in every macro.

mod corpus;
mod interface;
mod pcre2;
mod properties;
