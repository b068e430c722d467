//! The tests of the public interface, in one program so that it is linked once.

mod limits;
mod manual;
mod peers;
mod reading;
mod refusals;
mod round_trip;
mod support;
