//! All that it takes to talk to a device.

use std::path::Path;
use std::sync::Arc;

use crate::modbus::Endpoint;
use crate::project::{self, DeviceKind};
use crate::relay::registers::{ClockFormat, Map};

/// All that it takes to talk to a device.
#[derive(Clone)]
pub struct Connection {
    pub endpoint: Endpoint,
    /// Of a soft relay.
    pub password: Option<String>,
    pub clock: ClockFormat,
    pub map: Arc<Map>,
    pub kind: DeviceKind,
}

impl Connection {
    pub fn to(endpoint: Endpoint) -> Self {
        Self {
            endpoint,
            password: None,
            clock: ClockFormat::default(),
            map: Map::built_in().clone(),
            kind: DeviceKind::Relay,
        }
    }
}

/// The built-in map, with what a user's file adds.
pub fn load_map(file: Option<&Path>) -> Result<Arc<Map>, String> {
    let Some(file) = file else { return Ok(Map::built_in().clone()) };
    let text = project::read_text(file).map_err(|why| why.to_string())?;
    Map::extended(&text.text).map(Arc::new).map_err(|why| format!("{}: {why}", file.display()))
}
