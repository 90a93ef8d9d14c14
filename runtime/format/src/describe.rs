//! Lets a header tell its own fields, so that the macro which writes it out needs no list of them.

/// One level of a header.
pub enum Value<'v> {
    /// A struct's path, and its fields by name.
    Struct(&'static str, &'v [(&'static str, &'v dyn Describe)]),
    /// The path of a variant or a constructor, and what it holds.
    Variant(&'static str, Option<&'v dyn Describe>),
    /// A reference to a header.
    Borrowed(&'v dyn Describe),
    /// A count, a size or a state.
    Number(u64),
    /// Yes or no.
    Flag(bool),
    /// An array.
    Bytes(&'v [u8]),
}

/// A header, or a field of one.
pub trait Describe {
    /// Calls `visit` with the outermost level. Paths begin with this crate's name.
    fn describe(&self, visit: &mut dyn FnMut(Value));
}

/// Defines structs whose fields are all public.
macro_rules! headers {
    ($($(#[$doc:meta])* struct $name:ident $(<$a:lifetime>)? {
        $($(#[$field_doc:meta])* $field:ident: $type:ty,)*
    })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $name $(<$a>)? { $($(#[$field_doc])* pub $field: $type,)* }

        impl $(<$a>)? $crate::Describe for $name $(<$a>)? {
            #[inline]
            fn describe(&self, visit: &mut dyn FnMut($crate::Value)) {
                let path = concat!(module_path!(), "::", stringify!($name));
                visit($crate::Value::Struct(path, &[$((stringify!($field), &self.$field)),*]));
            }
        }
    )*};
}

/// Defines enums whose variants each hold one thing at most.
macro_rules! choices {
    ($($(#[$doc:meta])* enum $name:ident $(<$a:lifetime>)? {
        $($(#[$variant_doc:meta])* $variant:ident $(($held:ident: $type:ty))? $(= $number:literal)?,)*
    })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy)]
        #[allow(clippy::large_enum_variant, reason = "it is a constant, and there is no heap")]
        pub enum $name $(<$a>)? { $($(#[$variant_doc])* $variant $(($type))? $(= $number)?,)* }

        impl $(<$a>)? $crate::Describe for $name $(<$a>)? {
            #[inline]
            fn describe(&self, visit: &mut dyn FnMut($crate::Value)) {
                visit(match self {$(
                    Self::$variant $(($held))? => $crate::Value::Variant(
                        concat!(module_path!(), "::", stringify!($name), "::", stringify!($variant)),
                        choices!(@held $($held)?),
                    ),
                )*});
            }
        }
    )*};
    (@held) => { None };
    (@held $held:ident) => { Some($held) };
}

macro_rules! leaves {
    ($($type:ty: |$value:ident| $described:expr;)*) => {$(
        impl Describe for $type {
            #[inline]
            fn describe(&self, visit: &mut dyn FnMut(Value)) {
                let $value = *self;
                visit($described);
            }
        }
    )*};
}

leaves! {
    u8: |number| Value::Number(number.into());
    u16: |number| Value::Number(number.into());
    u32: |number| Value::Number(number.into());
    u64: |number| Value::Number(number);
    usize: |number| Value::Number(number as u64);
    bool: |flag| Value::Flag(flag);
    &[u8]: |bytes| Value::Bytes(bytes);
}

impl<const N: usize> Describe for &[u8; N] {
    fn describe(&self, visit: &mut dyn FnMut(Value)) {
        visit(Value::Bytes(*self));
    }
}

impl Describe for &crate::classes::Classes<'_> {
    fn describe(&self, visit: &mut dyn FnMut(Value)) {
        visit(Value::Borrowed(*self));
    }
}

impl<T: Describe> Describe for Option<T> {
    fn describe(&self, visit: &mut dyn FnMut(Value)) {
        visit(match self {
            Some(held) => Value::Variant("kleene_format::Some", Some(held)),
            None => Value::Variant("kleene_format::None", None),
        });
    }
}
