//! The comments that divide a sheet of words into parts and bars.

pub const PART: &str = "# Part: ";
pub const BAR: &str = "# bar ";

/// The words under one heading of a sheet.
pub struct Block<'a> {
    pub part: &'a str,
    /// The line of the sheet on which its text begins, from 0.
    pub first_row: usize,
    pub text: &'a str,
}

/// There are none in ordinary typed words.
pub fn blocks(sheet: &str) -> Vec<Block<'_>> {
    let mut blocks: Vec<Block> = Vec::new();
    let (mut start, mut end) = (0, 0);
    for (row, line) in sheet.split_inclusive('\n').enumerate() {
        end += line.len();
        if let Some(part) = line.trim_start().strip_prefix(PART) {
            blocks.push(Block { part: part.trim(), first_row: row + 1, text: "" });
            start = end;
        } else if let Some(block) = blocks.last_mut() {
            block.text = &sheet[start..end];
        }
    }
    blocks
}

impl Block<'_> {
    /// Each row that follows a bar number, with that number.
    pub fn bars(&self) -> impl Iterator<Item = (usize, u32)> {
        let number = |line: &str| line.trim().strip_prefix(BAR)?.parse().ok();
        self.text.lines().enumerate().filter_map(move |(row, line)| Some((row + 1, number(line)?)))
    }
}
