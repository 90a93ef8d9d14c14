//! The macros that `kleene::bytes` gives their names.

#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_dfa {
    ($($input:tt)*) => { $crate::__private::expand! { [$crate] bytes_dfa ($($input)*) } };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_regex {
    ($($input:tt)*) => { $crate::__private::expand! { [$crate] bytes_regex ($($input)*) } };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_explain {
    ($($input:tt)*) => { $crate::__private::expand! { [$crate] bytes_explain ($($input)*) } };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_captures {
    ($($input:tt)*) => { $crate::__private::expand! { [$crate] bytes_captures ($($input)*) } };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_lexer {
    ($($input:tt)*) => { $crate::__private::expand! { [$crate] bytes_lexer ($($input)*) } };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_regex_set {
    ($($input:tt)*) => { $crate::__private::expand! { [$crate] bytes_regex_set ($($input)*) } };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_regex_list {
    ($($input:tt)*) => { $crate::__private::expand! { [$crate] bytes_regex_list ($($input)*) } };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_switch {
    ($($input:tt)*) => { $crate::__private::expand! { [$crate] bytes_switch ($($input)*) } };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_record {
    ($($input:tt)*) => { $crate::__private::expand! { [$crate] bytes_record ($($input)*) } };
}
