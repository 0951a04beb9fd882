//! `source.port -> target.port, … if … filter … map …;`

use super::interface::name;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote_spanned};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{Expr, Ident, Pat, Token};

#[derive(Clone)]
pub(crate) struct Coupling {
    /// `#[devs(source = "…")]`: how the language that it was generated from writes it. Faults quote
    /// that, and the coupling may be repeated.
    pub(crate) source: Option<String>,
    pub(crate) from: End,
    pub(crate) to: End,
    /// `if`: which elements the coupling exists for.
    pub(crate) condition: Option<TokenStream>,
    pub(crate) filter: Option<TokenStream>,
    pub(crate) map: Option<TokenStream>,
    /// Whether the map is `|_| …`, which needs neither the value nor a clone of it.
    pub(crate) discards: bool,
}

#[derive(Clone)]
pub(crate) struct End {
    /// A component, or `self`.
    pub(crate) owner: Ident,
    pub(crate) indices: Vec<Index>,
    pub(crate) port: Ident,
}

#[derive(Clone)]
pub(crate) struct Index {
    pub(crate) span: Span,
    /// What stands between the brackets.
    pub(crate) written: String,
    /// The `j` of `[j in …]`, by which the clauses know each receiver.
    pub(crate) receiver: Option<Ident>,
    pub(crate) kind: IndexKind,
}

#[derive(Clone)]
pub(crate) enum IndexKind {
    /// `[..]`
    All,
    /// `[expression]`, `[in expression]`, and either with `|message|` before the expression.
    Chosen {
        many: bool,
        by_message: bool,
        expression: TokenStream,
    },
}

impl Index {
    /// The variable that this introduces in a source, as in `cells[i]`. A constant is none.
    pub(crate) fn binding(&self) -> Option<Ident> {
        let IndexKind::Chosen {
            many: false,
            expression,
            ..
        } = &self.kind
        else {
            return None;
        };
        let ident: Ident = syn::parse2(expression.clone()).ok()?;
        (!ident.to_string().starts_with(char::is_uppercase)).then_some(ident)
    }

    pub(crate) fn is_many(&self) -> bool {
        matches!(
            self.kind,
            IndexKind::All | IndexKind::Chosen { many: true, .. }
        )
    }

    pub(crate) fn is_by_message(&self) -> bool {
        matches!(
            self.kind,
            IndexKind::Chosen {
                by_message: true,
                ..
            }
        )
    }
}

impl End {
    pub(crate) fn is_own(&self) -> bool {
        self.owner == "self"
    }

    pub(crate) fn text(&self) -> String {
        let indices: String = self
            .indices
            .iter()
            .map(|index| format!("[{}]", index.written))
            .collect();
        format!("{}{indices}.{}", self.owner.unraw(), self.port.unraw())
    }
}

impl Coupling {
    /// Every expression that the user wrote in it.
    pub(crate) fn expressions(&mut self) -> impl Iterator<Item = &mut TokenStream> {
        let indices = self.from.indices.iter_mut().chain(&mut self.to.indices);
        let indices = indices.filter_map(|index| match &mut index.kind {
            IndexKind::Chosen { expression, .. } => Some(expression),
            IndexKind::All => None,
        });
        indices.chain(
            [&mut self.condition, &mut self.filter, &mut self.map]
                .into_iter()
                .flatten(),
        )
    }

    /// Whether it needs the message's value.
    pub(crate) fn uses_value(&self) -> bool {
        !self.discards
            || self.filter.is_some()
            || self.names_receiver()
            || self.to.indices.iter().any(Index::is_by_message)
    }

    /// Whether it names its receivers' indices, and so makes a value for each receiver.
    pub(crate) fn names_receiver(&self) -> bool {
        self.to.indices.iter().any(|index| index.receiver.is_some())
    }

    /// Whether `clause` reads a receiver's index.
    pub(crate) fn depends_on_receiver(&self, clause: &TokenStream) -> bool {
        let mut names = self.to.indices.iter().flat_map(|index| &index.receiver);
        names.any(|name| crate::tokens::mentions(clause, name))
    }

    pub(crate) fn is_broadcast(&self) -> bool {
        self.to.indices.iter().any(Index::is_many)
    }
}

fn source(input: ParseStream<'_>) -> syn::Result<Option<String>> {
    let mut source = None;
    for attr in input.call(syn::Attribute::parse_outer)? {
        let refusal = syn::Error::new_spanned(&attr, "a coupling cannot have this attribute");
        match attr.parse_args::<syn::MetaNameValue>() {
            Ok(pair) if attr.path().is_ident("devs") && pair.path.is_ident("source") => {
                source = Some(syn::parse2::<syn::LitStr>(pair.value.into_token_stream())?.value());
            }
            _ => return Err(refusal),
        }
    }
    Ok(source)
}

impl Coupling {
    /// One statement, as a coupling for each of its targets. They share the clauses.
    pub(crate) fn parse_each(input: ParseStream<'_>) -> syn::Result<Vec<Self>> {
        let source = source(input)?;
        let from = input.parse()?;
        if input.peek(Token![<-]) {
            return Err(
                input.error("a coupling runs from left to right: swap the ends, and write `->`")
            );
        }
        if input.parse::<Option<Token![->]>>()?.is_none() {
            return Err(input.error("expected `->`: a coupling is `source.port -> target.port;`"));
        }
        let to = input.parse()?;
        let mut further: Vec<End> = Vec::new();
        while let Some(comma) = input.parse::<Option<Token![,]>>()? {
            let target: Option<End> = (!input.is_empty()).then(|| input.parse()).transpose()?;
            let Some(target) = target.filter(|_| !input.peek(Token![->])) else {
                return Err(syn::Error::new(comma.span, "a coupling ends in `;`"));
            };
            further.push(target);
        }
        let mut this = Self {
            source,
            from,
            to,
            condition: None,
            filter: None,
            map: None,
            discards: false,
        };
        while !input.is_empty() && !input.peek(Token![;]) {
            this.clause(input)?;
        }
        input.parse::<Option<Token![;]>>()?;
        let further = further.into_iter().map(|to| Self { to, ..this.clone() });
        Ok(std::iter::once(this.clone()).chain(further).collect())
    }

    fn clause(&mut self, input: ParseStream<'_>) -> syn::Result<()> {
        let unexpected = input.error(if input.peek(Token![,]) {
            "a coupling ends in `;`, and its clauses come after all of its targets"
        } else if input.fork().parse::<End>().is_ok() {
            "expected `;` before the next coupling"
        } else {
            "expected `;`, `if condition`, `filter |value| …` or `map |value| …`"
        });
        let word = input
            .call(Ident::parse_any)
            .map_err(|_| unexpected.clone())?;
        let (early, slot) = match &*word.to_string() {
            "if" => (
                self.filter.is_none() && self.map.is_none(),
                &mut self.condition,
            ),
            "filter" => (self.map.is_none(), &mut self.filter),
            "map" => (true, &mut self.map),
            _ => return Err(unexpected),
        };
        if slot.is_some() || !early {
            let message = "write each clause at most once, in the order `if`, `filter`, `map`";
            return Err(syn::Error::new(word.span(), message));
        }
        let expression: Expr = input.parse()?;
        if word == "if" && matches!(expression, Expr::Closure(_)) {
            let message = "`if` chooses among senders: to test the message, write `filter` here";
            return Err(syn::Error::new(word.span(), message));
        }
        *slot = Some(expression.to_token_stream());
        self.discards = word == "map"
            && matches!(&expression, Expr::Closure(closure) if matches!(closure.inputs.first(), Some(Pat::Wild(_))));
        Ok(())
    }
}

impl Parse for End {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        const EXPECTED: &str = "`component.port` or `self.port`";
        let owner = if input.peek(Token![self]) {
            input.call(Ident::parse_any)?
        } else {
            name(input, EXPECTED)?
        };
        let mut indices = Vec::new();
        while input.peek(syn::token::Bracket) {
            indices.push(input.parse()?);
        }
        if input.parse::<Option<Token![.]>>()?.is_none() {
            return Err(syn::Error::new(
                owner.span(),
                format!("expected {EXPECTED}"),
            ));
        }
        let port = name(input, "a port")?;
        if input.peek(Token![.]) {
            return Err(input.error(format!(
                "a coupling cannot reach inside `{owner}`: give that model a port that leads there"
            )));
        }
        Ok(Self {
            owner,
            indices,
            port,
        })
    }
}

impl Parse for Index {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let inside;
        let span = syn::bracketed!(inside in input).span.join();
        let written = crate::tokens::bracketed(span, &inside.fork().parse()?);
        let is_named: bool = inside.peek(Ident) && inside.peek2(Token![in]);
        let receiver: Option<Ident> = is_named.then(|| inside.parse()).transpose()?;
        let many = inside.parse::<Option<Token![in]>>()?.is_some();
        if inside.fork().parse::<TokenStream>()?.to_string() == ".." {
            inside.parse::<Token![..]>()?;
            return Ok(Self {
                span,
                written,
                receiver,
                kind: IndexKind::All,
            });
        }
        let advice =
            "write `[..]` for all elements, `[index]`, `[|message| index]` or `[in indices]`";
        let expression = match inside.parse() {
            Ok(Expr::Infer(_)) | Err(_) => return Err(syn::Error::new(span, advice)),
            Ok(Expr::Range(_)) if !many => return Err(syn::Error::new(span, advice)),
            Ok(expression) => expression,
        };
        let by_message: bool = matches!(expression, Expr::Closure(_));
        let is_list: bool = !many && !by_message && inside.peek(Token![,]);
        let expression: TokenStream = if is_list {
            inside.parse::<Token![,]>()?;
            let rest = Punctuated::<Expr, Token![,]>::parse_terminated(&inside)?;
            quote_spanned!(span=> [#expression, #rest])
        } else {
            expression.into_token_stream()
        };
        let kind = IndexKind::Chosen {
            many: many || is_list,
            by_message,
            expression,
        };
        Ok(Self {
            span,
            written,
            receiver,
            kind,
        })
    }
}
