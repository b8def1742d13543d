//! Why a link is wanted.

/// Why a link is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LinkPurpose {
    Monitor,
    Upload,
    Compare,
}
