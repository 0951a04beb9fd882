//! Reading and changing a queue.

use super::expressions::Typed;
use super::scope::Scope;
use crate::model::{Expr, ItemRead, Kind, Line, QueueRead, Statement, Type};
use crate::syntax::ast::{self, Call, Name};

impl Scope<'_, '_> {
    /// The slot of the queue called `name`, and the type of its items.
    pub(super) fn queue(&mut self, name: &Name) -> Option<(usize, Type)> {
        let slot = self.slot(name)?;
        match self.variables[slot].kind {
            Kind::Queue(item) => Some((slot, item)),
            _ => self.refuse(name.span, format!("`{}` is not a queue", name.text)),
        }
    }

    /// Checks `queue[index]`.
    pub(super) fn item(&mut self, queue: &Name, index: &ast::Expr, line: Line) -> Option<Typed> {
        let (slot, item) = self.queue(queue)?;
        let index = Box::new(self.expect(index, Type::Int)?);
        Some((Expr::Item(ItemRead::At, line, slot, index), item))
    }

    /// Refuses an operation that changes the variable `receiver` where it must stay as it is.
    pub(super) fn may_operate(&mut self, slot: usize, receiver: &Name, call: &Call) -> Option<()> {
        self.need_transition(call.function.span, &format!("`{}`", call.function.text))?;
        self.may_change(slot, receiver)
    }

    pub(super) fn queue_read(
        &mut self,
        read: QueueRead,
        receiver: &Name,
        call: &Call,
    ) -> Option<Typed> {
        let (slot, item) = self.queue(receiver)?;
        self.count_arguments(call, 0)?;
        if read == QueueRead::Pop {
            self.may_operate(slot, receiver, call)?;
        }
        let ty = if read == QueueRead::Length {
            Type::Int
        } else {
            item
        };
        Some((Expr::Queue(read, slot), ty))
    }

    /// Checks `queue.remove(index)`.
    pub(super) fn removal(&mut self, receiver: &Name, call: &Call) -> Option<Typed> {
        let (slot, item) = self.queue(receiver)?;
        self.may_operate(slot, receiver, call)?;
        let index = Box::new(self.arguments(call, &[Type::Int])?.pop()?);
        Some((Expr::Item(ItemRead::Remove, call.line, slot, index), item))
    }

    /// Checks `queue.insert(index, item);`.
    pub(super) fn insertion(&mut self, receiver: &Name, call: &Call) -> Option<Statement> {
        let (slot, item) = self.queue(receiver)?;
        self.may_operate(slot, receiver, call)?;
        let arguments = self.arguments(call, &[Type::Int, item])?.try_into().ok()?;
        Some(Statement::Insert(slot, call.line, arguments))
    }
}
