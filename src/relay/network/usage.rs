//! What a program needs of the ports.

use super::RemoteIo;
use crate::relay::{Kind, Program};

impl Program {
    pub fn has_coil_of(&self, kind: Kind) -> bool {
        self.coils().any(|(_, coil)| coil.address.kind() == kind)
    }

    /// What keeps a vendor's relay with this program from answering as a Modbus slave.
    pub fn port_user(&self) -> Option<&'static str> {
        let users = [
            (self.network.remote_io != RemoteIo::Off, "Remote I/O"),
            (self.has_coil_of(Kind::L), "IO Link"),
            (self.has_coil_of(Kind::MU), "MU"),
        ];
        users.into_iter().find_map(|(is_used, name)| is_used.then_some(name))
    }

    pub fn uses_field_port(&self) -> bool {
        !self.network.modules.is_empty() || self.has_coil_of(Kind::MU)
    }

    /// Remote I/O and IO Link have the port first.
    pub fn runs_mu(&self) -> bool {
        self.port_user() == Some("MU") && self.network.id != 0
    }
}
