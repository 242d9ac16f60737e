//! Macros for lcdgen's logic blocks. One keeps a block's doc comments for its Verilog, one lets it
//! have optional parts, and two let its constructor name only the fields that need a value.
//!
//! ```
//! use lcdgen_macros::{Defaults, with_defaults};
//!
//! #[derive(Defaults)]
//! struct Timer {
//!     count: u32,
//!     length: std::num::NonZeroU32,
//! }
//!
//! let timer = with_defaults!(Timer { length: 5.try_into().unwrap() });
//! assert_eq!((timer.count, timer.length.get()), (0, 5));
//! ```
//!
//! `..Default::default()` would need a default for every field, and a ROM or a constant has none
//! that makes sense. Here, to leave such a field out is still a compile error:
//!
//! ```compile_fail,E0277
//! # use lcdgen_macros::{Defaults, with_defaults};
//! # #[derive(Defaults)]
//! # struct Timer { count: u32, length: std::num::NonZeroU32 }
//! let timer = with_defaults!(Timer { count: 1 });
//! ```

mod options;

use proc_macro::{Delimiter, Group, Spacing, TokenStream, TokenTree};

/// Makes a struct's fields known to [`with_defaults!`], for the rest of its module.
#[proc_macro_derive(Defaults)]
pub fn defaults(item: TokenStream) -> TokenStream {
    let tokens = Vec::from_iter(item);
    let (name, fields) = parts(&tokens);
    let fields = Vec::from_iter(fields.into_iter().map(|(name, _)| name)).join(" ");
    // One macro cannot see another's input, so the names are left in a macro that calls back.
    code(&format!(
        "macro_rules! fields_of_{name} {{
            ($($literal:tt)*) => {{ with_defaults!([{fields}] $($literal)*) }};
        }}"
    ))
}

/// A struct literal in which each field that is left out takes its type's default.
#[proc_macro]
pub fn with_defaults(input: TokenStream) -> TokenStream {
    match &Vec::from_iter(input.clone())[..] {
        [TokenTree::Ident(name), TokenTree::Group(_)] => {
            let mut call = code(&format!("fields_of_{name}!"));
            call.extend([TokenTree::from(Group::new(Delimiter::Parenthesis, input))]);
            call
        }
        [TokenTree::Group(fields), name, TokenTree::Group(given)] => {
            let named = given_fields(given);
            let mut body: TokenStream = (fields.stream().into_iter())
                .filter(|field| !named.contains(&field.to_string()))
                .map(|field| code(&format!("{field}: Default::default(),")))
                .collect();
            body.extend(given.stream());
            TokenStream::from_iter([name.clone(), Group::new(Delimiter::Brace, body).into()])
        }
        _ => code(r#"compile_error!("expected `Name { field: value, ... }`")"#),
    }
}

/// Before `#[hdl_gen]`: lets an `update` reach an `Optional` block with `if let Some(part) = &mut self.part`.
#[proc_macro_attribute]
pub fn with_options(_: TokenStream, update: TokenStream) -> TokenStream {
    options::rewritten(update, &[])
}

/// rust-hdl's `LogicBlock`, for a struct with at most one type parameter. It also hands the block's
/// name and doc comments to lcdgen's printer. With `#[own_module]`, a larger design's Verilog has the
/// block as a module.
#[proc_macro_derive(DocumentedBlock, attributes(own_module))]
pub fn documented_block(item: TokenStream) -> TokenStream {
    let tokens = Vec::from_iter(item);
    let (name, mut fields) = parts(&tokens);
    fields.retain(|(field, _)| !field.starts_with('_'));
    let each = |call: &str| String::from_iter(fields.iter().map(|it| call.replace('#', &it.0)));
    let docs = fields
        .iter()
        .cloned()
        .chain([(String::new(), doc(&tokens))]);
    let docs = (docs.filter(|(_, doc)| !doc.is_empty()))
        .map(|(field, doc)| format!("({field:?}, concat!({doc})),"));
    let header = tokens.iter().skip_while(|t| t.to_string() != name).skip(1);
    let mut generics = Vec::from_iter(header.map(ToString::to_string));
    generics.pop();
    let parameter = generics.get(1).map_or("", String::as_str);
    let generics = generics.join(" ");
    let is_own_module = tokens.iter().any(|it| it.to_string() == "[own_module]");
    code(&format!(
        "impl {generics} Block for {name}<{parameter}> {{
            fn connect_all(&mut self) {{ self.connect(); {} }}
            fn update_all(&mut self) {{ self.update(); {} }}
            fn has_changed(&self) -> bool {{ {} false }}
            fn accept(&self, name: &str, probe: &mut dyn Probe) {{
                crate::hdl::description::leave_docs(crate::hdl::description::Docs {{
                    kind: {name:?}, is_own_module: {is_own_module}, paragraphs: &[{}],
                }});
                probe.visit_start_scope(name, self);
                {}
                probe.visit_end_scope(name, self);
            }}
        }}",
        each("self.#.connect_all();"),
        each("self.#.update_all();"),
        each("self.#.has_changed() ||"),
        String::from_iter(docs),
        each("self.#.accept(stringify!(#), probe);"),
    ))
}

/// A struct's name, and each field's name and [`doc`]. A name stands before a lone colon.
fn parts(item: &[TokenTree]) -> (String, Vec<(String, String)>) {
    let mut after_keyword = item.iter().skip_while(|t| t.to_string() != "struct");
    let (Some(name), Some(TokenTree::Group(body))) = (after_keyword.nth(1), item.last()) else {
        panic!("this derive is for a struct with named fields");
    };
    let (tokens, mut start) = (Vec::from_iter(body.stream()), 0);
    let fields = (tokens.windows(2).enumerate()).filter_map(|(place, pair)| match pair {
        [TokenTree::Ident(name), TokenTree::Punct(next)]
            if *next == ':' && next.spacing() == Spacing::Alone =>
        {
            let before = &tokens[std::mem::replace(&mut start, place)..place];
            Some((name.to_string(), doc(before)))
        }
        _ => None,
    });
    (name.to_string(), fields.collect())
}

/// The first paragraph of the doc comments among `tokens`, as string literals with commas.
fn doc(tokens: &[TokenTree]) -> String {
    let lines = tokens.iter().filter_map(|token| match token {
        TokenTree::Group(attribute) => match &Vec::from_iter(attribute.stream())[..] {
            [name, _, text] if name.to_string() == "doc" => Some(format!("{text},")),
            _ => None,
        },
        _ => None,
    });
    lines.take_while(|line| line != r#""","#).collect()
}

/// The words of a literal's body that stand first, or after a comma.
fn given_fields(body: &Group) -> Vec<String> {
    let tokens = Vec::from_iter(body.stream());
    let entries = tokens.split(|token| matches!(token, TokenTree::Punct(mark) if *mark == ','));
    let names = entries.filter_map(<[_]>::first);
    names.map(ToString::to_string).collect()
}

fn code(text: &str) -> TokenStream {
    text.parse().expect("the brackets are balanced")
}
