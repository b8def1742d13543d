//! Logic on levels of which some may be unknown, which is `None`.

pub fn not(a: Option<bool>) -> Option<bool> {
    a.map(|on| !on)
}

pub fn and(a: Option<bool>, b: Option<bool>) -> Option<bool> {
    if a == Some(false) || b == Some(false) { Some(false) } else { a.and(b) }
}

pub fn or(a: Option<bool>, b: Option<bool>) -> Option<bool> {
    if a == Some(true) || b == Some(true) { Some(true) } else { a.and(b) }
}
