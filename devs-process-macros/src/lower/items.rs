//! Items in a block with a wait inside.
//!
//! Several states may need such an item, so it moves to the top of the function. That must not
//! change what any name means.

use super::{Kept, Lowering, Variable};
use crate::errors::Errors;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Block, Item, UseTree};

/// How often `tokens` have `name` as a name of its own, or in a format string. A field, a method, a
/// later part of a path and a macro's parameter do not count.
fn mentions(tokens: TokenStream, name: &Ident) -> usize {
    let (mut marks, mut count): (String, usize) = (String::new(), 0);
    for tree in tokens {
        let is_qualified: bool =
            marks.ends_with("::") || (marks.ends_with(['.', '$']) && !marks.ends_with(".."));
        count += match &tree {
            TokenTree::Ident(ident) => usize::from(ident == name && !is_qualified),
            TokenTree::Group(group) => mentions(group.stream(), name),
            TokenTree::Literal(literal) => {
                let text: String = literal.to_string();
                let forms = [format!("{{{name}}}"), format!("{{{name}:")];
                usize::from(forms.iter().any(|form| text.contains(form)))
            }
            TokenTree::Punct(mark) => {
                marks.push(mark.as_char());
                continue;
            }
        };
        marks.clear();
    }
    count
}

fn imported(tree: &UseTree) -> Vec<&Ident> {
    match tree {
        UseTree::Path(path) => imported(&path.tree),
        UseTree::Name(name) if name.ident != "self" => vec![&name.ident],
        UseTree::Rename(name) if name.rename != "_" => vec![&name.rename],
        UseTree::Group(group) => group.items.iter().flat_map(imported).collect(),
        _ => Vec::new(),
    }
}

/// The names that `item` brings into scope, as far as it spells them out.
fn names(item: &Item) -> Vec<&Ident> {
    match item {
        Item::Const(it) if it.ident != "_" => vec![&it.ident],
        Item::Enum(it) => vec![&it.ident],
        Item::Fn(it) => vec![&it.sig.ident],
        Item::Macro(it) => it.ident.iter().collect(),
        Item::Mod(it) => vec![&it.ident],
        Item::Static(it) => vec![&it.ident],
        Item::Struct(it) => vec![&it.ident],
        Item::Trait(it) => vec![&it.ident],
        Item::Type(it) => vec![&it.ident],
        Item::Union(it) => vec![&it.ident],
        Item::Use(it) => imported(&it.tree),
        _ => Vec::new(),
    }
}

impl Lowering<'_> {
    /// Moves `item`, which stands in `block`, to the top of the function.
    pub(super) fn hoist(&mut self, item: &Item, block: &Block) {
        for name in names(item) {
            let within = |block: &Block| mentions(block.to_token_stream(), name);
            if within(&self.function.item.block) > within(block) {
                self.errors.on(name, format!("an item in a block with a wait is seen by the whole function, which has another `{name}`: rename it, or declare it once at the top"));
            }
            self.machine.item_names.push(name.clone());
        }
        if let Item::Macro(it) = item
            && let Some(local) = (self.scope.iter())
                .map(|&id| &self.machine.variables[id].ident)
                .find(|local| mentions(it.mac.tokens.clone(), local) > 0)
        {
            self.errors.on(&it.mac.path, format!("a macro in a block with a wait cannot see the local `{local}`: pass it as an argument"));
        }
        item.to_tokens(&mut self.machine.items);
    }
}

/// The type of a kept variable is written again outside the function, where its `items` are unknown.
pub(super) fn check_type(variable: &Variable, items: &[Ident], errors: &mut Errors) {
    if let Kept::As(ty) = &variable.kept
        && let Some(item) = items.iter().find(|item| mentions(ty.clone(), item) > 0)
    {
        errors.on(item, format!("`{item}` is in the type of a local that is used after a wait: move it out of the function"));
    }
}
