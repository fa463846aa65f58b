//! Runs the command and the library on processes of their own, on the loopback address.

mod agreement;
mod faults;
mod input;
mod leiden;
mod output;
mod seeded;
mod support;
