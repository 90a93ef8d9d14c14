//! Replacement, the one part of a search that needs a heap.

use super::{Captures, Match, Regex};
use crate::haystack::{Haystack, Sealed};
use alloc::borrow::{Cow, ToOwned};
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

/// Calls `write` with each piece of a template, its references replaced by their groups.
fn expand<const N: usize, H: ?Sized + Haystack>(
    captures: &Captures<'_, N, H>,
    template: &H,
    mut write: impl FnMut(&H),
) {
    let (bytes, mut from) = (template.bytes(), 0);
    while let Some(distance) = bytes.iter().skip(from).position(|&byte| byte == b'$') {
        let after = from + distance + 1;
        let rest = bytes.get(after..).unwrap_or_default();
        let Some((name, len)) = reference(rest) else {
            write(template.part(from, after));
            from = after + usize::from(rest.first() == Some(&b'$'));
            continue;
        };
        write(template.part(from, after - 1));
        if let Some(group) =
            name.parse().map_or_else(|_| captures.name(name), |number| captures.get(number))
        {
            write(group.text());
        }
        from = after + len;
    }
    write(template.part(from, bytes.len()));
}

/// The name or number that follows a `$`, and the bytes that it takes up.
fn reference(bytes: &[u8]) -> Option<(&str, usize)> {
    let (name, braces) = match bytes {
        [b'{', rest @ ..] => (rest.get(..rest.iter().position(|&byte| byte == b'}')?)?, 2),
        _ => (
            bytes
                .split(|&byte| !byte.is_ascii_alphanumeric() && byte != b'_')
                .next()
                .filter(|name| !name.is_empty())?,
            0,
        ),
    };
    Some((core::str::from_utf8(name).ok()?, name.len() + braces))
}

/// The haystack with the first `limit` of `matches` replaced by what `write` appends for each. Adapters
/// would add kilobytes of stack to an unoptimised build.
fn splice<'h, H: ?Sized + Haystack + ToOwned<Owned: Default>, T>(
    haystack: &'h H,
    (matches, limit): (&mut impl Iterator<Item = T>, usize),
    range: impl Fn(&T) -> Range<usize>,
    append: fn(&mut H::Owned, &H),
    mut write: impl FnMut(&T, &mut H::Owned),
) -> Cow<'h, H> {
    let (mut output, mut copied) = (H::Owned::default(), None);
    for _ in 0..limit {
        let Some(found) = &matches.next() else { break };
        let Range { start, end } = range(found);
        append(&mut output, haystack.part(copied.replace(end).unwrap_or(0), start));
        write(found, &mut output);
    }
    let Some(copied) = copied else { return Cow::Borrowed(haystack) };
    append(&mut output, haystack.part(copied, haystack.bytes().len()));
    Cow::Owned(output)
}

/// Defines replacement for one kind of haystack. A trait cannot be aliased, so there are two.
macro_rules! define_replacement {
    (for $text:ty, into $owned:ty, by $append:expr, in $module:literal, prefix $b:literal, templates [$($generics:tt $template:ty),*]) => {
        /// What replaces a match: a template as in [`Captures::expand`], a [`NoExpand`], or a
        /// closure from the match's groups to text.
        ///
        /// Needs the feature `alloc`.
        ///
        /// ```
        #[doc = concat!("use ", $module, "::{regex, Captures};")]
        ///
        /// let count = |word: &Captures| word[0].len().to_string();
        #[doc = concat!(r#"assert_eq!(*regex!("[a-z]+").replace_all("#, $b, r#""to fly", count), *"#, $b, r#""2 3");"#)]
        /// ```
        pub trait Replacer<const N: usize = 16> {
            /// Appends the replacement for one match to `output`.
            fn replace_append(&mut self, captures: &Captures<'_, N, $text>, output: &mut $owned);

            /// The replacement, if it is the same for every match. Then no groups are looked for.
            fn no_expansion(&mut self) -> Option<Cow<'_, $text>> {
                None
            }

            /// A replacer that only borrows this one, which can then be used again.
            ///
            /// ```
            #[doc = concat!("use ", $module, "::{regex, Replacer};")]
            ///
            #[doc = concat!("let (twice, mut doubled) = (regex!(\"a\"), ", $b, r#""$0$0");"#)]
            #[doc = concat!("let once = twice.replace_all(", $b, r#""ab", doubled.by_ref());"#)]
            #[doc = concat!("assert_eq!(*twice.replace_all(&once, doubled), *", $b, r#""aaaab");"#)]
            /// ```
            fn by_ref(&mut self) -> ReplacerRef<'_, Self, N> {
                ReplacerRef(self)
            }
        }

        /// A borrowed [`Replacer`]. Made by [`Replacer::by_ref`].
        ///
        /// Needs the feature `alloc`.
        ///
        /// ```
        #[doc = concat!("use ", $module, "::{regex, NoExpand, Replacer, ReplacerRef};")]
        ///
        #[doc = concat!("let mut star = NoExpand(", $b, r#""*");"#)]
        /// let borrowed: ReplacerRef<NoExpand> = star.by_ref();
        #[doc = concat!(r#"assert_eq!(*regex!("a").replace("#, $b, r#""ab", borrowed), *"#, $b, r#""*b");"#)]
        /// ```
        #[derive(Debug)]
        pub struct ReplacerRef<'a, R: ?Sized, const N: usize = 16>(&'a mut R);

        impl<const N: usize, R: ?Sized + Replacer<N>> Replacer<N> for ReplacerRef<'_, R, N> {
            fn replace_append(&mut self, captures: &Captures<'_, N, $text>, output: &mut $owned) {
                self.0.replace_append(captures, output);
            }

            fn no_expansion(&mut self) -> Option<Cow<'_, $text>> {
                self.0.no_expansion()
            }
        }

        $(define_replacement!(@template $generics $template, $text, $owned);)*

        impl<const N: usize, F: FnMut(&Captures<'_, N, $text>) -> T, T: AsRef<$text>> Replacer<N> for F {
            fn replace_append(&mut self, captures: &Captures<'_, N, $text>, output: &mut $owned) {
                $append(output, self(captures).as_ref());
            }
        }

        /// A replacement in which `$` is just a dollar sign.
        ///
        /// Needs the feature `alloc`.
        ///
        /// ```
        #[doc = concat!("use ", $module, "::{regex, NoExpand};")]
        ///
        #[doc = concat!(r#"assert_eq!(*regex!("USD").replace("#, $b, r#""USD", NoExpand("#, $b, r#""$1")), *"#, $b, r#""$1");"#)]
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub struct NoExpand<'s>(pub &'s $text);

        impl<const N: usize> Replacer<N> for NoExpand<'_> {
            fn replace_append(&mut self, _: &Captures<'_, N, $text>, output: &mut $owned) {
                $append(output, self.0);
            }

            fn no_expansion(&mut self) -> Option<Cow<'_, $text>> {
                Some(Cow::Borrowed(self.0))
            }
        }

        impl<const N: usize> Captures<'_, N, $text> {
            /// Appends `template` to `output`, with `$1`, `$name` and `${name}` replaced by those
            /// groups, and `$$` by a dollar sign.
            ///
            /// A name without braces is as long as it can be, so `$1a` is not `${1}a`. A group that
            /// does not exist or took no part gives nothing.
            ///
            /// Needs the feature `alloc`.
            ///
            /// ```
            #[doc = concat!("let pair = ", $module, r#"::regex!("(?<key>.)=(.)").captures("#, $b, r#""a=1").unwrap();"#)]
            #[doc = concat!("let mut output = ", stringify!($owned), "::new();")]
            #[doc = concat!("pair.expand(", $b, r#""$2 is ${key}", &mut output);"#)]
            #[doc = concat!("assert_eq!(output, ", $b, r#""1 is a");"#)]
            /// ```
            pub fn expand(&self, template: &$text, output: &mut $owned) {
                expand(self, template, |piece| $append(output, piece));
            }
        }

        impl<const N: usize> Regex<N, $text> {
            /// Replaces the leftmost match. With no match, the haystack is returned as it is.
            ///
            /// Needs the feature `alloc`.
            ///
            /// ```
            #[doc = concat!("let swapped = ", $module, r#"::regex!("(.)-(.)").replace("#, $b, r#""a-b c-d", "#, $b, r#""$2-$1");"#)]
            #[doc = concat!("assert_eq!(*swapped, *", $b, r#""b-a c-d");"#)]
            /// ```
            #[must_use]
            pub fn replace<'h, R: Replacer<N>>(&self, haystack: &'h $text, replacer: R) -> Cow<'h, $text> {
                self.replacen(haystack, 1, replacer)
            }

            /// Replaces every match.
            ///
            /// Needs the feature `alloc`.
            ///
            /// ```
            #[doc = concat!("let tidy = ", $module, r#"::regex!(" +").replace_all("#, $b, r#""a  b   c", "#, $b, r#"" ");"#)]
            #[doc = concat!("assert_eq!(*tidy, *", $b, r#""a b c");"#)]
            /// ```
            #[must_use]
            pub fn replace_all<'h, R: Replacer<N>>(&self, haystack: &'h $text, replacer: R) -> Cow<'h, $text> {
                self.replacen(haystack, 0, replacer)
            }

            /// Replaces the first `limit` matches, or all of them if `limit` is 0.
            ///
            /// Needs the feature `alloc`.
            ///
            /// ```
            #[doc = concat!("let masked = ", $module, r#"::regex!("[0-9]").replacen("#, $b, r#""1234", 2, "#, $b, r#""*");"#)]
            #[doc = concat!("assert_eq!(*masked, *", $b, r#""**34");"#)]
            /// ```
            #[must_use]
            pub fn replacen<'h, R: Replacer<N>>(&self, haystack: &'h $text, limit: usize, mut replacer: R) -> Cow<'h, $text> {
                let limit = if limit == 0 { usize::MAX } else { limit };
                if let Some(text) = replacer.no_expansion() {
                    let matches = (&mut self.find_iter(haystack), limit);
                    return splice(haystack, matches, Match::range, $append, |_, output| $append(output, &text));
                }
                let matches = (&mut self.captures_iter(haystack), limit);
                let range = |captures: &Captures<'h, N, $text>| captures.get_match().range();
                splice(haystack, matches, range, $append, |captures, output| replacer.replace_append(captures, output))
            }
        }
    };
    (@template [$($generics:tt)*] $template:ty, $text:ty, $owned:ty) => {
        impl<const N: usize, $($generics)*> Replacer<N> for $template {
            fn replace_append(&mut self, captures: &Captures<'_, N, $text>, output: &mut $owned) {
                captures.expand(&self[..], output);
            }

            fn no_expansion(&mut self) -> Option<Cow<'_, $text>> {
                Some(Cow::Borrowed(&self[..])).filter(|template| !Sealed::bytes(&**template).contains(&b'$'))
            }
        }
    };
}

define_replacement! {
    for str, into String, by String::push_str, in "kleene", prefix "",
    templates [[] &str, [] String, [] &String, [] Cow<'_, str>, [] &Cow<'_, str>]
}

pub(crate) mod bytes {
    use super::{Captures, Cow, Match, Regex, Sealed, Vec, expand, splice};

    define_replacement! {
        for [u8], into Vec::<u8>, by Vec::extend_from_slice, in "kleene::bytes", prefix "b",
        templates [
            [] &[u8], [] Vec<u8>, [] &Vec<u8>, [] Cow<'_, [u8]>, [] &Cow<'_, [u8]>,
            [const LEN: usize] [u8; LEN], [const LEN: usize] &[u8; LEN]
        ]
    }
}
