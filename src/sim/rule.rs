//! `never` rules: Boolean expressions that must be false at the end of every scan.

use crate::project::Project;
use crate::project::listing::{Token, tokens};
use crate::relay::{Address, Finding, Machine, Place};

const MAX_DEPTH: usize = 32;

#[derive(Clone, Debug)]
enum Expression {
    Bit(Address),
    Not(Box<Self>),
    All(Vec<Self>),
    Any(Vec<Self>),
}

impl Expression {
    fn reads(&self, address: Address) -> bool {
        match self {
            Self::Bit(bit) => *bit == address,
            Self::Not(inner) => inner.reads(address),
            Self::All(parts) | Self::Any(parts) => parts.iter().any(|part| part.reads(address)),
        }
    }

    fn is_true(&self, machine: &Machine) -> bool {
        match self {
            Self::Bit(address) => machine.bit(*address),
            Self::Not(inner) => !inner.is_true(machine),
            Self::All(parts) => parts.iter().all(|part| part.is_true(machine)),
            Self::Any(parts) => parts.iter().any(|part| part.is_true(machine)),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Rules(Vec<(String, Expression)>);

impl Rules {
    /// The index of the first rule that is broken now.
    pub fn broken(&self, machine: &Machine) -> Option<usize> {
        self.0.iter().position(|(_, expression)| expression.is_true(machine))
    }

    pub fn text(&self, rule: usize) -> Option<&str> {
        self.0.get(rule).map(|(text, _)| text.as_str())
    }

    pub fn read(&self, address: Address) -> bool {
        self.0.iter().any(|(_, expression)| expression.reads(address))
    }
}

pub fn compile(project: &Project) -> Result<Rules, Vec<Finding>> {
    let (mut rules, mut errors) = (Vec::new(), Vec::new());
    for (index, text) in project.rules.iter().enumerate() {
        match parse(text, project) {
            Ok(expression) => rules.push((text.clone(), expression)),
            Err(why) => errors.push(Finding::error(Place::Rule(index), why)),
        }
    }
    if errors.is_empty() { Ok(Rules(rules)) } else { Err(errors) }
}

fn parse(text: &str, project: &Project) -> Result<Expression, String> {
    let tokens = tokens(text)?;
    let mut parser = Parser { rest: &tokens, project };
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
}

impl Parser<'_> {
    fn accept(&mut self, sign: char) -> bool {
        let found = self.rest.first() == Some(&Token::Sign(sign));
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
        let [Token::Word(word), rest @ ..] = self.rest else {
            return Err(
                "a bit is missing. Write a rule like `Q01 & Q02`, with &, |, ! and brackets".to_owned()
            );
        };
        self.rest = rest;
        match super::step::address(word, self.project)? {
            address if address.kind().has_contact() => Ok(Expression::Bit(address)),
            address => Err(format!("{address} has no contact, and a rule is about bits. Use a bit")),
        }
    }
}
