//! Something that the user is told.

pub struct Notice {
    pub text: String,
    /// A fault stays until it is closed; news fades.
    pub is_fault: bool,
}

impl Notice {
    pub fn news(text: impl ToString) -> Self {
        Self { text: text.to_string(), is_fault: false }
    }

    pub fn fault(text: impl ToString) -> Self {
        Self { text: text.to_string(), is_fault: true }
    }
}
