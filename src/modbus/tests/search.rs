use super::answer;
use crate::modbus::simulated::{client_at, serial};
use crate::modbus::{Endpoint, NotFound, Request, Route, SerialSettings, search};

/// Searches from the factory settings for a device that takes `delay` milliseconds to answer.
fn find(device: &SerialSettings, unit: u8, delay: u64, mut trials: usize) -> Result<Endpoint, NotFound> {
    let open = |tried: &Endpoint| {
        let Route::Serial(settings) = &tried.route else { unreachable!() };
        let (hears, echoes) = ((settings.baud, settings.format) == (device.baud, device.format), device.echo);
        Ok(client_at(tried, move |request| {
            assert_eq!(request[1], 3, "only reads");
            let reply = (hears && request[0] == unit).then(|| (delay, answer(request)));
            echoes.then(|| (0, request.to_vec())).into_iter().chain(reply).collect()
        }))
    };
    let given = Endpoint { route: Route::Serial(serial()), unit: 1 };
    search(&given, &Request::read(0x0100, 1), open, &mut |_| {
        trials -= 1;
        trials > 0
    })
}

#[test]
fn id_baud_rate_format_and_echo_are_found_however_slow_the_device_is() {
    for (baud, format, echo, unit, delay) in [
        (38400, "8N2", false, 1, 5),
        (9600, "8E1", true, 37, 5),
        (4800, "8O1", false, 98, 350),
        (115_200, "8N1", false, 200, 120),
    ] {
        let device = SerialSettings { baud, format: format.parse().unwrap(), echo, ..serial() };
        assert_eq!(
            find(&device, unit, delay, usize::MAX).unwrap(),
            Endpoint { route: Route::Serial(device), unit }
        );
    }
}

#[test]
fn a_search_ends_with_silence_or_when_it_is_cancelled() {
    assert!(matches!(find(&serial(), 250, 5, usize::MAX), Err(NotFound::Silence)));
    assert!(matches!(find(&serial(), 90, 5, 50), Err(NotFound::Cancelled)));
}

#[test]
fn every_rate_of_a_stepper_controller_is_tried() {
    for baud in crate::stepper::registers::BAUD_RATES {
        let device = SerialSettings { baud, format: "8E1".parse().unwrap(), ..serial() };
        assert_eq!(find(&device, 1, 5, 200).unwrap().route, Route::Serial(device));
    }
}
