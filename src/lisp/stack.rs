//! Recursion that no input can overflow.

/// The stack grows when fewer bytes than this are left.
const RED_ZONE: usize = 256 << 10;
/// The bytes by which it grows.
const SEGMENT: usize = 16 << 20;

/// Runs one level of a recursion whose depth the input decides, growing the stack when it is low.
#[inline]
pub(crate) fn deep<R>(level: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(RED_ZONE, SEGMENT, level)
}
