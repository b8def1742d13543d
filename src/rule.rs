//! `never` rules, which are Boolean expressions that must be false at the end of every scan; and conditions, which may compare numbers too.

use crate::channel::{self, Channel};
use crate::project::Project;
use crate::project::listing::{Token, tokens};
use crate::relay::{Finding, Place};

const MAX_DEPTH: usize = 32;

#[derive(Clone, Debug)]
pub enum Expression {
    Bit(Channel),
    /// Whether it is true below, at and above the number.
    Compare(Channel, [bool; 3], f64),
    Not(Box<Self>),
    All(Vec<Self>),
    Any(Vec<Self>),
}

impl Expression {
    pub fn condition(text: &str, project: &Project) -> Result<Self, String> {
        parse(&text.replace("!=", "<>").replace('<', " < ").replace('>', " > "), project, true)
    }

    pub fn channels(&self) -> Vec<Channel> {
        match self {
            Self::Bit(channel) | Self::Compare(channel, ..) => vec![*channel],
            Self::Not(inner) => inner.channels(),
            Self::All(parts) | Self::Any(parts) => parts.iter().flat_map(Self::channels).collect(),
        }
    }

    pub fn is_true(&self, value: &dyn Fn(Channel) -> i32) -> bool {
        match self {
            Self::Bit(channel) => value(*channel) != 0,
            Self::Compare(channel, holds, number) => channel
                .number(value(*channel))
                .partial_cmp(number)
                .is_some_and(|order| holds[(order as i8 + 1) as usize]),
            Self::Not(inner) => !inner.is_true(value),
            Self::All(parts) => parts.iter().all(|part| part.is_true(value)),
            Self::Any(parts) => parts.iter().any(|part| part.is_true(value)),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Rules {
    pub parsed: Vec<(String, Expression)>,
    pub channels: Vec<Channel>,
}

impl Rules {
    /// The index of the first rule that is broken now.
    pub fn broken(&self, value: &dyn Fn(Channel) -> i32) -> Option<usize> {
        self.parsed.iter().position(|(_, expression)| expression.is_true(value))
    }

    pub fn text(&self, rule: usize) -> Option<&str> {
        self.parsed.get(rule).map(|(text, _)| text.as_str())
    }
}

/// The rules that can be watched, and a finding for each that cannot.
pub fn compile(project: &Project) -> (Rules, Vec<Finding>) {
    let (mut parsed, mut findings) = (Vec::new(), Vec::new());
    for (index, text) in project.checks().rules.iter().enumerate() {
        match (parse(text, project, false), ambiguity(text, project)) {
            (Ok(expression), None) => parsed.push((text.clone(), expression)),
            (Ok(_), Some(why)) => findings.push(Finding::warning(Place::Rule(index), why)),
            (Err(why), _) => findings.push(Finding::error(Place::Rule(index), why)),
        }
    }
    let channels = parsed.iter().flat_map(|(_, expression)| expression.channels()).collect();
    (Rules { parsed, channels }, findings)
}

/// A test or a proof that left a rule out would pass without having checked it. The errors are placed as station `own` sees them.
pub fn require_all(whole: &Project, own: usize) -> Result<(), Vec<Finding>> {
    let refusals = |(index, station): (usize, &Project)| {
        let name = station.station_name().to_owned();
        compile(station).1.into_iter().map(move |Finding { place, message, .. }| {
            if index == own {
                Finding::error(place, message)
            } else {
                Finding::error(Place::Network, format!("station {name} has an error at {place}: {message}"))
            }
        })
    };
    let errors: Vec<_> = whole.stations().enumerate().flat_map(refusals).collect();
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

/// In a rung, an address in lower case is a normally closed contact. In an instruction list, case means nothing.
fn ambiguity(text: &str, project: &Project) -> Option<String> {
    let address_of = |word: &str| channel::names(project).address_spelt(word);
    tokens(text).ok().filter(|_| !project.has_list())?.iter().find_map(|token| match token {
        Token::Word(word) if word.starts_with(char::is_lowercase) => address_of(word).map(|address| {
            format!("`{word}` can be read in two ways, so this rule is not checked. Write {address} for on, or !{address} for off, which is what `{word}` means in a rung")
        }),
        _ => None,
    })
}

fn parse(text: &str, project: &Project, compares: bool) -> Result<Expression, String> {
    let tokens = tokens(text)?;
    let mut parser = Parser { rest: &tokens, project, compares };
    let expression = parser.any(0)?;
    if parser.rest.is_empty() {
        Ok(expression)
    } else {
        Err(r#"write & for and, | for or, and quotes around a name with spaces, as in `K1 & "Run lamp"`"#
            .to_owned())
    }
}

struct Parser<'a> {
    rest: &'a [Token],
    project: &'a Project,
    compares: bool,
}

impl Parser<'_> {
    fn accept(&mut self, sign: char) -> bool {
        let found = self.rest.first().is_some_and(|first| {
            *first == Token::Sign(sign) || ("<>".contains(sign) && *first == Token::Word(sign.into()))
        });
        self.rest = &self.rest[usize::from(found)..];
        found
    }

    fn any(&mut self, depth: usize) -> Result<Expression, String> {
        let mut parts = vec![self.all(depth)?];
        while self.accept('|') {
            parts.push(self.all(depth)?);
        }
        Ok(Expression::Any(parts))
    }

    fn all(&mut self, depth: usize) -> Result<Expression, String> {
        let mut parts = vec![self.single(depth)?];
        while self.accept('&') {
            parts.push(self.single(depth)?);
        }
        Ok(Expression::All(parts))
    }

    fn word(&mut self) -> Option<String> {
        let [Token::Word(word), rest @ ..] = self.rest else { return None };
        self.rest = rest;
        Some(word.clone())
    }

    fn single(&mut self, depth: usize) -> Result<Expression, String> {
        if depth > MAX_DEPTH {
            return Err("the rule is nested too deeply. Split it into several rules".to_owned());
        }
        if self.accept('!') {
            return Ok(Expression::Not(Box::new(self.single(depth + 1)?)));
        }
        if self.accept('(') {
            let inner = self.any(depth + 1)?;
            return if self.accept(')') {
                Ok(inner)
            } else {
                Err("a `(` is not closed. Add a `)`".to_owned())
            };
        }
        let word = self
            .word()
            .ok_or("a bit is missing. Write a rule like `Q01 & Q02`, with &, |, ! and brackets")?;
        let [below, above, at] = ['<', '>', '='].map(|sign| self.compares && self.accept(sign));
        match (Channel::parse(&word, self.project, !(below || above || at))?, below || above || at) {
            (channel, true) => {
                let text = self.word().unwrap_or_default();
                let real = channel::names(self.project).raw_of(channel, &text).map(f64::from);
                let number = text
                    .parse()
                    .ok()
                    .or(real)
                    .ok_or("a number is missing. Write a comparison like `T01 > 25`")?;
                Ok(Expression::Compare(channel, [below, at, above], number))
            }
            (channel, _) if channel.is_bit() => Ok(Expression::Bit(channel)),
            _ if self.compares => Err(format!("{word} is a number. Compare it, as in `{word} > 25`")),
            _ => Err(format!("{word} has no contact, and a rule is about bits. Use a bit")),
        }
    }
}
