//! Numbers distinct lists of integers in order of first appearance.
//!
//! The states of every product and subset construction are such lists. A `HashMap<Vec<u32>, _>`
//! would allocate for each and, unoptimised, spend most of the build in its hasher.

const VACANT: u32 = u32::MAX;

pub struct Interner {
    items: Vec<u32>,
    /// List `n` is `items[bounds[n]..bounds[n + 1]]`.
    bounds: Vec<usize>,
    hashes: Vec<u32>,
    /// Open addressing, never more than half full.
    slots: Vec<u32>,
}

impl Default for Interner {
    fn default() -> Self {
        Self { items: Vec::new(), bounds: vec![0], hashes: Vec::new(), slots: vec![VACANT; 16] }
    }
}

impl Interner {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.hashes.len()
    }

    pub fn get(&self, number: usize) -> &[u32] {
        let bounds = self.bounds.as_slice();
        &self.items[bounds[number]..bounds[number + 1]]
    }

    /// The number of `list`, or else the slot where it belongs.
    #[inline(always)]
    fn find(&self, list: &[u32], hash: u32) -> Result<usize, usize> {
        let (slots, hashes) = (self.slots.as_slice(), self.hashes.as_slice());
        let mask = slots.len() - 1;
        let mut at = hash as usize & mask;
        while slots[at] != VACANT {
            let number = slots[at] as usize;
            if hashes[number] == hash && self.get(number) == list {
                return Ok(number);
            }
            at = (at + 1) & mask;
        }
        Err(at)
    }

    /// The number of `list`, which is the old `len()` if it is new.
    pub fn intern(&mut self, list: &[u32]) -> usize {
        let hash = hash(list);
        let at = match self.find(list, hash) {
            Ok(number) => return number,
            Err(at) => at,
        };
        let number = self.len();
        self.slots[at] = number as u32;
        self.hashes.push(hash);
        self.items.extend_from_slice(list);
        self.bounds.push(self.items.len());
        if number * 2 >= self.slots.len() {
            self.grow();
        }
        number
    }

    /// The number of a text, as a list of its bytes.
    pub fn intern_bytes(&mut self, bytes: &[u8]) -> usize {
        self.intern(&widen(bytes))
    }

    pub(crate) fn find_bytes(&self, bytes: &[u8]) -> Option<usize> {
        let list = widen(bytes);
        self.find(&list, hash(&list)).ok()
    }

    fn grow(&mut self) {
        self.slots = vec![VACANT; self.slots.len() * 4];
        let slots = self.slots.as_mut_slice();
        let mask = slots.len() - 1;
        for (number, &hash) in self.hashes.iter().enumerate() {
            let mut at = hash as usize & mask;
            while slots[at] != VACANT {
                at = (at + 1) & mask;
            }
            slots[at] = number as u32;
        }
    }
}

/// Values that are worked out once each, and found again by a list of integers.
pub struct Memo<T> {
    keys: Interner,
    values: Vec<T>,
}

impl<T> Default for Memo<T> {
    fn default() -> Self {
        Self { keys: Interner::default(), values: Vec::new() }
    }
}

impl<T> Memo<T> {
    pub fn get(&self, key: &[u32]) -> Option<&T> {
        match self.keys.find(key, hash(key)) {
            Ok(number) => Some(&self.values.as_slice()[number]),
            Err(_) => None,
        }
    }

    /// A key that has a value keeps it.
    pub fn insert(&mut self, key: &[u32], value: T) -> &T {
        let number = self.keys.intern(key);
        if number == self.values.len() {
            self.values.push(value);
        }
        &self.values[number]
    }
}

fn widen(bytes: &[u8]) -> Vec<u32> {
    let mut list = vec![0; bytes.len()];
    let (numbers, mut at) = (list.as_mut_slice(), 0);
    while at < bytes.len() {
        (numbers[at], at) = (bytes[at] as u32, at + 1);
    }
    list
}

fn hash(list: &[u32]) -> u32 {
    const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
    let (mut hash, mut at) = (ODD, 0);
    while at < list.len() {
        hash = (hash ^ (hash >> 29) ^ list[at] as u64).wrapping_mul(ODD);
        at += 1;
    }
    (hash >> 32) as u32
}
