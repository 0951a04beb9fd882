use core::fmt::{self, Write};
use core::ops::Deref;

/// The text in a [`Fault`](crate::Fault). Without an allocator it holds 96 bytes and drops the rest.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Text(Storage);

#[cfg(feature = "alloc")]
type Storage = alloc::string::String;
#[cfg(not(feature = "alloc"))]
type Storage = arrayvec::ArrayString<96>;

impl Text {
    pub(crate) fn of(text: impl fmt::Display) -> Self {
        let mut this = Self::default();
        this.append(text);
        this
    }

    pub(crate) fn append(&mut self, text: impl fmt::Display) {
        // An error means that the storage is full, and the beginning is still worth having.
        let _ = write!(self.0, "{text}");
    }
}

impl Deref for Text {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self)
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&**self, f)
    }
}
