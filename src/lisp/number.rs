//! ACL2's numbers: rationals and complex rationals of any size.

use num_bigint::BigInt;
use num_traits::Zero;

pub type Rational = num_rational::BigRational;
pub type Number = num_complex::Complex<Rational>;

pub fn rational(n: i64) -> Rational {
    Rational::from_integer(n.into())
}

/// Reads `12`, `-7/3` or `12.` in the given radix.
pub fn parse(text: &str, radix: u32) -> Option<Rational> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let magnitude = parse_unsigned(unsigned, radix)?;
    if text.starts_with('-') {
        Some(-magnitude)
    } else {
        Some(magnitude)
    }
}

fn parse_unsigned(text: &str, radix: u32) -> Option<Rational> {
    let Some((numerator, denominator)) = text.split_once('/') else {
        let digits = text.strip_suffix('.').unwrap_or(text);
        return parse_digits(digits, radix).map(Rational::from_integer);
    };
    let numerator = parse_digits(numerator, radix)?;
    let denominator = parse_digits(denominator, radix)?;
    if denominator.is_zero() {
        return None;
    }
    Some(Rational::new(numerator, denominator))
}

fn parse_digits(text: &str, radix: u32) -> Option<BigInt> {
    // `BigInt` would also take a sign and underscores.
    if text.is_empty() || !text.chars().all(|c| c.is_digit(radix)) {
        return None;
    }
    BigInt::parse_bytes(text.as_bytes(), radix)
}

/// Whether Lisp would read `text` as a floating-point number, which ACL2 does not have.
pub fn looks_like_float(text: &str) -> bool {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    if !unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
        return false;
    }
    // Lisp has an exponent marker for each precision, and Rust only E.
    unsigned
        .replace(['D', 'F', 'S', 'L'], "E")
        .parse::<f64>()
        .is_ok()
}
