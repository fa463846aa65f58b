//! Why the command stops, and with what status.

use std::fmt::Display;

use sodality_distributed::{Error, ErrorKind};

pub(crate) const FAULT: u8 = 1;
const BAD_USAGE: u8 = 2;

pub(crate) struct Failure {
    pub(crate) message: String,
    pub(crate) status: u8,
}

impl Failure {
    pub(crate) fn new(message: impl Display) -> Self {
        Self {
            message: message.to_string(),
            status: FAULT,
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let is_usage = error.kind() == ErrorKind::Parameter;
        Self {
            message: error.to_string(),
            status: if is_usage { BAD_USAGE } else { FAULT },
        }
    }
}
