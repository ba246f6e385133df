//! A color is finite, and reads back from what it prints.
#![no_main]

use huelint::color::{Color, Notation};

libfuzzer_sys::fuzz_target!(|text: &str| {
    match text.parse::<Color>() {
        Ok(color) => {
            assert!(color.to_srgb().iter().all(|channel| channel.is_finite()));
            assert!((1.0..=21.0).contains(&color.contrast(Color::WHITE)));
            for printed in [color.to_css(), color.to_hex(), color.format(Notation::Hsl), color.format(Notation::Oklch)]
            {
                assert!(huelint::is_color(&printed), "{printed}");
            }
        }
        Err(error) => assert!(text.get(error.span).is_some()),
    }
});
