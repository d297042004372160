//! Every limit on size and work, by name, and the budget that counts work against one.
//!
//! Work is counted in operations and never in seconds, so a result does not depend on the machine.

/// A named bound. As an error, it is the bound that was passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the limit on {name} ({value})")]
pub(crate) struct Limit {
    pub(crate) name: &'static str,
    pub(crate) value: u64,
}

const fn limit(name: &'static str, value: u64) -> Limit {
    Limit { name, value }
}

pub(crate) const FILE_BYTES: Limit = limit("file size in bytes", 2_000_000);
pub(crate) const ARCHIVE_BYTES: Limit = limit("bytes in one student's archive", 50_000_000);
pub(crate) const CLASS_ARCHIVE_BYTES: Limit = limit("bytes unpacked for a class", 400_000_000);
pub(crate) const ALPHABET: Limit = limit("alphabet symbols", 256);
pub(crate) const NESTING: Limit = limit("nesting depth", 200);
pub(crate) const STATES: Limit = limit("states", 10_000);
pub(crate) const MOVES: Limit = limit("moves", 100_000);
pub(crate) const MACHINE_SYMBOLS: Limit = limit("tape or stack symbols", 500);
pub(crate) const TAPES: Limit = limit("tapes", 16);
pub(crate) const RULES: Limit = limit("rules", 5_000);
pub(crate) const EXPONENT: Limit = limit("exponents", 10_000);
pub(crate) const EXPANDED_SIZE: Limit = limit("symbols once written out", 200_000);
pub(crate) const DFA_CELLS: Limit = limit("DFA table cells", 2_100_000);
pub(crate) const SUBSET_WORK: Limit = limit("subset construction work", 40_000_000);
pub(crate) const NORMAL_FORM_RULES: Limit = limit("normal form rules", 300_000);
pub(crate) const PARSE_WORK: Limit = limit("parsing work", 20_000_000);
pub(crate) const PARSE_ITEMS: Limit = limit("parser items", 1_500_000);
pub(crate) const SLICE_WORK: Limit = limit("slice work", 3_000_000);
pub(crate) const SLICE_CELLS: Limit = limit("slice node cells", 4_000_000);
pub(crate) const RUN_STEPS: Limit = limit("steps of one run", 2_000_000);
pub(crate) const LENGTH_STEPS: Limit = limit("machine steps for one length", 400_000_000);
pub(crate) const FORM_WORK: Limit = limit("work on sentential forms", 30_000_000);
pub(crate) const FORM_LENGTH: Limit = limit("extra symbols in a sentential form", 24);
pub(crate) const SET_WORK: Limit = limit("work to test a word against a set", 5_000_000);
pub(crate) const NUMBER_BITS: Limit = limit("bits in a number", 127);
pub(crate) const WORD_LENGTH: Limit = limit("counterexample length", 10_000);
pub(crate) const MAX_LENGTH: Limit = limit("max_length", 256);

impl Limit {
    pub(crate) fn check(self, amount: usize) -> Result<(), Limit> {
        if amount as u64 > self.value { Err(self) } else { Ok(()) }
    }
}

/// Work done so far, against a limit.
#[derive(Clone, Debug)]
pub(crate) struct Budget {
    limit: Limit,
    spent: u64,
}

impl Budget {
    pub(crate) fn new(limit: Limit) -> Self {
        Budget { limit, spent: 0 }
    }

    /// A budget for an optional search, whose running out is never reported.
    pub(crate) fn of(value: u64) -> Self {
        Budget::new(limit("search work", value))
    }

    #[inline]
    pub(crate) fn spend(&mut self, work: usize) -> Result<(), Limit> {
        self.spent += work as u64;
        if self.spent > self.limit.value { Err(self.limit) } else { Ok(()) }
    }

    pub(crate) fn spent(&self) -> u64 {
        self.spent
    }

    pub(crate) fn left(&self) -> u64 {
        self.limit.value.saturating_sub(self.spent)
    }
}
