//! `rungsmith ports`, `scan`, `status` and `clock`

use indicatif::{ProgressBar, ProgressStyle};
use jiff::civil::DateTime;

use super::link::{LinkOptions, RouteOptions, options_for};
use super::make::Make;
use super::{Failure, Outcome, tell};
use crate::modbus::serial_ports;
use crate::online::{self, Connection, Device, DeviceInfo, Error};
use crate::relay::{Command, Item, parse_date_time};

const TIME: &str = "%Y-%m-%d %H:%M:%S";

#[derive(clap::Args)]
pub struct Clock {
    /// Set it first, to `now` or to such as "2026-06-21 04:00:00"
    #[arg(long, value_name = "TIME", value_parser = time)]
    set: Option<DateTime>,
    #[command(flatten)]
    link: LinkOptions,
}

fn time(text: &str) -> Result<DateTime, String> {
    let time = if text == "now" { jiff::ZonedDateTime::now().datetime() } else { parse_date_time(text)? };
    Command::SetClock(time).validate().map(|()| time).map_err(|why| why.to_string())
}

pub fn ports() -> Outcome {
    let ports = serial_ports();
    if ports.is_empty() {
        tell("no serial port was found. One that is not listed can still be named with --port");
    }
    ports.iter().for_each(|(path, description)| say!("{}", format!("{path}  {description}").trim_end()));
    Ok(())
}

fn kind_of(device: &Device) -> String {
    device.model_name().map_or("a device that answers as an iSmart or SG2 does".to_owned(), |model| {
        format!("soft relay {model}")
    })
}

pub fn scan(route: &RouteOptions) -> Outcome {
    let style =
        ProgressStyle::with_template("{bar:24} {wide_msg}").unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::new(0).with_style(style);
    let found = online::detect(&route.endpoint(), &mut |trial| {
        bar.set_length(trial.total as u64);
        bar.set_position(trial.done as u64);
        bar.set_message(format!("{}. Ctrl+C cancels", trial.endpoint));
        true
    });
    bar.finish_and_clear();
    let endpoint = found.map_err(|why| Failure::Fault(why.to_string()))?;
    let relay = matches!(route.make(), Make::Relay(_))
        .then(|| Device::connect(&Connection::to(endpoint.clone())).ok());
    let kind = relay.flatten().map_or("a Modbus device".to_owned(), |device| kind_of(&device));
    say!("found {kind} at {endpoint}\n{}", options_for(&endpoint));
    Ok(())
}

pub fn status(link: &LinkOptions) -> Outcome {
    if let Some(model) = link.route.stepper() {
        return super::stepper::status(&link.route, model);
    }
    let mut device = link.connect()?;
    let reading = device.condition()?;
    say!("device {}\nmode {}", kind_of(&device), if reading.snapshot.running { "RUN" } else { "STOP" });
    if let DeviceInfo::Vendor(condition) = reading.device_info {
        say!("error {}\npassword {}", condition.error_text(), condition.password_text());
    }
    device.storage()?.into_iter().for_each(|storage| {
        say!("storage {}", storage.map_or_else(|fault| format!("fault: {fault}"), |()| "good".to_owned()))
    });
    if let Some([usual, worst]) = device.lateness()? {
        say!(
            "lateness {:.2} ms in 99 of 100 scans, {:.2} ms at worst",
            usual.as_secs_f64() * 1e3,
            worst.as_secs_f64() * 1e3
        );
    }
    say!(
        "clock {}",
        reading.snapshot.clock.map_or("unknown".to_owned(), |time| time.strftime(TIME).to_string())
    );
    Ok(())
}

impl Clock {
    pub fn run(self) -> Outcome {
        if let Some(model) = self.link.route.stepper() {
            let mut session = super::stepper::Session::open(&self.link.route, model)?;
            self.set
                .map(|time| {
                    session.obey(online::stepper::ControllerCommand::Command(
                        crate::stepper::Command::SetClock(time),
                    ))
                })
                .transpose()?;
            let shown = session.read(&[])?.setup.clock.ok_or_else(|| {
                Failure::Fault(
                    "the controller's clock does not read as a valid date. Set it with --set now".to_owned(),
                )
            })?;
            say!("{}", shown.strftime(TIME));
            return Ok(());
        }
        let mut device = self.link.connect()?;
        let remark = self.set.map(|time| device.send(Command::SetClock(time))).transpose()?;
        remark.flatten().iter().for_each(|remark| tell(remark));
        let shown = device.read(&[Item::Clock].into_iter().collect())?.clock.ok_or(Error::UnreadableClock)?;
        say!("{}", shown.strftime(TIME));
        Ok(())
    }
}
