//! The lines that come before the program.

use super::network;
use super::parts::{Parts, unknown};
use crate::grid::Grid;
use crate::project::{RelayProject, Switch, Symbol};
use crate::relay::blocks::{self, Block};
use crate::relay::hmi::CharacterSet;
use crate::relay::{Address, Daylight, Kind, Logic, MenuLanguage, Model, Password, Place, Settings, Sunday};

fn contacts(text: &str) -> Result<usize, String> {
    text.parse()
        .ok()
        .filter(|contacts| [3, 5].contains(contacts))
        .ok_or_else(|| "contacts must be 3 or 5".to_owned())
}

/// Applies one declaration, and returns the place that it declares.
pub(super) fn declare(project: &mut RelayProject, text: &str) -> Result<Place, String> {
    let parts = Parts::of(text)?;
    let Some((keyword, words)) = parts.words.split_first() else {
        return Err("a line cannot begin with key=value. Put it after its block or setting, or below `fbd`"
            .to_owned());
    };
    let program = &mut project.program;
    if let Some(known) = network::KEYWORDS.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(keyword)) {
        return network::declare(&mut program.network, known, words, &parts).map(|()| Place::Network);
    }
    match (keyword.to_ascii_lowercase().as_str(), words, parts.pairs.is_empty()) {
        ("model", [name], true) => program.model = Model::named(name)?,
        ("contacts", [number], true) => program.logic = Logic::Ladder(Grid::new(contacts(number)?)),
        ("expansion", [], _) => {
            for (key, value) in parts.pairs() {
                let count = program.expansion.counts().into_iter().find(|(name, _)| *name == key);
                *count.ok_or_else(|| unknown(key, "digital, 4ai, 4pt or 2ao"))?.1 = number(key, value)?;
            }
        }
        ("setting", [], _) => parts.pairs().try_for_each(|(key, value)| setting(project, key, value))?,
        ("analog", [input], _) => {
            let input = input.parse().ok().filter(|input: &Address| input.kind() == Kind::A);
            let scale = &mut program.analog[input.ok_or("`analog` needs one of A01 to A08")?.offset()];
            for (key, value) in parts.pairs() {
                match key {
                    "gain" => scale.gain = number(key, value)?,
                    "offset" => scale.offset = number(key, value)?,
                    _ => return Err(unknown(key, "gain or offset")),
                }
            }
        }
        ("symbol", [address, name @ ..], _) => return symbol(project, address.parse()?, name, &parts),
        ("switch", [input, flags @ ..], _) => {
            project.set_switch(input.parse()?, Switch::parse(flags, &parts.pairs().collect::<Vec<_>>())?)
        }
        ("sensor", [input, signal], true) if signal.eq_ignore_ascii_case("milliamps") => {
            let input =
                input.parse().ok().filter(|input: &Address| input.kind() == Kind::A && input.number() > 4);
            project.current_inputs.insert(input.ok_or("only A05 to A08 measure a current")?);
        }
        ("character", [letter, dots], true) => {
            let letter =
                letter.parse().ok().filter(|letter: &char| !letter.is_ascii() && !letter.is_control());
            let letter = letter.ok_or("a user character stands for one letter that is not ASCII")?;
            if program.characters.insert(letter, dots.parse()?).is_some() {
                return Err(format!("`{letter}` is drawn twice. Remove one of the two lines"));
            }
        }
        ("daylight", ..) => program.settings.daylight = daylight(words, &parts).ok_or(DAYLIGHT)?,
        ("watch", addresses, true) => {
            project.watch.extend(
                addresses.iter().map(|address| address.parse()).collect::<Result<Vec<Address>, _>>()?,
            );
        }
        (
            "model" | "contacts" | "expansion" | "setting" | "analog" | "symbol" | "switch" | "sensor"
            | "watch" | "character",
            ..,
        ) => {
            return Err(format!(
                "this `{keyword}` line is incomplete or has too much. Write it like `{}`",
                sample(keyword)
            ));
        }
        _ => return block(project, keyword, words, &parts),
    }
    Ok(Place::Settings)
}

fn sample(keyword: &str) -> &'static str {
    match keyword.to_ascii_lowercase().as_str() {
        "model" => "model SMT-CD-R20-V4",
        "contacts" => "contacts 5",
        "expansion" => "expansion digital=1",
        "setting" => "setting m-keep=on",
        "analog" => "analog A01 gain=10 offset=0",
        "symbol" => "symbol I01 Start",
        "switch" => "switch I02 momentary normally-closed",
        "sensor" => "sensor A05 milliamps",
        "character" => "character Ω 0000 and 60 more digits",
        _ => "watch Q01 T01",
    }
}

fn number<T: std::str::FromStr>(key: &str, value: &str) -> Result<T, String> {
    value.parse().map_err(|_| format!("`{key}={value}` needs a small whole number"))
}

fn setting(project: &mut RelayProject, key: &str, value: &str) -> Result<(), String> {
    let settings = &mut project.program.settings;
    let (flag, words) = match key {
        "m-keep" => (&mut settings.m_keep, ["off", "on"]),
        "c-keep" => (&mut settings.c_keep, ["off", "on"]),
        "z-keys" => (&mut settings.z_keys, ["off", "on"]),
        "backlight" => (&mut settings.backlight, ["off", "on"]),
        "io-alarm" => (&mut settings.io_alarm, ["off", "on"]),
        "password" => return Password::parse(value).map(|password| settings.password = password),
        "characters" => {
            let set = CharacterSet::ALL.into_iter().find(|set| set.name().eq_ignore_ascii_case(value));
            return set
                .map(|set| settings.character_set = set)
                .ok_or_else(|| unknown(value, "latin, cyrillic or turkish"));
        }
        "language" => {
            let language =
                MenuLanguage::ALL.into_iter().find(|language| language.name().eq_ignore_ascii_case(value));
            let known = MenuLanguage::ALL.map(MenuLanguage::name).join(", ").to_lowercase();
            return language
                .map(|language| settings.language = language)
                .ok_or_else(|| unknown(value, &known));
        }
        "dr" => (&mut settings.signed_registers, ["unsigned", "signed"]),
        "last-on" => return Settings::parse_last_on(value).map(|range| settings.last_on = Some(range)),
        _ => {
            return Err(unknown(
                key,
                "m-keep, c-keep, z-keys, dr, last-on, backlight, io-alarm, characters, language or password",
            ));
        }
    };
    let chosen = words.iter().position(|word| word.eq_ignore_ascii_case(value));
    *flag = chosen.ok_or_else(|| format!("`{key}` must be {} or {}", words[1], words[0]))? == 1;
    Ok(())
}

const DAYLIGHT: &str = "write `daylight europe`, `daylight usa`, or months, Sundays and an hour of 1 to 22, \
                        like `daylight summer=10-1 winter=04-last hour=2`";

fn daylight(words: &[String], parts: &Parts) -> Option<Daylight> {
    let value = |key| parts.pairs().find(|(given, _)| *given == key).map(|(_, value)| value);
    let sunday = |key| {
        let (month, week) = value(key)?.split_once('-')?;
        let sunday = Sunday {
            month: month.parse().ok()?,
            week: if week.eq_ignore_ascii_case("last") { 0 } else { week.parse().ok()? },
        };
        ((1..=12).contains(&sunday.month) && (0..=5).contains(&sunday.week)).then_some(sunday)
    };
    match (words.concat().to_ascii_lowercase().as_str(), parts.pairs.len()) {
        ("off", 0) => Some(Daylight::Off),
        ("europe", 0) => Some(Daylight::Europe),
        ("usa", 0) => Some(Daylight::Usa),
        ("", 3) => {
            let hour = value("hour")?.parse().ok().filter(|hour| Daylight::HOURS.contains(hour))?;
            Some(Daylight::Custom { summer: sunday("summer")?, winter: sunday("winter")?, hour })
        }
        _ => None,
    }
}

fn symbol(
    project: &mut RelayProject,
    address: Address,
    name: &[String],
    parts: &Parts,
) -> Result<Place, String> {
    let comment = match &parts.pairs[..] {
        [] => String::new(),
        [(key, comment)] if key == "comment" => comment.clone(),
        _ => {
            return Err(
                "only `comment=\"...\"` may follow a symbol's name. Put a name with `=` in quotes".to_owned()
            );
        }
    };
    if project.symbols.contains(address) {
        return Err(format!("{address} already has a symbol. Remove one of the two lines"));
    }
    project.symbols.set(address, Symbol { name: name.join(" "), comment });
    Ok(Place::Symbol(address))
}

fn block(
    project: &mut RelayProject,
    keyword: &str,
    words: &[String],
    parts: &Parts,
) -> Result<Place, String> {
    const NOT_A_DECLARATION: &str =
        "this is not a declaration. If it is a line of the program, put `ladder` or `fbd` above it";
    let address: Address = match keyword.parse() {
        Ok(address) if words.is_empty() => address,
        Err(why) if !parts.pairs.is_empty() => return Err(why),
        _ => return Err(NOT_A_DECLARATION.to_owned()),
    };
    let spec = blocks::spec(address.kind())
        .ok_or_else(|| format!("{address} is not a block and has no parameters"))?;
    match project.program.blocks.insert(address, Block::parse(spec, &parts.pairs().collect::<Vec<_>>())?) {
        None => Ok(Place::Block(address)),
        Some(_) => Err(format!("{address} is declared twice. Remove one of the two lines")),
    }
}
