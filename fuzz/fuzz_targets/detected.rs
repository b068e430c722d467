//! Decoding and detection, then whichever parser they lead to.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| monoslice_fuzz::read_and_rewrite(data, &[None]));
