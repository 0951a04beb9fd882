//! Populations and tables of links, which stand for components of the library's own.
//!
//! `calls: Population<Call>` is two components of one name: the executive, which has the ports
//! without an index, and after it the members. A table is one component, after all declared ones.

use super::model::Names;
use super::{Component, Shape};
use crate::errors::{Errors, suggestion};
use crate::syntax::coupled::{Field, Table};
use crate::syntax::coupling::{Coupling, End, Index, IndexKind};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, ExprMethodCall, Ident, Member, Type, parse_quote_spanned};

/// A population's own outputs, in the order of the fields of `Listeners`.
pub(crate) const NEWS: [&str; 3] = ["added", "added_for", "left"];
const REQUESTS: [&str; 6] = ["add", "add_for", "try_add", "remove", "remove_for", "admit"];
const LINK_REQUESTS: [&str; 5] = ["link", "unlink", "relink", "unlink_source", "unlink_target"];

/// What a component is to the changes of structure.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// The user's own models, or a population's members.
    Plain,
    /// A population's own ports.
    Executive,
    /// A table of links, between the components at these positions.
    Table([usize; 2]),
}

/// A coupling's way over a table of links.
#[derive(Clone, Copy)]
pub(crate) struct Via {
    pub(crate) table: usize,
    /// Whether it starts at a link's source.
    pub(crate) forwards: bool,
}

/// The most indices that a coupling or a table gives the component `name`.
pub(super) fn most_indices(name: &Ident, couplings: &[Coupling], tables: &[Table]) -> usize {
    let ends = couplings.iter().flat_map(|it| [&it.from, &it.to]);
    let is_linked: bool = tables.iter().any(|table| table.ends.contains(name));
    (ends.filter(|end| end.owner == *name))
        .map(|end| end.indices.len())
        .fold(usize::from(is_linked), usize::max)
}

/// The two components that `field` stands for, whose members are of the type `model`.
pub(super) fn population(field: &Field, model: Type) -> [Component; 2] {
    let (ident, ty): (&Ident, &Type) = (&field.ident, &field.ty);
    let executive: Type = parse_quote_spanned!(ty.span()=> <#ty as __p::Populated>::Executive);
    let with_type = |ty: Type| Field {
        ty,
        ..field.clone()
    };
    [
        Component {
            field: with_type(executive.clone()),
            access: quote!(#ident.executive),
            shape: Shape::One,
            model: executive,
            role: Role::Executive,
        },
        Component {
            field: with_type(parse_quote_spanned!(ty.span()=> <#ty as __p::Populated>::Members)),
            access: quote!(#ident.members),
            shape: Shape::Population,
            model,
            role: Role::Plain,
        },
    ]
}

/// The type of the field of a `table`, in a model with this `time`.
pub(super) fn table_type(table: &Table, time: Option<&Type>) -> Type {
    let (library, time) = (crate::generate::library(), time.into_iter());
    parse_quote_spanned!(table.field.ident.span()=> #library::population::Links #(<#time>)*)
}

/// The component of a table, if both of its ends are sound.
pub(super) fn table(table: &Table, names: &Names<'_>, errors: &mut Errors) -> Option<Component> {
    let [source, target] = table.ends.each_ref().map(|end| {
        let position: usize = names.position(end, errors)?;
        if names.fields.components[position].shape.depth() != 1 {
            let message = format!(
                "links join populations, or arrays and `Vec`s with one index: `{end}` is neither"
            );
            errors.on(end, message);
            return None;
        }
        Some(position)
    });
    Some(Component {
        field: table.field.clone(),
        access: table.field.ident.to_token_stream(),
        shape: Shape::One,
        model: table.field.ty.clone(),
        role: Role::Table([source?, target?]),
    })
}

/// Refuses a port that a population or a table does not have, on this side of a coupling.
pub(super) fn own_port(end: &End, role: Role, is_source: bool) -> syn::Result<()> {
    let End { owner, port, .. } = end;
    let known: &[&str] = match (role, is_source) {
        (Role::Plain, _) => return Ok(()),
        (Role::Executive, true) => &NEWS,
        (Role::Executive, false) => &REQUESTS,
        (Role::Table(_), true) => {
            let message = format!(
                "a table of links sends nothing: route over it with `[in self.{owner}.targets(…)]`"
            );
            return Err(syn::Error::new(owner.span(), message));
        }
        (Role::Table(_), false) => &LINK_REQUESTS,
    };
    if known.iter().any(|name| port == name) {
        return Ok(());
    }
    let side: &str = if is_source { "output" } else { "input" };
    let advice: String = suggestion(&port.to_string(), known.iter().map(ToString::to_string));
    let message: String = match role {
        Role::Executive => format!(
            "the population itself has no {side} `{port}` (a member's port takes an index, as in \
             `{owner}[..].{port}`): {advice}"
        ),
        _ => format!("a table of links has no input `{port}`: {advice}"),
    };
    Err(syn::Error::new(port.span(), message))
}

/// Turns `[in self.table.targets(end)]` into `[in [end]]` with a way over that table, which must lead
/// to the component at `to`. So it does for `sources`, and after `|message|`.
pub(super) fn via(index: &mut Index, to: usize, names: &Names<'_>) -> syn::Result<Option<Via>> {
    let IndexKind::Chosen {
        many, expression, ..
    } = &mut index.kind
    else {
        return Ok(None);
    };
    let Ok(mut whole) = syn::parse2::<Expr>(expression.clone()) else {
        return Ok(None);
    };
    let body: &mut Expr = match &mut whole {
        Expr::Closure(closure) => &mut closure.body,
        other => other,
    };
    let Expr::MethodCall(call) = &*body else {
        return Ok(None);
    };
    let components: &[Component] = names.fields.components;
    let found = components
        .iter()
        .enumerate()
        .find_map(|(table, component)| match component.role {
            Role::Table(ends) if is_on(call, &component.field.ident) => Some((table, ends)),
            _ => None,
        });
    let (Some((table, ends)), 1) = (found, call.args.len()) else {
        return Ok(None);
    };
    let (method, end): (&Ident, &Expr) = (&call.method, &call.args[0]);
    let forwards: bool = method == "targets";
    if !*many || !(forwards || method == "sources") {
        return Ok(None);
    }
    let reached: usize = ends[usize::from(forwards)];
    if reached != to {
        let [table, reached, to] = [table, reached, to].map(|at| &components[at].field.ident);
        let message = format!("the {method} of `{table}` are in `{reached}`, not in `{to}`");
        return Err(syn::Error::new(method.span(), message));
    }
    let listed: TokenStream = quote_spanned!(end.span()=> [__p::Position::position(#end)]);
    *body = Expr::Verbatim(listed);
    *expression = whole.into_token_stream();
    Ok(Some(Via { table, forwards }))
}

/// Whether `call` is one of a method of `self.field`.
fn is_on(call: &ExprMethodCall, field: &Ident) -> bool {
    matches!(&*call.receiver, Expr::Field(access)
        if matches!(&access.member, Member::Named(name) if name == field)
            && matches!(&*access.base, Expr::Path(base) if base.path.is_ident("self")))
}
