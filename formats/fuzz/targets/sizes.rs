//! Any bytes are refused with a message that is safe to print, or give a curve whose grains have
//! sizes and make an instance.

#![no_main]

use phipack_formats::{Amount, Basis, SieveChoices, parse_distribution, printable};
use std::path::Path;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let choices = SieveChoices {
        basis: (bytes.len() % 3 == 0).then_some(Basis::Number),
        largest: "5000".parse().ok().filter(|_| bytes.len() % 2 == 0),
        ..SieveChoices::default()
    };
    match parse_distribution(bytes, Path::new("sizes"), &choices) {
        Ok(sizes) => match sizes.powder(Some(Amount::Count(5)), None, None) {
            Ok(powder) => {
                assert_eq!(powder.instance.body_count(), 5);
                assert!((0.0..1.001).contains(&powder.distance));
                assert!(powder.rows.iter().all(|(_, text)| !text.contains("NaN")));
            }
            Err(error) => assert!(!error.to_string().contains("NaN")),
        },
        Err(error) => assert_eq!(printable(&error.to_string()), error.to_string()),
    }
});
