//! Turning `if let Some(part) = &mut self.part { ... }` into a loop of no passes or one, which is
//! the only way to leave logic out that rust-hdl understands.

use proc_macro::{Delimiter, Group, Ident, TokenStream, TokenTree};

use crate::code;

/// The tokens from `let` to the field's name.
const BINDING: [&str; 9] = ["let", "Some", "", "=", "&", "mut", "self", ".", ""];

/// A name, and the tokens of the `self.field` that it stands for.
type Bound = (Ident, TokenStream);

pub fn rewritten(body: TokenStream, bound: &[Bound]) -> TokenStream {
    let (tokens, mut new) = (Vec::from_iter(body), TokenStream::new());
    let (mut rest, mut is_field) = (&tokens[..], false);
    while let Some(token) = rest.split_off_first() {
        let word = token.to_string();
        match (token, bound.iter().find(|it| it.0.to_string() == word)) {
            (TokenTree::Ident(_), _) if word == "if" && binding(rest).is_some() => {
                new.extend(passes(&mut rest, bound));
            }
            (TokenTree::Ident(_), Some((_, field))) if !is_field => {
                new.extend(field.clone());
                new.extend([within(Delimiter::Bracket, token.clone().into())]);
            }
            (TokenTree::Group(old), _) => {
                let mut group = Group::new(old.delimiter(), rewritten(old.stream(), bound));
                group.set_span(old.span());
                new.extend([TokenTree::from(group)]);
            }
            _ => new.extend([token.clone()]),
        }
        is_field = word == ".";
    }
    new
}

fn binding(tokens: &[TokenTree]) -> Option<Bound> {
    let tokens = tokens.get(..BINDING.len())?;
    let fits = |(token, word): (&TokenTree, &str)| word.is_empty() || token.to_string() == word;
    match &tokens[2] {
        TokenTree::Group(name) if tokens.iter().zip(BINDING).all(fits) => Some((
            Ident::new(&name.stream().to_string(), name.span()),
            tokens[6..].iter().cloned().collect(),
        )),
        _ => None,
    }
}

/// Takes a binding, any more after `&&`, and the block.
fn passes(rest: &mut &[TokenTree], outer: &[Bound]) -> TokenStream {
    let (name, field) = binding(rest).expect("expected `let Some(name) = &mut self.field`");
    *rest = &rest[BINDING.len()..];
    let bound = [outer, &[(name.clone(), field.clone())]].concat();
    let body = match rest.split_off_first() {
        Some(TokenTree::Group(block)) => rewritten(block.stream(), &bound),
        _ => {
            *rest = &rest[1..];
            passes(rest, &bound)
        }
    };
    let [name, body] = [name.into(), within(Delimiter::Brace, body)].map(TokenStream::from);
    TokenStream::from_iter([
        code("for"),
        name,
        code("in 0.."),
        field,
        code(".count()"),
        body,
    ])
}

fn within(delimiter: Delimiter, tokens: TokenStream) -> TokenTree {
    Group::new(delimiter, tokens).into()
}
