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
    let digits = |part: &str| {
        let plain = !part.is_empty() && part.chars().all(|c| c.is_digit(radix));
        plain
            .then(|| BigInt::parse_bytes(part.as_bytes(), radix))
            .flatten()
    };
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let magnitude = match unsigned.split_once('/') {
        Some((above, below)) => {
            Rational::new(digits(above)?, digits(below).filter(|d| !d.is_zero())?)
        }
        None => Rational::from_integer(digits(unsigned.strip_suffix('.').unwrap_or(unsigned))?),
    };
    Some(if text.starts_with('-') {
        -magnitude
    } else {
        magnitude
    })
}

/// Whether Lisp would read `text` as a floating-point number, which ACL2 does not have.
pub fn looks_like_float(text: &str) -> bool {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '.')
        && unsigned
            .replace(['D', 'F', 'S', 'L'], "E")
            .parse::<f64>()
            .is_ok()
}
