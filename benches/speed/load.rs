//! The real soft relay, polled flat out by four TCP clients.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use crate::{Outcome, blocks, report};

const WARM_UP: Duration = Duration::from_secs(20);
const WATCHED: Duration = Duration::from_secs(600);
/// All the coil words of the vendor's map.
const REQUEST: [u8; 12] = [0, 1, 0, 0, 0, 6, 1, 3, 0, 0, 0, 10];

fn poll(address: &str, until: Instant) -> std::io::Result<u64> {
    let (mut stream, mut reply, mut count) = (TcpStream::connect(address)?, [0; 29], 0);
    while Instant::now() < until {
        stream.write_all(&REQUEST).and_then(|()| stream.read_exact(&mut reply))?;
        count += 1;
    }
    Ok(count)
}

pub fn resident_megabytes(process: u32) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    Some(status.split("VmRSS:").nth(1)?.split_whitespace().next()?.parse::<f64>().ok()? / 1000.0)
}

pub fn under_load() -> Outcome {
    let folder = tempfile::tempdir()?;
    std::fs::write(folder.path().join("full.lad"), blocks::full())?;
    let command = |line: &str| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_rungsmith"));
        command.current_dir(&folder).args(line.split(' '));
        command
    };
    let mut relay = command("serve --state state --tcp 127.0.0.1:0").stdout(Stdio::piped()).spawn()?;
    let ready =
        BufReader::new(relay.stdout.take().ok_or("no output")?).lines().next().ok_or("not ready")??;
    let address = ready.split([' ', ',']).find(|word| word.contains(':')).ok_or("no address")?;
    let is_loaded = command(&format!("download full.lad --run --tcp {address}")).output()?.status.success();
    let until = Instant::now() + WARM_UP + WATCHED;
    let (memory, requests) = std::thread::scope(|scope| {
        let clients = [(); 4].map(|()| scope.spawn(|| poll(address, until)));
        let memory = [WARM_UP, WATCHED - Duration::from_secs(1)].map(|time| {
            std::thread::sleep(time);
            resident_megabytes(relay.id()).unwrap_or(f64::NAN)
        });
        (memory, clients.into_iter().map(|client| client.join().ok()?.ok()).sum::<Option<u64>>())
    });
    let status = String::from_utf8(command(&format!("status --tcp {address}")).output()?.stdout)?;
    relay.kill().and_then(|()| relay.wait())?;
    let late: Vec<f64> = status
        .split("lateness")
        .nth(1)
        .ok_or("no lateness")?
        .split(' ')
        .filter_map(|word| word.parse().ok())
        .collect();
    let rate =
        requests.filter(|_| is_loaded).ok_or("a client failed")? as f64 / (WARM_UP + WATCHED).as_secs_f64();
    let met = [
        report("Requests answered in a second", rate, "", None),
        report("Lateness of a scan, 99th percentile", late[0], "ms", Some(10.0)),
        report("The worst", late[3], "ms", None),
        report("Resident memory", memory[1], "MB", Some(20.0)),
        report("Its growth in ten minutes", memory[1] - memory[0], "MB", Some(0.25)),
    ];
    Ok(!met.contains(&false))
}
