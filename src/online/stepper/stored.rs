//! A program as the controller holds it, word for word, and as the text of a backup.

use crate::project::{Project, StepperProject};
use crate::stepper::table::{Action, Frame};
use crate::stepper::{Decoded, Instruction, Layout, Model, Program, Source, Symbols, list};

const STRANGE: &str = "???";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stored {
    pub layout: Layout,
    pub lines: Vec<Vec<u16>>,
}

pub fn is_end(line: &Decoded) -> bool {
    matches!(line, Decoded::Known(step) if step.action() == Action::Frame(Frame::End))
}

fn with_words(text: String, words: &[u16]) -> String {
    words.iter().fold(text + ":", |text, word| format!("{text} {word:04X}"))
}

/// The words at the end of a line's comment, if they are a whole line.
fn words_in(line: &str) -> Option<(Layout, Vec<u16>)> {
    let word = |digits: &str| u16::from_str_radix(digits, 16).ok().filter(|_| digits.len() == 4);
    let words: Vec<_> =
        list::comment(line).rsplit_once(':')?.1.split_whitespace().map(word).collect::<Option<_>>()?;
    [Layout::Line, Layout::Block]
        .into_iter()
        .find(|layout| layout.words() == words.len())
        .map(|layout| (layout, words))
}

impl Stored {
    pub fn of(layout: Layout, steps: &[Instruction]) -> Self {
        Self { layout, lines: steps.iter().map(|step| layout.encode(step)).collect() }
    }

    pub fn decoded(&self) -> impl DoubleEndedIterator<Item = Decoded> {
        self.lines.iter().map(|words| self.layout.decode(words))
    }

    /// `None` if a line makes no sense.
    pub fn steps(&self) -> Option<Vec<Instruction>> {
        self.decoded().map(|line| if let Decoded::Known(step) = line { Some(step) } else { None }).collect()
    }

    /// It ends in erased memory, as after a download that was cut.
    pub fn is_unfinished(&self) -> bool {
        self.decoded().next_back().is_some_and(|last| !is_end(&last))
    }

    /// A line that makes no sense keeps its words, and is an error there.
    pub fn project(&self, model: Model) -> StepperProject {
        self.listed(model, false)
    }

    /// Likewise, and every other line keeps its words too if its text would not give the same again.
    pub fn backup(&self, model: Model) -> StepperProject {
        self.listed(model, true)
    }

    fn listed(&self, model: Model, is_exact: bool) -> StepperProject {
        let text = |words: &Vec<u16>| match self.layout.decode(words) {
            Decoded::Known(step) if is_exact && self.layout.encode(&step) != *words => {
                with_words(format!("{step} ; stored as"), words)
            }
            Decoded::Known(step) => step.to_string(),
            Decoded::Strange(why) => with_words(format!("{STRANGE} ; {why}"), words),
            Decoded::Erased => String::new(),
        };
        StepperProject::new(Program::new(model, Source::list(self.lines.iter().map(text))))
    }

    /// The inverse of [`Self::backup`]. Its words are in the layout that they were read in; without any, `usual` is taken.
    pub fn of_backup(project: &Project, usual: Layout) -> Result<Self, String> {
        let lines = project
            .stepper()
            .and_then(|own| own.program.lines())
            .ok_or("this is no instruction list. Choose a backup, which ends in .il")?;
        let layout = lines.iter().find_map(|line| words_in(line)).map_or(usual, |(layout, _)| layout);
        let words = |line: &str| {
            let kept = words_in(line).filter(|&(own, _)| own == layout).map(|(_, words)| words);
            match (list::parse(line, &Symbols::default()), kept) {
                // A line that has been edited is what its text says.
                (Ok(Some(step)), kept) => Ok(Some(
                    kept.filter(|words| layout.decode(words) == Decoded::Known(step))
                        .unwrap_or_else(|| layout.encode(&step)),
                )),
                (Ok(None), _) => Ok(None),
                (Err(_), Some(words)) if line.trim_start().starts_with(STRANGE) => Ok(Some(words)),
                (Err(errors), _) => {
                    Err(format!("`{}` cannot be put back: {}", line.trim(), errors.join(". ")))
                }
            }
        };
        let lines: Vec<_> =
            lines.iter().filter_map(|line| words(line).transpose()).collect::<Result<_, _>>()?;
        if lines.is_empty() { Err("this list is empty".to_owned()) } else { Ok(Self { layout, lines }) }
    }
}
