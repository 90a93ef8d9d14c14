//! Sorting by a number.
//!
//! Every use of `slice::sort`, and every type of `BTreeMap`, is thousands of lines for each user's
//! clean build to compile. So this crate has one sort, and finds things by id or by `Interner`.

/// Sorts by `key`, keeping the order of equals.
pub fn sort_by<T: Clone>(items: &mut [T], key: impl Fn(&T) -> u64) {
    let (mut keys, mut is_sorted) = (Vec::with_capacity(items.len()), true);
    let (mut at, mut previous) = (0, 0);
    while at < items.len() {
        let key = (key(&items[at]) as u128) << 64 | at as u128;
        keys.push(key);
        (at, previous, is_sorted) = (at + 1, key, is_sorted && previous <= key);
    }
    if is_sorted {
        return;
    }
    keys.sort();
    let unsorted = items.to_vec();
    let (keys, unsorted) = (keys.as_slice(), unsorted.as_slice());
    while at > 0 {
        at -= 1;
        items[at] = unsorted[keys[at] as u64 as usize].clone();
    }
}

/// Sorts numbers, and drops the repeats.
pub fn as_set(numbers: &mut Vec<u32>) {
    sort_by(numbers, |&number| number as u64);
    numbers.dedup();
}

/// A key that orders by `major`, and then by `minor`.
#[inline(always)]
pub fn pair(major: u32, minor: u32) -> u64 {
    (major as u64) << 32 | minor as u64
}

/// Sorts distinct numbers that are all below `bound`.
pub fn sort_distinct(numbers: &mut [u32], bound: usize) {
    let mut at = 1;
    while at < numbers.len() && numbers[at - 1] < numbers[at] {
        at += 1;
    }
    if at >= numbers.len() {
        return;
    }
    // Unoptimised, sorting one number costs as much as looking at about a hundred flags.
    if 100 * numbers.len() < bound {
        return sort_by(numbers, |&number| number as u64);
    }
    let mut flags = vec![false; bound];
    let (is_present, mut number) = (flags.as_mut_slice(), 0);
    at = numbers.len();
    while at > 0 {
        at -= 1;
        is_present[numbers[at] as usize] = true;
    }
    while at < numbers.len() {
        numbers[at] = number as u32;
        at += is_present[number] as usize;
        number += 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn distinct_numbers_sort_whether_they_are_dense_or_sparse() {
        for bound in [10, 10_000] {
            let mut numbers = [9, 0, 4, 3];
            sort_distinct(&mut numbers, bound);
            assert_eq!(numbers, [0, 3, 4, 9]);
        }
    }
}
