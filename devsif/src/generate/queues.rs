//! Reading and changing a queue. The queue is the last argument but for the line, so that the
//! arguments before it may use it too.

use super::Generator;
use super::loops::LIMITS;
use crate::model::{Destination, Expr, ItemRead, Kind, Line};

impl Generator<'_> {
    /// The number of values in an item of the queue in `slot`.
    pub(super) fn item_width(&self, slot: usize) -> usize {
        match self.model.variables[slot].kind {
            Kind::Queue(item) => item.width(),
            _ => 1,
        }
    }

    /// An item on its way into the queue in `slot`.
    pub(super) fn added(&mut self, slot: usize, item: &Expr) -> String {
        let item = self.expr(item);
        match self.in_loop {
            true => format!("{LIMITS}.add({item}, {})?", self.item_width(slot)),
            false => item,
        }
    }

    /// The index of an insertion into the queue in `slot`, or of a removal from it.
    fn shifted(&mut self, slot: usize, index: &Expr) -> String {
        let (index, queue) = (self.expr(index), self.variable(slot));
        match self.in_loop {
            true => format!(
                "{LIMITS}.shift({index}, {queue}.len(), {})?",
                self.item_width(slot)
            ),
            false => index,
        }
    }

    pub(super) fn item(
        &mut self,
        read: ItemRead,
        Line(line): Line,
        slot: usize,
        index: &Expr,
    ) -> String {
        let (function, index, borrow) = match read {
            ItemRead::At => ("item", self.expr(index), "&"),
            ItemRead::Remove => ("remove", self.shifted(slot, index), "&mut "),
        };
        let queue = self.variable(slot);
        self.checked(function, &format!("{index}, {borrow}{queue}, {line}"))
    }

    pub(super) fn insertion(
        &mut self,
        slot: usize,
        Line(line): Line,
        [index, item]: &[Expr; 2],
    ) -> String {
        let (index, item) = (self.shifted(slot, index), self.added(slot, item));
        let queue = self.variable(slot);
        self.checked("insert", &format!("{index}, {item}, &mut {queue}, {line}"))
    }

    /// An assignment to a record, to a field or to a queue's item.
    pub(super) fn store(&mut self, to: &Destination, value: &Expr) -> String {
        self.assigned.insert(to.slot);
        let (variable, path) = (self.variable(to.slot), self.names.path(&to.path));
        let Some((index, Line(line))) = &to.index else {
            return format!("{variable}{path} = {}", self.expr(value));
        };
        // Rust would evaluate the value before the index.
        let index = self.expr(index);
        self.out.line(format_args!("let index: i64 = {index};"));
        let item = self.checked("item_mut", &format!("index, &mut {variable}, {line}"));
        let star = if path.is_empty() { "*" } else { "" };
        format!("{star}{item}{path} = {}", self.expr(value))
    }
}
