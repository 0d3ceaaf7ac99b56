//! tune.rs: constants that bspsa can tune. Use and change it freely.
//!
//! 1. Add `mod tune;` to your crate, and `tune = []` under `[features]` in Cargo.toml.
//! 2. Declare each constant at the end of this file, and read it as `tune::futility_margin()`.
//! 3. Call `tune::list()` before you print "uciok", and `tune::set(line)` for each "setoption" line.
//! 4. Build with `--features tune` to tune. Without it, each is a constant and the two calls do nothing.

#[cfg(feature = "tune")]
macro_rules! tunables {
    ($($name:ident = $value:expr, $min:expr, $max:expr;)*) => {
        use std::sync::atomic::{AtomicI32, Ordering::Relaxed};

        struct Values { $($name: AtomicI32,)* }
        static VALUES: Values = Values { $($name: AtomicI32::new($value),)* };

        $(pub fn $name() -> i32 { VALUES.$name.load(Relaxed) })*

        pub fn list() {
            $(println!("option name {} type spin default {} min {} max {}", stringify!($name), $name(), $min, $max);)*
        }

        /// Returns whether the line set a tunable.
        pub fn set(line: &str) -> bool {
            let words: Vec<_> = line.split_whitespace().collect();
            match (words.get(2), words.get(4).and_then(|value| value.parse().ok())) {
                $((Some(&stringify!($name)), Some(value)) => VALUES.$name.store(value, Relaxed),)*
                _ => return false,
            }
            true
        }
    };
}

#[cfg(not(feature = "tune"))]
macro_rules! tunables {
    ($($name:ident = $value:expr, $min:expr, $max:expr;)*) => {
        $(pub const fn $name() -> i32 { $value })*
        pub fn list() {}
        pub fn set(_line: &str) -> bool { false }
    };
}

// The name, the value, the minimum and the maximum. Replace this example with your own.
tunables! {
    futility_margin = 100, 0, 300;
}
