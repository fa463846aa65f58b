//! The names that the user gave the nodes.

use std::fmt;

use sodality_io::shares::plain_integer;

use crate::net::{Packet, Reader};

/// Sorts as the single-machine reader numbers nodes: integers by value, and then the rest as text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Label<'a> {
    Integer(u64),
    Text(&'a str),
}

impl<'a> Label<'a> {
    /// An integer only if it prints as exactly this text, so not `007` or `+7`.
    #[inline]
    pub(crate) fn of(text: &'a str) -> Self {
        plain_integer(text).map_or(Self::Text(text), Self::Integer)
    }
}

impl fmt::Display for Label<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(value) => value.fmt(f),
            Self::Text(text) => text.fmt(f),
        }
    }
}

const GAP: u64 = 0;
const WORD: u64 = 1;
const TEXT: u64 = 2;
const MAX_GAP: u64 = 1 << 58;

/// Ascending labels, each with a number. An integer takes only its gap from the last.
#[derive(Clone, Default)]
pub(crate) struct LabelList {
    pub(crate) packet: Packet,
    last: u64,
}

impl LabelList {
    #[inline]
    pub(crate) fn push(&mut self, label: Label<'_>, number: u64) {
        match label {
            Label::Integer(value) => match value - std::mem::replace(&mut self.last, value) {
                gap @ ..MAX_GAP => self.packet.put(gap << 2 | GAP),
                _ => {
                    self.packet.put(WORD);
                    self.packet.put_word(value);
                }
            },
            Label::Text(text) => {
                self.packet.put(TEXT);
                self.packet.put_bytes(text.as_bytes());
            }
        }
        self.packet.put(number);
    }

    pub(crate) fn labels(&self) -> impl Iterator<Item = Label<'_>> {
        Self::read(self.packet.reader()).map(|(label, _)| label)
    }

    /// The entries of a list that was sent.
    pub(crate) fn read(mut reader: Reader<'_>) -> impl Iterator<Item = (Label<'_>, u64)> {
        let mut last = 0;
        std::iter::from_fn(move || {
            let label = match reader.has_more().then(|| reader.get())? {
                TEXT => Label::Text(str::from_utf8(reader.bytes()).unwrap_or_default()),
                WORD => {
                    last = reader.word();
                    Label::Integer(last)
                }
                gap => {
                    last += gap >> 2;
                    Label::Integer(last)
                }
            };
            Some((label, reader.get()))
        })
    }
}
