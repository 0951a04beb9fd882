//! Rules and statements.
//!
//! A function here that gives `None` was cut short: by a fault, or else by `break`.

use super::access::Access;
use super::frame::Frame;
use super::limits::{LoopLimits, Work};
use crate::model::{
    Block, Destination, Expr, Field, Head, Line, Loop, Method, QueueRead, Rule, Statement, Type,
    Word,
};

impl<'m, A: Access> Frame<'m, A> {
    /// The consequence of the first rule whose guard holds.
    #[inline(always)]
    pub(super) fn first<'r, T>(&mut self, rules: &'r [Rule<T>]) -> Option<&'r T> {
        for rule in rules {
            if self.value(&rule.guard) != 0 {
                return Some(&rule.then);
            }
        }
        None
    }

    /// Runs the first rule whose guard holds, and returns whether there was one.
    #[inline(always)]
    pub(super) fn apply(&mut self, rules: &'m [Rule<Block>]) -> bool {
        self.first(rules).map(|block| self.block(block)).is_some()
    }

    #[inline(always)]
    pub(super) fn block(&mut self, block: &'m Block) -> Option<()> {
        for statement in block {
            // With every statement in this loop, its set-up would cost more than a short block does.
            match statement {
                Statement::Assign(slot, value) => self.assign(*slot, value)?,
                Statement::Emit(port, value) => self.emit(*port, value.as_ref())?,
                Statement::Call(slot, method, value) => {
                    self.call(*slot, *method, value.as_ref())?
                }
                _ => self.statement(statement)?,
            }
        }
        Some(())
    }

    #[inline(never)]
    fn statement(&mut self, statement: &'m Statement) -> Option<()> {
        match statement {
            Statement::Let(slot, ty @ Type::Record(_), value) => {
                self.bind(*slot, *ty, |this| this.sound(value))?
            }
            Statement::Assign(slot, value) | Statement::Let(slot, _, value) => {
                self.assign(*slot, value)?
            }
            Statement::Emit(port, value) => self.emit(*port, value.as_ref())?,
            Statement::Call(slot, method, value) => self.call(*slot, *method, value.as_ref())?,
            Statement::If(arms, otherwise) => self.branch(arms, otherwise)?,
            Statement::Continue => self.access.keep_schedule(),
            Statement::Store(destination, value) => self.store(destination, value)?,
            Statement::Insert(slot, line, arguments) => self.insert(*slot, *line, arguments)?,
            Statement::Discard(removal) => self.discard(|this| this.value(removal))?,
            Statement::Loop(repeated) => self.repeat(repeated)?,
            Statement::Schedule(time) => {
                let time = f64::from_bits(self.sound(time)?);
                self.access.schedule_at(time);
            }
            Statement::Break => return None,
            Statement::Fail(reason) => {
                self.fail(reason);
                return None;
            }
        }
        Some(())
    }

    #[inline(always)]
    fn assign(&mut self, slot: usize, value: &Expr) -> Option<()> {
        let value: Word = self.sound(value)?;
        self.access.words_mut()[slot] = value;
        Some(())
    }

    fn branch(&mut self, arms: &'m [Rule<Block>], otherwise: &'m Block) -> Option<()> {
        let block = self.first(arms).unwrap_or(otherwise);
        self.block(block)
    }

    /// The value of a statement's operand, unless there has been a fault.
    #[inline(always)]
    fn sound(&mut self, operand: &Expr) -> Option<Word> {
        let value = self.value(operand);
        self.fault.is_none().then_some(value)
    }

    /// Gives the words of the value that `make` yields to `take`, and then drops the temporary words.
    #[inline(always)]
    fn with_words(
        &mut self,
        ty: Type,
        make: impl FnOnce(&mut Self) -> Option<Word>,
        take: impl FnOnce(&mut A, &[Word]),
    ) -> Option<()> {
        let kept = self.temporary.len();
        let value = make(self)?;
        if let Type::Record(_) = ty {
            let start = self.copy(ty, value);
            take(&mut self.access, &self.temporary[start..]);
            self.temporary.truncate(kept);
        } else {
            take(&mut self.access, &[value]);
        }
        Some(())
    }

    #[inline(always)]
    fn discard(&mut self, make: impl FnOnce(&mut Self) -> Word) -> Option<()> {
        let kept = self.temporary.len();
        make(self);
        self.temporary.truncate(kept);
        self.fault.is_none().then_some(())
    }

    /// Gives a whole variable its value.
    #[inline(never)]
    fn bind(
        &mut self,
        slot: usize,
        ty: Type,
        make: impl FnOnce(&mut Self) -> Option<Word>,
    ) -> Option<()> {
        let start = match ty {
            Type::Record(_) => self.access.word(slot) as usize,
            _ => slot,
        };
        self.with_words(ty, make, |access, words| {
            access.words_mut()[start..][..words.len()].copy_from_slice(words);
        })
    }

    /// The index comes first, then the value, and then the check of the index.
    #[inline(never)]
    fn store(
        &mut self,
        Destination {
            slot,
            index,
            path,
            ty,
        }: &Destination,
        value: &Expr,
    ) -> Option<()> {
        let (slot, offset) = (*slot, Field::offset_of(path));
        let Some((index, line)) = index else {
            let start = self.access.word(slot) as usize + offset;
            return self.with_words(
                *ty,
                |this| this.sound(value),
                |access, words| {
                    access.words_mut()[start..][..words.len()].copy_from_slice(words);
                },
            );
        };
        let index = self.sound(index)?;
        let make = |this: &mut Self| {
            let value = this.sound(value)?;
            this.position(slot, index, 0, *line).and(Some(value))
        };
        self.with_words(*ty, make, |access, words| {
            if let Some(queue) = access.queue_mut(slot) {
                let start = index as usize * queue.item.width() + offset;
                queue
                    .words
                    .range_mut(start..)
                    .zip(words)
                    .for_each(|(place, word)| *place = *word);
            }
        })
    }

    #[inline(never)]
    fn insert(&mut self, slot: usize, line: Line, [index, item]: &[Expr; 2]) -> Option<()> {
        let (ty, index) = (self.access.queue(slot).item, self.sound(index)?);
        self.count_shift(slot, index)?;
        let make = |this: &mut Self| {
            let item = this.value(item);
            this.count(Work::Added, ty.width())?;
            this.position(slot, index, 1, line)?;
            this.make_room(slot).and(Some(item))
        };
        self.with_words(ty, make, |access, words| {
            if let Some(queue) = access.queue_mut(slot) {
                queue.insert(index as usize, words);
            }
        })
    }

    /// Makes room for one more item, so that a queue that outgrows the memory is a fault.
    #[inline(always)]
    fn make_room(&mut self, slot: usize) -> Option<()> {
        let queue = self.access.queue_mut(slot)?;
        let reserved = queue.words.try_reserve(queue.item.width());
        self.noted(reserved.map_err(|_| "there is no memory left for a longer queue"))
    }

    #[inline(never)]
    fn emit(&mut self, port: usize, value: Option<&(Type, Expr)>) -> Option<()> {
        let ty = value.map_or(Type::Int, |(ty, _)| *ty);
        self.count(Work::Sent, ty.width())?;
        let make = |this: &mut Self| value.map_or(Some(0), |(_, value)| this.sound(value));
        self.with_words(ty, make, |access, words| access.emit(port, words))
    }

    #[inline(never)]
    fn call(&mut self, slot: usize, method: Method, value: Option<&Expr>) -> Option<()> {
        self.fault.is_none().then_some(())?;
        match (method, value) {
            (Method::Pop, _) => self.discard(|this| this.end_of_queue(QueueRead::Pop, slot))?,
            (Method::Clear, _) => self.access.queue_mut(slot)?.words.clear(),
            (Method::Push, Some(item)) => {
                let ty = self.access.queue(slot).item;
                let make = |this: &mut Self| {
                    let item = this.value(item);
                    this.count(Work::Added, ty.width())?;
                    this.make_room(slot).and(Some(item))
                };
                self.with_words(ty, make, |access, words| {
                    if let Some(queue) = access.queue_mut(slot) {
                        words.iter().for_each(|&word| queue.words.push_back(word));
                    }
                })?;
            }
            _ => {
                let sample = value.map_or(Some(0), |value| self.sound(value))?;
                self.access.measure(slot, method, f64::from_bits(sample));
            }
        }
        Some(())
    }

    #[inline(never)]
    fn repeat(&mut self, Loop { head, body, line }: &'m Loop) -> Option<()> {
        let is_outermost = self.limits.is_none();
        if is_outermost {
            self.limits = Some(LoopLimits::new(*line));
        }
        self.rounds(head, body);
        if is_outermost {
            self.limits = None;
        }
        self.fault.is_none().then_some(())
    }

    fn rounds(&mut self, head: &Head, body: &'m Block) -> Option<()> {
        match head {
            Head::While(condition) => {
                while self.sound(condition)? != 0 {
                    self.round(body)?;
                }
            }
            Head::Range(variable, first, end) => {
                for int in self.sound(first)? as i64..self.sound(end)? as i64 {
                    self.access.words_mut()[*variable] = int as Word;
                    self.round(body)?;
                }
            }
            Head::Each(variable, slot) => {
                let queue = self.access.queue(*slot);
                let ty = queue.item;
                for position in 0..queue.len() {
                    self.bind(*variable, ty, |this| Some(this.item(*slot, position)))?;
                    self.round(body)?;
                }
            }
        }
        Some(())
    }

    fn round(&mut self, body: &'m Block) -> Option<()> {
        self.count(Work::Rounds, 1)?;
        self.block(body)
    }
}
