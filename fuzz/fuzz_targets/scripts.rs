//! Plain text and the algebra systems, and the values of options.
#![no_main]

use monoslice_formats::{Format::*, ReadOptions, Ring, parse_point, parse_variables, read_first};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    monoslice_fuzz::read_and_rewrite(
        data,
        &[Plain, M2, Singular, Cocoa4, Monos, NewMonos].map(Some),
    );
    if let [128..=255, _, text @ ..] = data
        && let Ok(text) = str::from_utf8(text)
    {
        let _ = parse_variables(text);
        let _ = parse_point(text, &Ring::new(["x", "y_1"]));
        let _ = read_first(text, &ReadOptions::default());
    }
});
