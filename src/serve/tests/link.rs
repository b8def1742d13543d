//! The window's link to a soft relay.

use super::Rig;
use crate::online::{Connection, Error, Job, Link};
use crate::relay::{Command, Model};
use crate::serve::{Role, SoftRelay};
use crate::testing::eventually;

#[test]
fn a_link_is_read_only_at_first_and_again_after_it_was_lost() {
    let Rig { relay, state, .. } = Rig::running("ladder; I01 --- --- (Q01)");
    let endpoint = relay.endpoint().clone();
    let link = Link::open(Connection::to(endpoint.clone()), || ());
    let stop = || link.submit(Job::Command(Command::Stop));
    eventually(|| link.status().is_up());
    assert!(matches!(stop(), Err(Error::NotArmed)));
    link.set_armed(true);
    stop().unwrap();
    eventually(|| !link.status().reading.unwrap().snapshot.running);

    drop(relay);
    eventually(|| !link.status().is_up());
    assert!(link.status().stale_for().is_some());
    let _relay = SoftRelay::start(&endpoint, state.path(), &Role::of(Model::standard()), |_| ()).unwrap();
    eventually(|| link.status().is_up());
    assert!(matches!(stop(), Err(Error::NotArmed)));
}

#[test]
fn idle_connections_make_room_for_a_stop_and_one_that_asks_keeps_its_place() {
    let mut rig = super::Rig::running("ladder; I01 --- --- (Q01)");
    let crate::modbus::Route::Tcp(address) = rig.relay.endpoint().route.clone() else { unreachable!() };
    let idle: Vec<_> = (0..80)
        .map(|_| {
            assert!(rig.snapshot().running);
            std::thread::sleep(std::time::Duration::from_millis(2));
            std::net::TcpStream::connect(&address).unwrap()
        })
        .collect();
    let mut late =
        crate::online::Device::connect(&crate::online::Connection::to(rig.relay.endpoint().clone())).unwrap();
    late.send(crate::relay::Command::Stop).unwrap();
    assert!(!rig.snapshot().running);
    assert_eq!(std::io::Read::read(&mut &idle[0], &mut [0]).unwrap(), 0);
}
