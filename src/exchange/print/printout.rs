//! Pages that fill from the top: headings, paragraphs, tables and figures, over a title block.

use super::marks::{BLACK, FAINT, GREY, Mark, SHADE, fitted, printable};
use super::{Paper, PrintJob, Section};
use crate::diagram::Point;
use crate::exchange::fonts::{Fonts, Style};
use crate::project::Project;

pub const MARGIN: f32 = 40.0;
const TITLE_BLOCK: f32 = 30.0;
const HEADING: f32 = 26.0;
pub const TEXT: f32 = 8.5;
const LEADING: f32 = 11.0;
const PAD: f32 = 3.0;

pub struct Figure {
    pub marks: Vec<Mark>,
    /// Only what is between these corners shows.
    pub window: Option<[Point; 2]>,
}

pub struct Page {
    pub size: [f32; 2],
    pub figures: Vec<Figure>,
    /// Those that are on it.
    pub sections: Vec<Section>,
}

pub struct Printout<'a> {
    pub fonts: &'a Fonts,
    pub pages: Vec<Page>,
    paper: Paper,
    size: [f32; 2],
    section: Section,
    /// Where the next thing goes.
    top: f32,
}

impl<'a> Printout<'a> {
    pub fn new(fonts: &'a Fonts, paper: Paper) -> Self {
        Self {
            fonts,
            pages: Vec::new(),
            paper,
            size: paper.size(),
            section: Section::Program,
            top: f32::INFINITY,
        }
    }

    pub fn width(&self) -> f32 {
        self.size[0] - 2.0 * MARGIN
    }

    fn bottom(&self) -> f32 {
        self.size[1] - MARGIN - TITLE_BLOCK
    }

    /// What fits on a page under a heading.
    pub fn height(&self) -> f32 {
        self.bottom() - MARGIN - HEADING
    }

    /// Starts a section, on the same page if enough of that is left. A `wide` one lies on its side.
    pub fn begin(&mut self, section: Section, wide: bool) {
        let [short, long] = self.paper.size();
        let size = if wide { [long, short] } else { [short, long] };
        if std::mem::replace(&mut self.size, size) != size || section == Section::KeypadEntry {
            self.top = f32::INFINITY;
        }
        self.section = section;
        self.top += HEADING / 2.0;
        if self.top + HEADING + 130.0 > self.bottom() { self.turn_page() } else { self.heading() }
    }

    fn turn_page(&mut self) {
        self.pages.push(Page { size: self.size, figures: Vec::new(), sections: Vec::new() });
        self.top = MARGIN;
        self.heading();
    }

    fn heading(&mut self) {
        self.add([Mark::text([MARGIN, self.top + 12.0], self.section.title(), 13.0, Style::Bold, BLACK)]);
        self.pages.last_mut().into_iter().for_each(|page| page.sections.push(self.section));
        self.top += HEADING;
    }

    /// Returns the top of this much room, which is on a new page if it has to be.
    pub fn take(&mut self, height: f32) -> f32 {
        if self.top + height > self.bottom() + 0.01 && self.top > MARGIN + HEADING {
            self.turn_page();
        }
        self.top += height;
        self.top - height
    }

    pub fn add(&mut self, marks: impl IntoIterator<Item = Mark>) {
        self.add_figure(Figure { marks: marks.into_iter().collect(), window: None });
    }

    pub fn add_figure(&mut self, mut figure: Figure) {
        // A search would find text that the window hides.
        if let Some([[_, top], [_, bottom]]) = figure.window {
            figure.marks.retain(
                |mark| !matches!(mark, Mark::Text { at: [_, y], size, .. } if *y < top || y - size > bottom),
            );
        }
        self.pages.last_mut().into_iter().zip([figure]).for_each(|(page, figure)| page.figures.push(figure));
    }

    /// Breaks at spaces, and within a word that is too long.
    pub fn wrapped(&self, text: &str, width: f32) -> Vec<String> {
        let measure = |text: &str| self.fonts.width(Style::Regular, TEXT, text);
        let mut lines = Vec::new();
        for paragraph in text.lines() {
            let (mut line, mut used) = (String::new(), 0.0);
            for letter in printable(paragraph).chars() {
                line.push(letter);
                used += measure(letter.encode_utf8(&mut [0; 4]));
                if used > width && letter != ' ' && line.chars().nth(1).is_some() {
                    let rest = line
                        .split_off(line.rfind(' ').map_or(line.len() - letter.len_utf8(), |space| space + 1));
                    used = measure(&rest);
                    lines.push(std::mem::replace(&mut line, rest).trim_end().to_owned());
                }
            }
            lines.push(line);
        }
        lines
    }

    pub fn paragraph(&mut self, text: &str) {
        for line in self.wrapped(text, self.width()) {
            let top = self.take(LEADING);
            self.add([Mark::text([MARGIN, top + TEXT], &line, TEXT, Style::Regular, BLACK)]);
        }
        self.top += LEADING / 2.0;
    }

    /// Each column has a heading and its share of the width. The headings come again on each page.
    pub fn table<const N: usize>(
        &mut self,
        columns: [(&str, f32); N],
        rows: impl IntoIterator<Item = [String; N]>,
    ) {
        let (total, right) = (columns.iter().map(|(_, share)| share).sum::<f32>(), MARGIN + self.width());
        let widths = columns.map(|(_, share)| self.width() * share / total);
        let lefts: [f32; N] =
            std::array::from_fn(|column| MARGIN + PAD + widths[..column].iter().sum::<f32>());
        let mut headed = 0;
        for row in rows {
            let cells: Vec<_> =
                row.iter().zip(widths).map(|(text, width)| self.wrapped(text, width - 2.0 * PAD)).collect();
            let lines = cells.iter().map(Vec::len).max().unwrap_or(0).max(1);
            for line in 0..lines {
                // A short row stays in one piece.
                let needed = if line == 0 && lines < 12 { lines } else { 1 } + usize::from(headed == 0);
                self.top = self.take(needed as f32 * LEADING + 2.0 * PAD);
                if std::mem::replace(&mut headed, self.pages.len()) != self.pages.len() {
                    let titles = columns.iter().zip(lefts).map(|((title, _), left)| {
                        Mark::text([left, self.top + TEXT + 1.5], title, TEXT, Style::Bold, BLACK)
                    });
                    let marks: Vec<_> =
                        [Mark::block([MARGIN, self.top], [right, self.top + LEADING + PAD], SHADE)]
                            .into_iter()
                            .chain(titles)
                            .collect();
                    self.add(marks);
                    self.top += LEADING + PAD;
                }
                let baseline = self.top + TEXT + 1.5;
                self.add(cells.iter().zip(lefts).filter_map(|(cell, left)| {
                    Some(Mark::text([left, baseline], cell.get(line)?, TEXT, Style::Regular, BLACK))
                }));
                self.top += LEADING;
            }
            self.top += PAD;
            self.add([Mark::rule([MARGIN, self.top], [right, self.top], FAINT)]);
        }
        self.top += LEADING;
    }

    pub fn add_title_blocks(&mut self, project: &Project, order: &PrintJob) {
        if self.pages.is_empty() {
            self.turn_page();
        }
        let count = self.pages.len();
        for (index, page) in self.pages.iter_mut().enumerate() {
            let fields = [
                ("Project", order.title.clone(), 0.38),
                ("Device", project.model_name().to_owned(), 0.2),
                ("Language", project.language().short_name().to_owned(), 0.12),
                ("Printed", order.date.to_string(), 0.15),
                ("Page", format!("{} of {count}", index + 1), 0.15),
            ];
            let (mut left, top, mut marks) = (MARGIN, page.size[1] - MARGIN - TITLE_BLOCK + 10.0, Vec::new());
            for (label, value, share) in fields {
                let width = share * (page.size[0] - 2.0 * MARGIN);
                let (value, size) = fitted(self.fonts, &value, Style::Bold, 9.5, width - 2.0 * PAD);
                marks.push(Mark::frame([left, top], [left + width, top + 25.0]));
                marks.push(Mark::text([left + PAD, top + 8.0], label, 6.0, Style::Regular, GREY));
                marks.push(Mark::text([left + PAD, top + 20.0], &value, size, Style::Bold, BLACK));
                left += width;
            }
            page.figures.push(Figure { marks, window: None });
        }
    }
}
