//! The code of a model's populations and tables of links.

use super::Model;
use super::schedule::settled;
use crate::check::{NEWS, Role, Shape, Via};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

impl Model<'_> {
    /// The positions of the executives. Each population's members have the next.
    fn executives(&self) -> impl Iterator<Item = usize> {
        (self.positions()).filter(|&position| self.components[position].role == Role::Executive)
    }

    /// The position of each table, and those of its two ends.
    fn tables(&self) -> impl Iterator<Item = (usize, [usize; 2])> {
        self.positions()
            .filter_map(|position| match self.components[position].role {
                Role::Table(ends) => Some((position, ends)),
                _ => None,
            })
    }
}

/// The value of `Part::CHANGES`.
pub(super) fn changes(model: &Model<'_>) -> TokenStream {
    if (model.components.iter()).any(|component| component.role != Role::Plain) {
        return quote!(true);
    }
    let parts = model.positions().map(|position| model.part(position));
    quote!(false #(| #parts::CHANGES)*)
}

/// Tells each executive of `self` which of its outputs are coupled.
pub(super) fn listen(model: &Model<'_>) -> TokenStream {
    let listen = |position: usize| {
        let (field, names) = (
            model.field(position),
            NEWS.map(|name| format_ident!("{name}")),
        );
        let are_coupled = NEWS.map(|name| {
            let mut links = model.links.iter();
            links.any(|link| link.from == Some(position) && link.syntax.from.port == name)
        });
        quote!(self.#field.listen(__p::Listeners { #(#names: #are_coupled,)* });)
    };
    model.executives().map(listen).collect()
}

fn side(is_source: bool) -> TokenStream {
    match is_source {
        true => quote!(__p::Side::Source),
        false => quote!(__p::Side::Target),
    }
}

/// Grants the requests of a step, at its end.
pub(super) fn grant(model: &Model<'_>) -> TokenStream {
    let restructure = |executive: usize| {
        let members: usize = executive + 1;
        let sides = model.tables().flat_map(|(table, ends)| {
            let sides = [true, false].into_iter().zip(ends);
            sides
                .filter(|&(_, end)| end == members)
                .map(move |(is_source, _)| (table, is_source))
        });
        let forget = sides.map(|(table, is_source)| {
            let (table, side) = (model.field(table), side(is_source));
            quote!(__model.#table.table.forget(#side, __number);)
        });
        let (field, place) = (model.field(executive), model.place(executive));
        let (slot, settled) = (model.slot(members), settled(model, members));
        quote! {
            __p::restructure((&mut __model.#field, #place), #slot, __cx, |__number| { #(#forget)* });
            #settled
        }
    };
    let relink = |(table, ends): (usize, [usize; 2])| {
        let ends = ends.map(
            |end| match (model.components[end].shape, model.field(end)) {
                (Shape::Population, field) => quote!(&__model.#field),
                (_, field) => quote!(&__model.#field.len()),
            },
        );
        let (field, place) = (model.field(table), model.place(table));
        quote!(__p::relink((&mut __model.#field.table, #place), (#(#ends,)*), __cx);)
    };
    let populations = model.executives().map(restructure);
    populations.chain(model.tables().map(relink)).collect()
}

/// The calls that add the tables to a `Wiring`.
pub(super) fn describe_tables(model: &Model<'_>) -> TokenStream {
    let time: &TokenStream = &model.time;
    let describe = |(table, ends): (usize, [usize; 2])| quote!(.with_table(#table, [#(#ends,)*], __p::table_of::<#time>));
    model.tables().map(describe).collect()
}

/// Has the described `__coupling` go over a table.
pub(super) fn describe_via(Via { table, forwards }: Via) -> TokenStream {
    let side: TokenStream = side(forwards);
    quote!(__coupling.via = __p::Some((#table, #side));)
}

/// The other ends of the links that begin at the one number in the iterator `ends`.
pub(super) fn across(model: &Model<'_>, via: Via, ends: &TokenStream) -> TokenStream {
    let (table, side) = (model.field(via.table), side(via.forwards));
    quote!(__model.#table.table.across(#side, #ends))
}
