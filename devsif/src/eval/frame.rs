//! One run of a function of a model: its faults, and the records that it holds on the way.
//!
//! An expression that faults notes the cause and yields 0, which keeps results in registers.
//! Statements look for the note before they change anything.
//!
//! An expression whose type is a record yields the *address* of the record's first word. Addresses
//! count through the state's words and then on through the frame's temporary words. No expression
//! changes a variable, so an address holds until its statement ends.

use super::Given;
use super::access::Access;
use super::limits::{LoopLimits, Work};
use crate::model::{Type, Word};

pub(super) struct Frame<'m, A> {
    pub(super) access: A,
    /// The message's value or the element's index.
    pub(super) given: Word,
    /// Records that no variable holds: the message, then those of the statement in hand.
    pub(super) temporary: Vec<Word>,
    /// Set while a loop runs.
    pub(super) limits: Option<LoopLimits>,
    pub(super) fault: Option<&'static str>,
    /// The reason of a `fail` statement.
    failure: Option<&'m str>,
}

impl<'m, A: Access> Frame<'m, A> {
    #[inline(always)]
    pub(super) fn new(access: A, given: Word) -> Self {
        Self {
            access,
            given,
            temporary: Vec::new(),
            limits: None,
            fault: None,
            failure: None,
        }
    }

    /// Makes `value` that of the message.
    #[inline(always)]
    pub(super) fn receive(&mut self, value: Given<'_>) {
        match value {
            Given::Word(word) => self.given = word,
            Given::Record(words) => {
                self.given = self.next_address();
                self.temporary.extend(words);
            }
        }
    }

    // Taken by value, the frame would be copied first.
    #[inline(always)]
    pub(super) fn finish<T>(&self, result: T) -> Result<T, &'m str> {
        self.finish_expression(result)
            .map_err(|fault| self.failure.unwrap_or(fault))
    }

    #[inline(always)]
    pub(super) fn finish_expression<T>(&self, result: T) -> Result<T, &'static str> {
        self.fault.map_or(Ok(result), Err)
    }

    #[cold]
    pub(super) fn note(&mut self, fault: &'static str) -> Word {
        self.fault.get_or_insert(fault);
        0
    }

    /// The value, or else nothing, with the fault noted.
    #[inline(always)]
    pub(super) fn noted<T>(&mut self, result: Result<T, &'static str>) -> Option<T> {
        result.map_err(|fault| self.note(fault)).ok()
    }

    #[cold]
    pub(super) fn fail(&mut self, reason: &'m str) {
        if self.fault.is_none() {
            (self.fault, self.failure) = (Some(""), Some(reason));
        }
    }

    /// Counts work against the limits of the loop that is running, if one is.
    #[inline(always)]
    pub(super) fn count(&mut self, work: Work, amount: usize) -> Option<()> {
        match &mut self.limits {
            Some(limits) if self.fault.is_none() => {
                let counted = limits.count(work, amount);
                self.noted(counted)
            }
            _ => self.fault.is_none().then_some(()),
        }
    }

    /// The address of the next temporary word.
    pub(super) fn next_address(&self) -> Word {
        (self.access.words().len() + self.temporary.len()) as Word
    }

    /// The word at an address. After a fault the address may be any.
    pub(super) fn load(&self, address: usize) -> Word {
        let words = self.access.words();
        let temporary = || self.temporary.get(address - words.len());
        words.get(address).or_else(temporary).copied().unwrap_or(0)
    }

    /// Appends the words of a value to the temporary ones, and returns the position of the first.
    pub(super) fn copy(&mut self, ty: Type, value: Word) -> usize {
        let start = self.temporary.len();
        if let Type::Record(_) = ty {
            for offset in 0..ty.width() {
                self.temporary.push(self.load(value as usize + offset));
            }
        } else {
            self.temporary.push(value);
        }
        start
    }
}
