//! Large word lists, which are searched where they lie and so need no loading.

/// Sorted lines of a key, a space and a value.
#[derive(Clone, Copy)]
pub(crate) struct Table(pub &'static [u8]);

impl Table {
    pub fn get(self, key: &[u8]) -> Option<&'static [u8]> {
        self.starting_with(key).next().filter(|found| found.0 == key).map(|found| found.1)
    }

    /// The keys and values from the first key that starts with some signs to the last.
    pub fn starting_with(
        self,
        signs: &[u8],
    ) -> impl Iterator<Item = (&'static [u8], &'static [u8])> {
        let is_end = |byte: &u8| *byte == b'\n';
        let (mut low, mut high) = (0, self.0.len());
        while low < high {
            let middle = (low + high) / 2;
            let start = self.0[..middle].iter().rposition(is_end).map_or(0, |end| end + 1);
            let line = self.0[start..].split(is_end).next().unwrap_or_default();
            if line < signs {
                low = start + line.len() + 1;
            } else {
                high = start;
            }
        }
        let lines = self.0.get(low..).unwrap_or_default().split(is_end);
        lines.take_while(move |line| line.starts_with(signs)).filter_map(|line| {
            let space = line.iter().position(|&byte| byte == b' ')?;
            Some((&line[..space], &line[space + 1..]))
        })
    }
}
