//! Matrices, CSV, JSON and sets.
#![no_main]

use monoslice_formats::{Format::*, ReadOptions, read_matrix};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    monoslice_fuzz::read_and_rewrite(data, &[FourTi2, Csv, Json, Sets].map(Some));
    if let [128..=255, _, text @ ..] = data {
        let _ = read_matrix(text, &ReadOptions::default());
    }
});
