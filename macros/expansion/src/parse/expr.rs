//! Language expressions, with Rust's precedence.

use super::{Session, file, keyword, more, number, text, then, too_deep, within};
use crate::failure::{Failure, Place, Result};
use kleene_automata::error::Error;
use kleene_automata::expr::{Expr, Form, Name, Operator, Text};
use kleene_automata::flag_setting::FlagSetting;
use kleene_automata::id::Origin;
use kleene_automata::limits::{Limit, MAX_NESTING, MAX_OPERANDS};
use kleene_automata::syntax::seams::{SeamReview, Seams};
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::quote;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Token, token};

/// A long pattern counts as one more operand for each so many bytes.
const BYTES_PER_OPERAND: usize = 64;

const FORMS: &str = "a language is a string literal, a name from `define!`, or one of `concat!`, `file`, \
    `lines`, `literal`, `repeat`, `group`, `flags`, `reverse`, `containing`, `textbook`, `automaton`, `grammar` \
    and `pushdown`";

/// An expression, with the measures that the limits apply to.
pub(super) struct Language {
    pub(super) expr: Expr,
    pub(super) depth: usize,
    pub(super) weight: usize,
}

impl Session {
    /// A macro's argument.
    pub(crate) fn expr(&mut self, input: ParseStream) -> Result<Expr> {
        let expr = self.language(input, 0)?.expr;
        self.reviewed(expr)
    }

    /// Warns of what a whole argument shows.
    pub(super) fn reviewed(&mut self, expr: Expr) -> Result<Expr> {
        if expr.walk().any(|part| matches!(part.form, Form::Chain(Operator::Concat, _))) {
            self.review_seams(&expr, &|_| None)?;
        }
        if !self.is_waiting_for_names() {
            self.possessives.review(&expr);
        }
        Ok(expr)
    }

    pub(super) fn review_seams(
        &mut self,
        expr: &Expr,
        known: &dyn Fn(Origin) -> Option<Seams>,
    ) -> Result<Seams> {
        let mut review = SeamReview { known, warnings: Vec::new() };
        let seams = review.run(expr).map_err(|error| self.failure(&error))?;
        self.warn_of(review.warnings);
        Ok(seams)
    }

    /// An expression inside `depth` brackets.
    pub(super) fn language(&mut self, input: ParseStream, depth: usize) -> Result<Language> {
        // The operands that await a right side, each with an operator that binds tighter than the
        // last.
        let mut waiting: Vec<(Language, Operator, u8)> = Vec::new();
        loop {
            let mut right = self.operand(input, depth)?;
            let next = operator(input)?;
            while let Some((left, operator, _)) =
                waiting.pop_if(|last| next.is_none_or(|next| next.1 <= last.2))
            {
                right = self.join(left, operator, right)?;
            }
            let Some((operator, precedence)) = next else { return Ok(right) };
            waiting.push((right, operator, precedence));
        }
    }

    fn join(&mut self, left: Language, operator: Operator, right: Language) -> Result<Language> {
        let place = Place(self.place(left.expr.origin).0, self.place(right.expr.origin).1);
        let (mut operands, depth) = match left.expr.form {
            Form::Chain(same, operands) if same == operator => (operands, left.depth),
            _ => (vec![left.expr], left.depth + 1),
        };
        operands.push(right.expr);
        self.finish(
            Form::Chain(operator, operands),
            place,
            depth.max(right.depth + 1),
            left.weight + right.weight,
        )
    }

    fn finish(
        &mut self,
        form: Form,
        place: Place,
        depth: usize,
        weight: usize,
    ) -> Result<Language> {
        match (depth > MAX_NESTING, weight > MAX_OPERANDS) {
            (true, _) => Err(too_deep(place.1)),
            (_, true) => Err(Failure::new(place.1, Error::from(Limit::Operands))),
            _ => Ok(Language { expr: form.at(self.origin(place)), depth, weight }),
        }
    }

    fn operand(&mut self, input: ParseStream, depth: usize) -> Result<Language> {
        let first = input.span();
        if depth > MAX_NESTING {
            return Err(too_deep(first));
        }
        // A `$fragment` of a user's macro arrives in invisible brackets.
        let is_invisible = input.cursor().group(Delimiter::None).is_some();
        if is_invisible || input.peek(token::Paren) {
            let delimiter = if is_invisible { Delimiter::None } else { Delimiter::Parenthesis };
            return within(input, delimiter, |inside| self.language(inside, depth + 1));
        }
        let (form, inner_depth, inner_weight) = if input.parse::<Option<Token![!]>>()?.is_some() {
            let inner = self.operand(input, depth + 1)?;
            (Form::Complement(Box::new(inner.expr)), inner.depth + 1, inner.weight)
        } else if super::text::is_next(input) {
            (Form::Pattern(text(input)?), 0, 0)
        } else if input.peek(Ident::peek_any)
            && (input.peek2(token::Paren) || input.peek2(token::Brace))
        {
            self.call(input, depth + 1)?
        } else {
            let path = path(input)?;
            return self.look_up(path, Place(first, input.cursor().prev_span()), depth);
        };
        let weight = inner_weight + 1 + bytes(&form) / BYTES_PER_OPERAND;
        self.finish(form, Place(first, input.cursor().prev_span()), inner_depth, weight)
    }

    /// `name(..)` or `name { .. }`, with the depth and the weight of what is inside.
    fn call(&mut self, input: ParseStream, depth: usize) -> Result<(Form, usize, usize)> {
        let name = Ident::parse_any(input)?;
        let word = name.to_string();
        let form = match word.as_str() {
            "repeat" | "reverse" | "containing" | "group" | "flags" => {
                return within(input, Delimiter::Parenthesis, |inside| {
                    self.nested(inside, &word, depth)
                });
            }
            "literal" => within(
                input,
                Delimiter::Parenthesis,
                last(|inside| match keyword(inside, "lines") {
                    true => {
                        within(inside, Delimiter::Parenthesis, last(|path| self.lines(path, true)))
                    }
                    false => text(inside).map(Form::Literal),
                }),
            )?,
            "lines" => within(input, Delimiter::Parenthesis, last(|path| self.lines(path, false)))?,
            "file" => Form::Pattern(Text::Str(within(
                input,
                Delimiter::Parenthesis,
                last(|inside| file::pattern(inside, self)),
            )?)),
            "textbook" => within(input, Delimiter::Parenthesis, last(textbook))?,
            "automaton" | "pushdown" => Form::Machine(within(input, Delimiter::Brace, |inside| {
                self.machine(inside, &name)
            })?),
            "grammar" => {
                Form::Grammar(within(input, Delimiter::Brace, |inside| self.grammar(inside))?)
            }
            _ => {
                return Err(Failure::new(
                    name.span(),
                    format!("`{name}` is not a form of language\n{FORMS}"),
                ));
            }
        };
        let expr = form.at(self.origin(name.span()));
        let weight =
            expr.walk().skip(1).map(|label| 1 + bytes(&label.form) / BYTES_PER_OPERAND).sum();
        Ok((expr.form, 1, weight))
    }

    /// The arguments of a form that has one language among them.
    fn nested(
        &mut self,
        input: ParseStream,
        word: &str,
        depth: usize,
    ) -> Result<(Form, usize, usize)> {
        let name = if word == "group" { self.group_name(input)? } else { None };
        let setting = if word == "flags" { flag_setting(input)? } else { FlagSetting::default() };
        let outer = self.flags;
        self.flags = outer.then(setting);
        let language = self.language(input, depth);
        self.flags = outer;
        let Language { expr, depth, weight } = language?;
        let inner = Box::new(expr);
        let form = match word {
            "repeat" => {
                then(input, "a count, such as `3`, `0..` or `2..=5`")?;
                let (min, max) = count(input)?;
                Form::Repeat { inner, min, max }
            }
            "group" => Form::Group(name, inner),
            "flags" => Form::Flags(setting, inner),
            "containing" => Form::Containing(inner),
            _ => Form::Reverse(inner),
        };
        input.parse::<Option<Token![,]>>()?;
        Ok((form, depth + 1, weight))
    }

    /// The first argument of a `group` that has two.
    fn group_name(&mut self, input: ParseStream) -> Result<Option<Name>> {
        let ahead = input.fork();
        if ahead.parse::<TokenTree>().is_err() || !more(&ahead).unwrap_or(false) {
            return Ok(None);
        }
        let name = Ident::parse_any(input).map_err(|error| {
            Failure::new(
                error.span(),
                "expected the group's name\nwrite it bare, as in `group(year, \"[0-9]+\")`",
            )
        })?;
        more(input)?;
        Ok(Some(Name { origin: self.origin(name.span()), text: name.unraw().to_string() }))
    }
}

/// The first argument of `flags`.
fn flag_setting(input: ParseStream) -> Result<FlagSetting> {
    let advice = "write `flags(\"ix\", ..)`, or `flags(\"i-u\", ..)` to turn one off, with each of `imsRUux` once at most";
    let span = input.span();
    let letters =
        super::text::string(input).map_err(|_| "expected the flags, as a string".to_owned());
    let setting = letters.and_then(|letters| FlagSetting::parse(&letters));
    let setting = setting.map_err(|fault| Failure::new(span, format!("{fault}\n{advice}")))?;
    then(input, "the language that has these flags").map(|()| setting)
}

fn bytes(form: &Form) -> usize {
    match form {
        Form::Pattern(text) | Form::Literal(text) => text.as_bytes().len(),
        Form::Textbook { notation, alphabet } => {
            notation.len() + alphabet.as_ref().map_or(0, String::len)
        }
        _ => 0,
    }
}

/// Lets a last argument have a comma after it.
fn last<T>(parse: impl FnOnce(ParseStream) -> Result<T>) -> impl FnOnce(ParseStream) -> Result<T> {
    |input| {
        let parsed = parse(input)?;
        input.parse::<Option<Token![,]>>()?;
        Ok(parsed)
    }
}

/// Takes a binary operator, and gives its precedence.
fn operator(input: ParseStream) -> Result<Option<(Operator, u8)>> {
    if input.peek(Token![||]) || input.peek(Token![&&]) {
        return Err(input.error("languages are joined by a single `|` or `&`").into());
    }
    let found = input.step(|cursor| {
        let operator = cursor.punct().and_then(|(punct, rest)| match punct.as_char() {
            '|' => Some(((Operator::Union, 0), rest)),
            '^' => Some(((Operator::SymmetricDifference, 1), rest)),
            '&' => Some(((Operator::Intersection, 2), rest)),
            '+' => Some(((Operator::Concat, 3), rest)),
            '-' => Some(((Operator::Difference, 3), rest)),
            _ => None,
        });
        operator.ok_or_else(|| cursor.error(""))
    });
    Ok(found.ok())
}

fn path(input: ParseStream) -> Result<TokenStream> {
    let mut path = TokenStream::new();
    loop {
        if let Some(colons) = input.parse::<Option<Token![::]>>()? {
            path.extend(quote::quote_spanned!(colons.spans[0]=> ::));
        } else if !path.is_empty() {
            break;
        }
        let is_segment =
            input.peek(syn::Ident) || (input.peek(Ident::peek_any) && input.peek2(Token![::]));
        if !is_segment {
            return Err(input.error(format!("expected a language\n{FORMS}")).into());
        }
        let segment = Ident::parse_any(input)?;
        path.extend(quote!(#segment));
    }
    if input.peek(Token![!]) {
        let message = "only `concat!` can be expanded here\nread a file with `file(\"path\")`, or name a pattern with `define!`";
        return Err(Failure::new(input.cursor().prev_span(), message));
    }
    Ok(path)
}

/// `3`, or any range of Rust.
fn count(input: ParseStream) -> Result<(u32, Option<u32>)> {
    let first = input.span();
    let min = if input.peek(Token![..]) { 0 } else { number(input)? };
    let max = if input.parse::<Option<Token![..=]>>()?.is_some() {
        Some(number(input)?)
    } else if input.parse::<Option<Token![..]>>()?.is_none() {
        Some(min)
    } else if input.is_empty() || input.peek(Token![,]) {
        return Ok((min, None));
    } else {
        number::<u32>(input)?.checked_sub(1)
    };
    let empty = || {
        Failure::new(
            Place(first, input.cursor().prev_span()),
            "this range is empty\nwrite the lower count first, as in `2..=5`",
        )
    };
    max.filter(|&max| max >= min).map(|max| (min, Some(max))).ok_or_else(empty)
}

fn textbook(input: ParseStream) -> Result<Form> {
    let notation = super::text::string(input)?;
    if !more(input)? {
        return Ok(Form::Textbook { notation, alphabet: None });
    }
    if !keyword(input, "alphabet") {
        return Err(input.error("expected `alphabet = \"..\"`").into());
    }
    input.parse::<Token![=]>()?;
    Ok(Form::Textbook { notation, alphabet: Some(super::text::string(input)?) })
}
