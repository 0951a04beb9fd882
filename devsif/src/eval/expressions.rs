//! The values of expressions.

use super::access::Access;
use super::frame::Frame;
use super::limits::Work;
use super::operations::{self, EMPTY_QUEUE};
use crate::model::{
    Binary, Construction, Expr, Field, ItemRead, Law, Line, QueueRead, Type, Unary, Word,
};

impl<A: Access> Frame<'_, A> {
    /// Most operands are constants and variables, which are read without a call.
    #[inline(always)]
    pub(super) fn value(&mut self, expr: &Expr) -> Word {
        match expr {
            Expr::Constant(_, word) => *word,
            Expr::Variable(slot) => self.access.word(*slot),
            Expr::Binary(operator, ty, operands) => self.binary(*operator, ty, operands),
            _ => self.compute(expr),
        }
    }

    /// Apart from [`Frame::compute`], so that each saves only the registers that it needs.
    #[inline(never)]
    fn binary(&mut self, operator: Binary, ty: &Type, [left, right]: &[Expr; 2]) -> Word {
        let left: Word = self.value(left);
        if matches!((operator, left), (Binary::And, 0) | (Binary::Or, 1)) {
            return left;
        }
        let right: Word = self.value(right);
        operations::binary(operator, *ty, left, right).unwrap_or_else(|fault| self.note(fault))
    }

    #[inline(never)]
    fn unary(&mut self, operator: Unary, ty: &Type, operand: &Expr) -> Word {
        let operand: Word = self.value(operand);
        operations::unary(operator, *ty, operand).unwrap_or_else(|fault| self.note(fault))
    }

    #[inline(never)]
    fn on_tick(&mut self, time: &Expr, ticks_per_unit: u64) -> Word {
        operations::on_tick(f64::from_bits(self.value(time)), ticks_per_unit).to_bits()
    }

    /// Whatever evaluates an operand is a call in tail position, so this needs no stack frame.
    #[inline(never)]
    fn compute(&mut self, expr: &Expr) -> Word {
        let result = match expr {
            Expr::Binary(operator, ty, operands) => return self.binary(*operator, ty, operands),
            Expr::Unary(operator, ty, operand) => return self.unary(*operator, ty, operand),
            Expr::Constant(_, word) => Ok(*word),
            Expr::Variable(slot) => Ok(self.access.word(*slot)),
            Expr::Value | Expr::Index => Ok(self.given),
            Expr::Sender => Ok(self.access.sender()),
            Expr::Elapsed => self.access.elapsed().map(f64::to_bits),
            Expr::Now => self.access.now().map(f64::to_bits),
            Expr::Queue(QueueRead::Length, slot) => Ok(self.access.queue(*slot).len() as Word),
            Expr::Queue(read, slot) => return self.end_of_queue(*read, *slot),
            Expr::Item(read, line, slot, index) => {
                return self.indexed(*read, *line, *slot, index).unwrap_or(0);
            }
            Expr::Field(field, whole) => return self.field(field, whole),
            Expr::Record(construction) => return self.construct(construction),
            Expr::OnTick(rounding, time) => return self.on_tick(time, rounding.ticks_per_unit),
            Expr::Draw(law, stream, arguments) => return self.draw(*law, *stream, arguments),
        };
        result.unwrap_or_else(|fault| self.note(fault))
    }

    #[inline(never)]
    fn draw(&mut self, law: Law, stream: Option<u32>, arguments: &[Expr]) -> Word {
        let mut values: [Word; 3] = [0; 3];
        for (value, argument) in values.iter_mut().zip(arguments) {
            *value = self.value(argument);
        }
        let drawn = self.access.draw(law, stream, values);
        drawn.unwrap_or_else(|fault| self.note(fault))
    }

    /// `front`, `back` or `pop`.
    #[inline(never)]
    pub(super) fn end_of_queue(&mut self, read: QueueRead, slot: usize) -> Word {
        let queue = self.access.queue(slot);
        let word: Option<Word> = match (queue.item, read) {
            (Type::Record(_), _) => return self.end_of_records(read, slot),
            (_, QueueRead::Pop) => {
                (self.access.queue_mut(slot)).and_then(|queue| queue.words.pop_front())
            }
            (_, QueueRead::Back) => queue.words.back().copied(),
            _ => queue.words.front().copied(),
        };
        word.unwrap_or_else(|| self.note(EMPTY_QUEUE))
    }

    /// The same for a queue of records.
    #[inline(never)]
    fn end_of_records(&mut self, read: QueueRead, slot: usize) -> Word {
        let Some(last) = self.access.queue(slot).len().checked_sub(1) else {
            return self.note(EMPTY_QUEUE);
        };
        let item = self.item(slot, if read == QueueRead::Back { last } else { 0 });
        if read == QueueRead::Pop
            && let Some(queue) = self.access.queue_mut(slot)
        {
            (0..queue.item.width()).for_each(|_| _ = queue.words.pop_front());
        }
        item
    }

    #[inline(never)]
    fn indexed(&mut self, read: ItemRead, line: Line, slot: usize, index: &Expr) -> Option<Word> {
        let index = self.value(index);
        if read == ItemRead::Remove {
            self.count_shift(slot, index)?;
        }
        let position = self.position(slot, index, 0, line)?;
        let item = self.item(slot, position);
        if read == ItemRead::Remove {
            self.access.queue_mut(slot)?.remove(position);
        }
        Some(item)
    }

    /// Checks an index into a queue. It may lie `spare` places past the last item.
    pub(super) fn position(
        &mut self,
        slot: usize,
        index: Word,
        spare: usize,
        line: Line,
    ) -> Option<usize> {
        self.fault.is_none().then_some(())?;
        let length = self.access.queue(slot).len();
        self.noted(operations::position(index, length + spare, length, line))
    }

    /// Counts the values between `index` and the nearer end of a queue.
    pub(super) fn count_shift(&mut self, slot: usize, index: Word) -> Option<()> {
        let queue = self.access.queue(slot);
        let items = index.min((queue.len() as Word).saturating_sub(index));
        self.count(Work::Shifted, items as usize * queue.item.width())
    }

    /// The item at a position that the queue has.
    #[inline(always)]
    pub(super) fn item(&mut self, slot: usize, position: usize) -> Word {
        let queue = self.access.queue(slot);
        let Type::Record(_) = queue.item else {
            return queue.words[position];
        };
        let address = self.next_address();
        self.temporary.extend(queue.at(position));
        address
    }

    #[inline(never)]
    fn field(&mut self, field: &Field, whole: &Expr) -> Word {
        let kept = self.temporary.len();
        let address = self.value(whole) + Word::from(field.offset);
        if let Type::Record(_) = field.ty {
            return address;
        }
        let word = self.load(address as usize);
        self.temporary.truncate(kept);
        word
    }

    #[inline(never)]
    fn construct(&mut self, Construction { ty, fields, values }: &Construction) -> Word {
        let (address, start) = (self.next_address(), self.temporary.len());
        let end = start + usize::from(ty.width);
        self.temporary.resize(end, 0);
        for (field, value) in fields.iter().zip(values) {
            let value = self.value(value);
            let copy = self.copy(field.ty, value);
            self.temporary
                .copy_within(copy.., start + usize::from(field.offset));
            self.temporary.truncate(end);
        }
        address
    }
}
