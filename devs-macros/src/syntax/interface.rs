//! The part that both macros share: ports and the time type.

use super::options::Options;
use crate::errors::Errors;
use proc_macro2::TokenStream;
use syn::parse::ParseStream;
use syn::{Attribute, Ident, Token, Type};

#[derive(Default)]
pub(crate) struct Interface {
    pub(crate) inputs: Vec<Port>,
    pub(crate) outputs: Vec<Port>,
    /// Another model's ports, in place of the two lists.
    pub(crate) shared: Option<Type>,
    pub(crate) time: Option<Type>,
    /// How many messages an atomic model can hold in a Parallel step, without an allocator.
    pub(crate) capacity: Option<syn::Expr>,
    /// Whether a syntax error may have hidden ports.
    pub(crate) incomplete: bool,
}

pub(crate) struct Port {
    pub(crate) attrs: Vec<Attribute>,
    pub(crate) ident: Ident,
    /// The name in traces.
    pub(crate) name: String,
    pub(crate) value: Option<Type>,
    /// Whether traces leave its values out.
    pub(crate) skip: bool,
}

impl Interface {
    pub(crate) const KEYS: [&str; 4] = ["inputs", "outputs", "ports", "time"];

    /// Takes the contents of the section `key`, which is one of [`Interface::KEYS`].
    pub(crate) fn set(&mut self, key: &Ident, contents: TokenStream, errors: &mut Errors) {
        match &*key.to_string() {
            "ports" => self.shared = errors.keep(syn::parse2(contents)),
            "time" => self.time = errors.keep(syn::parse2(contents)),
            side => {
                let (ports, complete) = super::list(contents, errors, port);
                self.incomplete |= !complete;
                match side {
                    "inputs" => self.inputs.extend(ports),
                    _ => self.outputs.extend(ports),
                }
            }
        }
    }
}

fn port(input: ParseStream<'_>, errors: &mut Errors) -> syn::Result<Port> {
    let mut attrs = input.call(Attribute::parse_outer)?;
    let ident = name(input, "a port, such as `job: Job` or `ready`")?;
    let colon: Option<Token![:]> = input.parse()?;
    let options: Options = Options::take(&mut attrs, true, errors);
    Ok(Port {
        name: options.name_or(&ident),
        skip: options.skip,
        value: colon.map(|_| input.parse()).transpose()?,
        attrs,
        ident,
    })
}

/// An identifier, with advice where it is a keyword.
pub(super) fn name(input: ParseStream<'_>, expected: &str) -> syn::Result<Ident> {
    if input.peek(Ident) {
        return input.parse();
    }
    Err(match input.cursor().ident() {
        Some((keyword, _))
            if !["self", "Self", "super", "crate", "_"].contains(&&*keyword.to_string()) =>
        {
            input.error(format!(
                "`{keyword}` is a Rust keyword: write `r#{keyword}`"
            ))
        }
        _ => input.error(format!("expected {expected}")),
    })
}
