//! Birthday spacings: rounds of 512 birthdays in a year of 2^24 days.

use super::frame::{self, Counter, Reads};
use super::windows::Window;
use crate::Outcome;
use crate::cells::birthday::Spacings;
use crate::registry::Entry;

const BIRTHDAYS: u64 = 512;

pub(super) const ENTRY: Entry = Entry {
    name: "diehard-birthdays",
    parameters: &["drop"],
    summary: "repeated spacings of 512 birthdays in a year of 2^24 days",
    build: |spec| {
        let reads = Reads::Windows(24, |window| {
            let spacings = Spacings::new(1 << window.bits, BIRTHDAYS as usize);
            Box::new(Birthdays { window, days: Vec::new(), spacings })
        });
        frame::test(spec, BIRTHDAYS, 500 * BIRTHDAYS, reads)
    },
};

struct Birthdays {
    window: Window,
    days: Vec<u64>,
    spacings: Spacings,
}

impl Counter for Birthdays {
    fn add(&mut self, words: &[u32]) {
        self.days.clear();
        self.days.extend(words.iter().map(|&word| u64::from(self.window.of(word))));
        self.spacings.add(&self.days);
    }

    fn outcomes(&self, name: &str) -> Vec<Outcome> {
        self.spacings.outcome(name).into_iter().collect()
    }
}
